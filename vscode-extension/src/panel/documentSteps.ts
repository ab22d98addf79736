// Goes through the matches of one document by asking the server, however many there are.
import * as vscode from "vscode";
import type { Dismissals } from "../edits/dismissals";
import { clippedTo, type Neighbor, place, type Query, selectionScope, toRange } from "../common/protocol";
import type { Server } from "../server/server";
import { counted, hintsOf } from "../common/text";

export function ordinal(index: number, total: number): string {
  return `${index.toLocaleString("en")} of ${total.toLocaleString("en")}`;
}

export function select(editor: vscode.TextEditor, range: vscode.Range): void {
  editor.selection = new vscode.Selection(range.start, range.end);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** The match after or before a range, which may be a match itself. */
export async function neighbor(
  server: Server, document: vscode.TextDocument, from: vscode.Range, query: Query, backward: boolean, within?: vscode.Range,
): Promise<Neighbor | null> {
  const ask = (position: vscode.Position): Promise<Neighbor | null> =>
    server.request("findls/next", { ...place(document, position), query, backward, ...clippedTo(within) });
  const found = await ask(backward ? from.start : from.end);
  if (!found || !from.isEmpty || !toRange(found.range).isEqual(from)) {
    return found;
  }
  return ask(positionAfter(document, from.end)); // it is on an empty match, and has to get off it
}

function positionAfter(document: vscode.TextDocument, position: vscode.Position): vscode.Position {
  const rest = document.lineAt(position).text.slice(position.character);
  if (rest) {
    return position.translate(0, (rest.codePointAt(0) ?? 0) > 0xffff ? 2 : 1);
  }
  return new vscode.Position((position.line + 1) % document.lineCount, 0);
}

export async function selectMatches(
  server: Server, editor: vscode.TextEditor, query: Query, within?: vscode.Range, dismissals?: Dismissals,
): Promise<void> {
  const limit = vscode.workspace.getConfiguration("editor").get("multiCursorLimit", 10_000);
  const { files, truncated, notices } = await server.request("findls/find", { query, scope: selectionScope(editor.document, within), limit });
  const ranges = files.flatMap(({ uri, matches }) => dismissals?.kept(uri, matches) ?? matches).map(({ range }) => toRange(range));
  if (ranges.length > 0) {
    editor.selections = ranges.map(({ start, end }) => new vscode.Selection(start, end));
  }
  const hints = hintsOf(notices);
  if (hints) {
    void vscode.window.showWarningMessage(hints);
  }
  if (truncated) {
    void vscode.window.showWarningMessage(`Only the first ${counted(limit, "match", "matches")} are selected: that is editor.multiCursorLimit.`);
  }
}
