import * as vscode from "vscode";
import { hashOf } from "../edits/onDisk";
import { headingMarkOf, isGap, prefixOf } from "./excerptText";

/**
 * Puts back what a replacement changes in the prefixes, headings and gaps of a results document, so that
 * replacing a digit or a sign there works as in a file. What this misses, the server refuses to write.
 */
export class PrefixGuard implements vscode.Disposable {
  /** The text of each document before its next change. */
  private readonly texts = new WeakMap<vscode.TextDocument, string>();
  /** The documents whose next change is a repair. */
  private readonly repairing = new WeakSet<vscode.TextDocument>();
  /** The hashes of the texts that have needed a repair. */
  private readonly damaged = new Set<string>();
  private readonly subscriptions: vscode.Disposable[];
  /** Resolves when the latest repair is made. */
  settled: Thenable<unknown> = Promise.resolve();

  constructor(scheme: string) {
    const remember = (document: vscode.TextDocument): unknown => document.uri.scheme === scheme && this.texts.set(document, document.getText());
    vscode.workspace.textDocuments.forEach(remember);
    this.subscriptions = [
      vscode.workspace.onDidOpenTextDocument(remember),
      vscode.workspace.onDidChangeTextDocument((event) => {
        const before = this.texts.get(event.document);
        if (before !== undefined && event.contentChanges.length > 0) {
          remember(event.document);
          if (event.reason !== undefined) {
            this.skipOwnStep(event, before);
          } else if (!this.repairing.has(event.document)) {
            this.repair(event, before);
          }
        }
      }),
    ];
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  /** An edit of ours is a step of its own in the history: a repair, or one that only makes the document dirty. Undo and Redo go on past it. */
  private skipOwnStep({ document, reason }: vscode.TextDocumentChangeEvent, before: string): void {
    const text = document.getText();
    if (document === vscode.window.activeTextEditor?.document && (text === before || this.damaged.has(hashOf(text)))) {
      this.settled = vscode.commands.executeCommand(reason === vscode.TextDocumentChangeReason.Undo ? "undo" : "redo");
    }
  }

  private repair({ document, contentChanges }: vscode.TextDocumentChangeEvent, before: string): void {
    const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
    const repairs: vscode.TextEdit[] = [];
    let growth = 0;
    for (const change of contentChanges.toSorted((a, b) => a.rangeOffset - b.rangeOffset)) {
      const { rangeOffset, rangeLength, text } = change;
      // A single deletion may be Backspace on its way through a row.
      if ((text !== "" || contentChanges.length > 1) && hitsPrefix(change, before)) {
        const range = new vscode.Range(document.positionAt(rangeOffset + growth), document.positionAt(rangeOffset + growth + text.length));
        repairs.push(vscode.TextEdit.replace(range, before.slice(rangeOffset, rangeOffset + rangeLength)));
      }
      growth += text.length - rangeLength;
    }
    if (editor && repairs.length > 0) {
      this.repairing.add(document);
      this.damaged.add(hashOf(document.getText()));
      const done = (): unknown => this.repairing.delete(document);
      this.settled = editor.edit((builder) => repairs.forEach(({ range, newText }) => builder.replace(range, newText)), { undoStopBefore: false, undoStopAfter: true }).then(done, done);
    }
  }
}

/** Whether a change replaces a part of a prefix. One that takes all of it is meant for the whole row. */
function hitsPrefix({ range, rangeOffset }: vscode.TextDocumentContentChangeEvent, before: string): boolean {
  if (range.isEmpty || !range.isSingleLine) {
    return false;
  }
  const start = rangeOffset - range.start.character;
  const end = before.indexOf("\n", start);
  const line = before.slice(start, end < 0 ? undefined : end);
  const { length } = headingMarkOf(line) !== undefined || isGap(line) ? line : (prefixOf(line) ?? "");
  return range.start.character < length && (range.start.character > 0 || range.end.character < length);
}
