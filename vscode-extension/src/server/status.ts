import * as vscode from "vscode";
import { Latest } from "../common/latest";
import type { Server } from "./server";
import { counted, messageOf, nameOf, withoutLinks, withShortPaths } from "../common/text";
import { withOwnSettings } from "./settings";

/** The server's item in the status bar. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("findls.status", vscode.StatusBarAlignment.Right, 1);
  private readonly details: Latest;
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.item.name = "findls";
    this.item.command = "findls.showMenu";
    this.details = new Latest((error) => server.log.warn(messageOf(error)));
    this.subscriptions = [this.item, this.details, server.onPhase(() => this.update()), server.onStale(() => this.update())];
    this.update();
    this.item.show();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private update(): void {
    const { phase } = this.server;
    this.details.cancel();
    this.item.backgroundColor = phase.kind === "stopped" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    switch (phase.kind) {
      case "starting":
        this.show("$(loading~spin) findls", "Starting");
        break;
      case "indexing":
        this.show(`$(loading~spin) findls ${phase.percent}%`, "Indexing. Searches are complete meanwhile, only slower.");
        break;
      case "stopped":
        this.show("$(error) findls", phase.reason);
        break;
      case "running":
        this.details.run((token) => this.showDetails(token), 100);
    }
  }

  private async showDetails(token: vscode.CancellationToken): Promise<void> {
    const status = await this.server.request("findls/status", {}, token);
    if (status.state === "unindexed") {
      this.show("$(warning) findls", "This folder is not indexed. Only open documents are searched.");
    } else {
      const why = status.changes?.whyPolling ? `, because ${status.changes.whyPolling}` : "";
      this.show("$(search) findls", `${counted(status.files, "file")}${status.watch === "polling" ? `, polled for changes${why}` : ""}`);
    }
  }

  private show(text: string, tooltip: string): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
  }
}

export async function showMenu(): Promise<void> {
  const choice = await vscode.window.showQuickPick(
    [
      { label: "$(search) Find in Workspace", command: "findls.findInWorkspace" },
      { label: "$(question) Why Isn't This File Searched?", command: "findls.explainFile" },
      { label: "$(output) Show Output", command: "findls.showOutput" },
      { label: "$(debug-restart) Restart Server", command: "findls.restart" },
    ],
    { title: "findls" },
  );
  if (choice) {
    await vscode.commands.executeCommand(choice.command);
  }
}

/** The URI of the active editor or tab. A file over 50 MB, or a picture, has only a tab. */
export function activeFile(): vscode.Uri {
  const input: unknown = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const inTab = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom ? input.uri : undefined;
  const uri = vscode.window.activeTextEditor?.document.uri ?? inTab;
  if (!uri) {
    throw new Error("Open the file first.");
  }
  return uri;
}

export async function explainFile(server: Server, uri: vscode.Uri): Promise<void> {
  const { file } = await server.request("findls/status", { uri: uri.toString() });
  const [, whyNot] = /otherwise not searched: (.*)/s.exec(file?.reason ?? "") ?? [];
  const [verdict, reason] = whyNot !== undefined || !file?.searched ? ["is not searched", whyNot ?? file?.reason] : ["is searched", file.reason];
  const exception = whyNot === undefined ? "" : " It is searched only while it has a tab.";
  void vscode.window.showInformationMessage(withoutLinks(`${nameOf(uri).name} ${verdict}: ${withOwnSettings(withShortPaths(reason ?? ""))}.${exception}`));
}
