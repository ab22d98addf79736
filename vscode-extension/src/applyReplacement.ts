// Checks a replacement against the text as the editor sees it, and offers what passes.
import * as vscode from "vscode";
import { type DocumentChange, isHint, type Replacement, toRange } from "./protocol";
import { counted, hintsOf, messageOf, withoutLinks } from "./text";

// Files that are opened at a time: enough to hide the round trips of a remote window.
const lanes = 8;

export async function applyReplacement(replacement: Replacement, log: vscode.LogOutputChannel): Promise<void> {
  const changes = replacement.edit.documentChanges;
  const objections = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: `Checking ${counted(changes.length, "file")}`, cancellable: true },
    (progress, token) => checkAll(replacement, progress, token),
  );
  if (!objections) {
    return;
  }
  const edit = new vscode.WorkspaceEdit();
  const skipped = replacement.notices.filter((notice) => !isHint(notice) && notice.kind !== "encoding" && notice.kind !== "language");
  const leftAlone = skipped.map(({ message }) => message);
  changes.forEach(({ textDocument, edits }, i) => {
    const uri = vscode.Uri.parse(textDocument.uri);
    if (objections[i]) {
      leftAlone.push(`${vscode.workspace.asRelativePath(uri)} ${objections[i]}`);
    } else {
      edit.set(uri, edits.map(({ range, newText }) => vscode.TextEdit.replace(toRange(range), newText)));
    }
  });
  report(leftAlone, log);
  const hints = hintsOf(replacement.notices);
  if (hints) {
    void vscode.window.showWarningMessage(hints, "OK"); // with a button it shows whole, not cut to a line
  }

  const last = edit.entries().at(-1);
  if (last) {
    // The preview opens only if an edit needs confirmation, and shows such edits unticked.
    // So one that changes nothing asks for it, and the real ones come ticked.
    const { lineCount } = await vscode.workspace.openTextDocument(last[0]);
    edit.insert(last[0], new vscode.Position(lineCount - 1, 0), "", { needsConfirmation: true, label: "Opens this preview, and changes nothing" });
    await vscode.workspace.applyEdit(edit, { isRefactoring: true });
  } else if (leftAlone.length === 0) {
    void vscode.window.showInformationMessage("There is nothing to replace.");
  }
}

function report(leftAlone: string[], log: vscode.LogOutputChannel): void {
  const named = 5;
  if (leftAlone.length > 0) {
    leftAlone.forEach((line) => log.warn(`Left alone: ${line}`));
    const more = leftAlone.length > named ? `; and ${leftAlone.length - named} more, named in the output` : "";
    void vscode.window.showWarningMessage(withoutLinks(`Left alone: ${leftAlone.slice(0, named).join("; ")}${more}.`), "Show Output").then((choice) => choice && log.show());
  }
}

/** Gives the objection to each file, if any, or undefined if the user cancels. */
async function checkAll(
  { edit: { documentChanges }, files }: Replacement, progress: vscode.Progress<{ increment: number }>, token: vscode.CancellationToken,
): Promise<(string | undefined)[] | undefined> {
  const objections: (string | undefined)[] = [];
  const checked = new Map<number, { document: vscode.TextDocument; version: number }>();
  const queue = documentChanges.entries();
  const lane = async (): Promise<void> => {
    for (const [i, change] of queue) {
      if (token.isCancellationRequested) {
        return;
      }
      try {
        const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(change.textDocument.uri));
        checked.set(i, { document, version: document.version });
        const unchanged = stillMatches(document, change, files[i]?.oldTexts ?? []);
        objections[i] = (await damage(document, change)) ?? (unchanged ? undefined : "has changed, or is decoded differently in the editor");
      } catch (error) {
        objections[i] = `cannot be opened (${messageOf(error)})`;
      }
      progress.report({ increment: 100 / documentChanges.length });
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  // From here on the preview itself refuses a file that changes.
  checked.forEach(({ document, version }, i) => (objections[i] ??= document.version === version ? undefined : "has changed"));
  return token.isCancellationRequested ? undefined : objections;
}

function stillMatches(document: vscode.TextDocument, { textDocument: { version }, edits }: DocumentChange, oldTexts: string[]): boolean {
  const withLF = (text = ""): string => text.replace(/\r\n?/g, "\n"); // the editor gives a file one line ending
  return (version === null || version === document.version) && edits.every((edit, i) => {
    const range = toRange(edit.range);
    return document.validateRange(range).isEqual(range) && withLF(document.getText(range)) === withLF(oldTexts[i]);
  });
}

/** Says how saving a document, with its edits, would damage its file. */
async function damage(document: vscode.TextDocument, { edits }: DocumentChange): Promise<string | undefined> {
  const { encode, decode, fs } = vscode.workspace;
  const { encoding } = document;
  if (document.uri.scheme === "file" && document.getText().includes("\ufffd")) {
    const saved = Buffer.from(await fs.readFile(document.uri));
    if (!saved.equals(await encode(await decode(saved, { encoding }), { encoding }))) {
      return `is not in the editor's encoding, ${encoding}, and saving would damage it: reopen it in its own`;
    }
  }
  const inserted = [...new Set(edits.map(({ newText }) => newText))].join(" ");
  if (!encoding.startsWith("utf") && (await decode(await encode(inserted, { encoding }), { encoding })) !== inserted) {
    return `is in ${encoding}, which lacks a character of the replacement`;
  }
  return undefined;
}
