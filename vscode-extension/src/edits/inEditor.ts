// Edits a document in the editor, and leaves it unsaved. This is for text that only the editor has.
import * as vscode from "vscode";
import { hashOf } from "./onDisk";

/** Edits to a document, and what names the text that they are for. */
export type DocumentPatch = { edits: vscode.TextEdit[] } & ({ version: number } | { textHash: string });

/**
 * Checks a document and edits it, as one step of its undo.
 * @returns the patch that takes it back.
 * @throws an error whose message goes on from the document's name.
 */
export async function patchDocument(document: vscode.TextDocument, patch: DocumentPatch): Promise<DocumentPatch> {
  await checkEncoding(document, patch.edits);
  const before = document.getText();
  if (document.isClosed || ("version" in patch ? patch.version !== document.version : patch.textHash !== hashOf(before))) {
    throw new Error("has changed");
  }
  const ending = document.eol === vscode.EndOfLine.CRLF ? "\r\n" : "\n";
  const inverse: { start: number; end: number; text: string }[] = [];
  let growth = 0;
  for (const { range, newText } of patch.edits) {
    const [start, text, { length }] = [document.offsetAt(range.start) + growth, document.getText(range), newText.replace(/\r\n?|\n/g, ending)];
    inverse.push({ start, end: start + length, text });
    growth += length - text.length;
  }
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, patch.edits);
  // The hash is taken at the first change, since the user may type on before the answer comes.
  let undo: DocumentPatch = { edits: [], textHash: "" };
  const listener = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document === document && event.contentChanges.length > 0) {
      listener.dispose();
      const edits = inverse.map(({ start, end, text }) => vscode.TextEdit.replace(new vscode.Range(document.positionAt(start), document.positionAt(end)), text));
      undo = { edits, textHash: hashOf(document.getText()) };
    }
  });
  try {
    if (!(await vscode.workspace.applyEdit(edit))) { // VS Code checks the version once more
      throw new Error("is read-only, or has changed");
    }
  } finally {
    listener.dispose();
  }
  return undo.edits.length > 0 ? undo : { edits: [], textHash: hashOf(before) }; // the new text was the old
}

/** Throws if saving a document, with its edits, would damage its file. */
async function checkEncoding(document: vscode.TextDocument, edits: vscode.TextEdit[]): Promise<void> {
  const { encode, decode, fs } = vscode.workspace;
  const { encoding } = document;
  if (document.uri.scheme === "file" && document.getText().includes("\ufffd")) {
    const saved = await fs.readFile(document.uri).then((bytes) => Buffer.from(bytes), () => undefined); // a file that is gone has nothing to lose
    if (saved && !saved.equals(await encode(await decode(saved, { encoding }), { encoding }))) {
      throw new Error(`is not in the editor's encoding, ${encoding}, and saving would damage it: reopen it in its own`);
    }
  }
  const inserted = [...new Set(edits.map(({ newText }) => newText))].join(" ");
  if (!encoding.startsWith("utf") && (await decode(await encode(inserted, { encoding }), { encoding })) !== inserted) {
    throw new Error(`is in ${encoding}, which lacks a character of the new text`);
  }
}
