import { chmod, access, constants } from "node:fs/promises";
import { isAbsolute } from "node:path";
import * as vscode from "vscode";
import { type DynamicFeature, type InitializeParams, LanguageClient, type StaticFeature } from "vscode-languageclient/node";

/** The newest feature of the server that the extension needs. A server that has it has all the others. */
const neededFeature = "lift";

// VS Code asks only one provider for highlights, so ours would shadow a language's own. Documents syncs the texts.
const unwantedMethods = ["documentHighlight", "didOpen", "didChange", "didSave", "didClose"].map((name) => `textDocument/${name}`);

export class Client extends LanguageClient {
  get isServerTooOld(): boolean {
    const experimental = this.initializeResult?.capabilities.experimental as { findls?: { features?: string[] } } | undefined;
    return !experimental?.findls?.features?.includes(neededFeature);
  }

  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    if (!("registrationType" in feature) || !unwantedMethods.includes(feature.registrationType.method)) {
      super.registerFeature(feature);
    }
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { findls: true };
  }

  // The extension reports failures itself, with what to do about them.
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

/** Returns the program to run, or throws an error that says what to do. */
export async function locateServer(context: vscode.ExtensionContext): Promise<string> {
  const chosen = vscode.workspace.getConfiguration("findls").get<string>("serverPath", "");
  if (chosen && !isAbsolute(chosen)) {
    throw new Error(`findls.serverPath is "${chosen}". Make it an absolute path, or clear it to use the server that comes with the extension.`);
  }
  const path = chosen || context.asAbsolutePath(process.platform === "win32" ? "bin/findls.exe" : "bin/findls");
  try {
    await access(path, constants.X_OK).catch(async (error: unknown) => {
      if (chosen) {
        throw error;
      }
      await chmod(path, 0o755); // unpacking an extension may drop the permission
    });
  } catch {
    const advice = chosen ? "Correct findls.serverPath, or clear it to use the server that comes with the extension" : "Install the extension's package for this platform, or set findls.serverPath";
    throw new Error(`There is no findls program at ${path}. ${advice}.`);
  }
  return path;
}
