// Checks a replacement against the text as the editor sees it, before anything is changed.
import { isUtf8 } from "node:buffer";
import { readFile, stat } from "node:fs/promises";
import * as vscode from "vscode";
import { type DocumentChange, type Replacement, toRange } from "../common/protocol";
import { messageOf } from "../common/text";

// Files that are checked at a time: enough to hide the round trips of a remote window.
const filesAtATime = 8;
// VS Code keeps larger files from extensions, and opening one gives the error that says so.
const largestFile = 50 << 20;
const changed = "has changed, or is decoded differently in the editor";

interface Verdict {
  objection?: string;
  /** Whether the text is still the one that was checked. */
  stillHolds: () => boolean | Promise<boolean>;
}

/** Gives the objection to each file, if any, or undefined if the user cancels. */
export async function checkAll(
  { edit: { documentChanges }, files }: Replacement, progress: vscode.Progress<{ increment: number }>, token: vscode.CancellationToken,
): Promise<(string | undefined)[] | undefined> {
  const open = new Set(vscode.workspace.textDocuments.map(({ uri }) => uri.toString()));
  const verdicts: Verdict[] = [];
  const queue = documentChanges.entries();
  const work = async (): Promise<void> => {
    for (const [i, change] of queue) {
      if (token.isCancellationRequested) {
        return;
      }
      const uri = vscode.Uri.parse(change.textDocument.uri);
      const oldTexts = files[i]?.oldTexts ?? [];
      try {
        const onDisk = open.has(uri.toString()) ? undefined : await checkPlainFile(uri, change, oldTexts);
        verdicts[i] = onDisk ?? (await checkDocument(uri, change, oldTexts));
      } catch (error) {
        verdicts[i] = { objection: `cannot be opened (${messageOf(error)})`, stillHolds: () => false };
      }
      if (i % 50 === 49) {
        progress.report({ increment: (50 * 100) / documentChanges.length });
      }
    }
  };
  await Promise.all(Array.from({ length: filesAtATime }, work));
  if (token.isCancellationRequested) {
    return undefined;
  }
  return Promise.all(verdicts.map(async ({ objection, stillHolds }) => objection ?? ((await stillHolds()) ? undefined : "has changed")));
}

/** The editor gives a file one line ending. */
function withLF(text = ""): string {
  return text.replace(/\r\n?/g, "\n");
}

function editorReadsUtf8(uri: vscode.Uri): boolean {
  const files = vscode.workspace.getConfiguration("files", uri);
  const differsByLanguage = ["encoding", "autoGuessEncoding"].some((name) => files.inspect(name)?.languageIds?.length);
  return files.get("encoding") === "utf8" && !files.get("autoGuessEncoding") && !differsByLanguage;
}

/**
 * Checks a closed file on disk, if it is certain how the editor will decode it. Opening
 * each file would take as long as the replacement itself.
 */
async function checkPlainFile(uri: vscode.Uri, { textDocument, edits }: DocumentChange, oldTexts: string[]): Promise<Verdict | undefined> {
  if (uri.scheme !== "file" || textDocument.version !== null || !editorReadsUtf8(uri)) {
    return undefined;
  }
  const before = await stat(uri.fsPath);
  const bytes = before.size > largestFile ? undefined : await readFile(uri.fsPath);
  if (!bytes || !isUtf8(bytes) || bytes.includes(0)) {
    return undefined;
  }
  const lines = bytes.toString().replace(/^\ufeff/, "").split(/\r\n|\r|\n/);
  const matches = edits.every(({ range: { start, end } }, i) => {
    const [first, last] = [lines[start.line], lines[end.line]];
    if (first === undefined || last === undefined || start.character > first.length || end.character > last.length) {
      return false;
    }
    const spanned = start.line === end.line ? first : lines.slice(start.line, end.line + 1).join("\n");
    return spanned.slice(start.character, spanned.length - last.length + end.character) === withLF(oldTexts[i]);
  });
  return {
    objection: matches ? undefined : changed,
    async stillHolds() {
      const now = await stat(uri.fsPath).catch(() => undefined);
      const sameOnDisk = now?.ctimeMs === before.ctimeMs && now.mtimeMs === before.mtimeMs && now.size === before.size;
      return sameOnDisk && !vscode.workspace.textDocuments.some((document) => document.isDirty && document.uri.toString() === uri.toString());
    },
  };
}

async function checkDocument(uri: vscode.Uri, change: DocumentChange, oldTexts: string[]): Promise<Verdict> {
  const document = await vscode.workspace.openTextDocument(uri);
  const { version } = document;
  const unchanged = stillMatches(document, change, oldTexts);
  return { objection: (await damage(document, change)) ?? (unchanged ? undefined : changed), stillHolds: () => document.version === version };
}

function stillMatches(document: vscode.TextDocument, { textDocument: { version }, edits }: DocumentChange, oldTexts: string[]): boolean {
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
