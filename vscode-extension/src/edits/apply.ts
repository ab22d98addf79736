// Applies the edits that pass their checks, and says what was left alone.
import * as vscode from "vscode";
import { checkAll } from "./checks";
import { isHint, type Replacement, toRange } from "../common/protocol";
import { counted, withoutLinks, withShortPaths } from "../common/text";

// From this many files on, checking takes long enough for a progress bar that can cancel it.
const manyFiles = 50;

export interface Applied {
  /** The edits that were made, and the files that they are in. */
  count: number;
  files: number;
  leftAlone: string[];
  /** The URIs of the files whose edits were not made. */
  skipped: Set<string>;
}

/** Applies a replacement as one step of undo. Several files are also saved, as after any refactoring. */
export async function applyReplacement(replacement: Replacement, log: vscode.LogOutputChannel): Promise<Applied> {
  const changes = replacement.edit.documentChanges;
  const location = changes.length < manyFiles ? vscode.ProgressLocation.Window : vscode.ProgressLocation.Notification;
  const objections = await vscode.window.withProgress(
    { location, title: `Checking ${counted(changes.length, "file")}`, cancellable: true },
    (progress, token) => checkAll(replacement, progress, token),
  );
  if (!objections) {
    return { count: 0, files: 0, leftAlone: [], skipped: new Set(changes.map(({ textDocument }) => textDocument.uri)) };
  }
  const unsearched = replacement.notices.filter((notice) => !isHint(notice) && notice.kind !== "encoding" && notice.kind !== "language");
  const applied: Applied = { count: 0, files: 0, leftAlone: unsearched.map(({ message }) => withShortPaths(message)), skipped: new Set() };
  const edit = new vscode.WorkspaceEdit();
  changes.forEach(({ textDocument, edits }, i) => {
    const uri = vscode.Uri.parse(textDocument.uri);
    if (objections[i]) {
      applied.leftAlone.push(`${vscode.workspace.asRelativePath(uri)} ${objections[i]}`);
      applied.skipped.add(textDocument.uri);
    } else {
      edit.set(uri, edits.map(({ range, newText }) => vscode.TextEdit.replace(toRange(range), newText)));
      applied.count += edits.length;
      applied.files++;
    }
  });
  report(applied.leftAlone, log);
  if (applied.files > 0 && !(await vscode.workspace.applyEdit(edit, { isRefactoring: true }))) {
    throw new Error("VS Code refused the edits, as a file is read-only or has just changed. Nothing was replaced.");
  }
  return applied;
}

function report(leftAlone: string[], log: vscode.LogOutputChannel): void {
  const named = 5;
  if (leftAlone.length > 0) {
    leftAlone.forEach((line) => log.warn(`Left alone: ${line}`));
    const more = leftAlone.length > named ? `; and ${leftAlone.length - named} more, named in the output` : "";
    void vscode.window.showWarningMessage(withoutLinks(`Left alone: ${leftAlone.slice(0, named).join("; ")}${more}.`), "Show Output").then((choice) => choice && log.show());
  }
}
