// Applies the server's edits, file by file, and says what happened.
//
// A file with no unsaved edits is written on disk, byte for byte, whether or not it has a tab. Any other text is
// edited in its document and left unsaved, since saving it would also write what the user has not asked to save.
import { setImmediate as yieldToEvents, setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import { cellOf } from "../common/notebooks";
import { isHint, normalUri, type Notice, type Replacement, toRange } from "../common/protocol";
import { counted, messageOf, withoutLinks, withShortPaths } from "../common/text";
import { type DocumentPatch, patchDocument } from "./inEditor";
import { type Patch, patchFile } from "./onDisk";

/** The edits to one text, in each of the forms in which they can be made. */
export interface TextChange {
  uri: string;
  count: number;
  onDisk?: Patch;
  inEditor?: DocumentPatch;
}

export interface Outcome {
  /** The edits that were made, and the files that they are in. A notebook is one file. */
  count: number;
  files: number;
  /** Of those files, the ones whose edits are only in the editor. */
  unsaved: number;
  /** What was not done, each with its reason. */
  leftAlone: string[];
  /** The URIs of the changes that were not made. */
  skipped: string[];
  /** The changes that take it all back. */
  inverse: TextChange[];
}

// From this many files on, the work takes long enough for a progress bar that can cancel it.
const manyFiles = 200;
// How long VS Code gets to show what was written to a file that is in view.
const reloadPatience = 2000;

export function changesOf({ edit, files }: Replacement): TextChange[] {
  return edit.documentChanges.map(({ textDocument: { uri, version }, edits }, i) => {
    const { sha256, byteEdits } = files[i] ?? {};
    return {
      uri: normalUri(uri),
      count: edits.length,
      onDisk: sha256 && byteEdits ? { sha256, byteEdits } : undefined,
      inEditor: version === null ? undefined : { version, edits: edits.map(({ range, newText }) => vscode.TextEdit.replace(toRange(range), newText)) },
    };
  });
}

/** The notices of an answer that tell of edits which it lacks. */
export function omissionsIn(notices: Notice[]): string[] {
  const isOmission = (notice: Notice): boolean => notice.reason !== undefined || !(isHint(notice) || notice.kind === "encoding" || notice.kind === "language");
  return notices.filter(isOmission).map(({ message }) => withShortPaths(message).replace(": left alone: ", ": "));
}

export function fileOf(uri: string): string {
  return cellOf(vscode.Uri.parse(uri))?.notebook.uri.toString() ?? uri;
}

export async function applyChanges(changes: TextChange[]): Promise<Outcome> {
  const outcome: Outcome = { count: 0, files: 0, unsaved: 0, leftAlone: [], skipped: [], inverse: [] };
  const [files, unsaved, written] = [new Set<string>(), new Set<string>(), new Map<string, string>()];
  const reloads: Promise<unknown>[] = [];
  const location = changes.length < manyFiles ? vscode.ProgressLocation.Window : vscode.ProgressLocation.Notification;
  await vscode.window.withProgress({ location, title: `Changing ${counted(changes.length, "file")}`, cancellable: true }, async (progress, token) => {
    for (const [i, change] of changes.entries()) {
      try {
        if (token.isCancellationRequested) {
          throw new Error("was not reached before you cancelled");
        }
        const inverse = await applyChange(change, written, reloads);
        outcome.count += change.count;
        files.add(fileOf(change.uri));
        if (inverse.inEditor) {
          unsaved.add(fileOf(change.uri));
        }
        if (inverse.inEditor ?? inverse.onDisk) {
          outcome.inverse.push(inverse);
        }
      } catch (error) {
        outcome.leftAlone.push(`${vscode.workspace.asRelativePath(vscode.Uri.parse(fileOf(change.uri)))} ${messageOf(error)}`);
        outcome.skipped.push(change.uri);
      }
      if (i % 50 === 49) {
        progress.report({ increment: (50 * 100) / changes.length });
        await yieldToEvents();
      }
    }
  });
  await Promise.all(reloads);
  return { ...outcome, files: files.size, unsaved: unsaved.size };
}

async function applyChange({ uri, count, onDisk, inEditor }: TextChange, written: Map<string, string>, reloads: Promise<unknown>[]): Promise<TextChange> {
  const parsed = vscode.Uri.parse(uri);
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
  if (onDisk && !document?.isDirty && !hasDirtyTab(uri)) {
    const inverse = patchFile(parsed.fsPath, onDisk, written);
    if (document && inverse && inverse.sha256 !== onDisk.sha256 && vscode.window.visibleTextEditors.some((editor) => editor.document === document)) {
      reloads.push(untilReloaded(document));
    }
    return { uri, count, onDisk: inverse };
  }
  if (!inEditor) {
    throw new Error(onDisk ? "has unsaved edits" : "is not open any more");
  }
  // An undo may come after the document was saved and closed. Its text is then checked by a hash.
  const target = document ?? ("textHash" in inEditor ? await vscode.workspace.openTextDocument(parsed).then(undefined, () => undefined) : undefined);
  if (!target) {
    throw new Error("is not open any more");
  }
  return { uri, count, inEditor: await patchDocument(target, inEditor) };
}

/** A file may also have unsaved edits as a notebook, or in another kind of editor. */
function hasDirtyTab(uri: string): boolean {
  return vscode.window.tabGroups.all.some(({ tabs }) => tabs.some(({ isDirty, input }) => isDirty && String((input as { uri?: vscode.Uri } | undefined)?.uri) === uri));
}

/** Waits until a document shows what was just written, so that the next match is selected in the new text. */
async function untilReloaded(document: vscode.TextDocument): Promise<void> {
  let listener: vscode.Disposable | undefined;
  const reloaded = new Promise((resolve) => (listener = vscode.workspace.onDidChangeTextDocument((event) => event.document === document && resolve(undefined))));
  await Promise.race([reloaded, delay(reloadPatience)]);
  listener?.dispose();
}

/** Says where the edits are, as in "3 matches in 2 files, not yet saved." */
export function describe({ count, files, unsaved }: Outcome, one: string, many?: string): string {
  const which = unsaved === files ? "" : ` in ${counted(unsaved, "file")}`;
  return `${counted(count, one, many)} in ${counted(files, "file")}${unsaved > 0 ? `, not yet saved${which}` : ""}.`;
}

export function warnOfLeftAlone(leftAlone: string[], log: vscode.LogOutputChannel, done?: string): void {
  const named = 5;
  if (leftAlone.length > 0) {
    leftAlone.forEach((line) => log.warn(`Left alone: ${line}`));
    const more = leftAlone.length > named ? `; and ${leftAlone.length - named} more, named in the output` : "";
    void vscode.window.showWarningMessage(withoutLinks(`${done ? `${done} ` : ""}Left alone: ${leftAlone.slice(0, named).join("; ")}${more}.`), "Show Output").then((choice) => choice && log.show());
  }
}
