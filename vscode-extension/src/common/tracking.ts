// Keeps places in a document on their text while it is edited.
import * as vscode from "vscode";

type Change = Pick<vscode.TextDocumentContentChangeEvent, "range" | "text">;

/** A match, or a place in a text from which to look for one. */
export interface Spot {
  uri: string;
  range: vscode.Range;
}

function endOfNewText({ range: { start }, text }: Change): vscode.Position {
  const lines = text.split(/\r\n|\r|\n/);
  const last = lines.at(-1)?.length ?? 0;
  return lines.length === 1 ? start.translate(0, last) : new vscode.Position(start.line + lines.length - 1, last);
}

/** Where a position is after a change. If the change touches it, it goes to the given side of the new text. */
function moved(position: vscode.Position, change: Change, side: "before" | "after"): vscode.Position {
  const { start, end } = change.range;
  if (position.isBefore(start) || (position.isEqual(start) && (side === "before" || !change.range.isEmpty))) {
    return position;
  }
  if (position.isBefore(end)) {
    return side === "before" ? start : endOfNewText(change);
  }
  const newEnd = endOfNewText(change);
  const character = position.line === end.line ? newEnd.character + position.character - end.character : position.character;
  return new vscode.Position(position.line + newEnd.line - end.line, character);
}

/** Follows a match: text that is inserted at its edges is not part of it. */
export function trackMatch(range: vscode.Range, changes: readonly Change[]): vscode.Range {
  return changes.reduce((current, change) => {
    const start = moved(current.start, change, "after");
    const end = moved(current.end, change, "before");
    return new vscode.Range(start, end.isBefore(start) ? start : end);
  }, range);
}

/** Follows a selection: text that is inserted at its edges is part of it, but not on a line after whole selected lines. */
export function trackSelection(range: vscode.Range, changes: readonly Change[]): vscode.Range {
  return changes.reduce((current, change) => {
    const endSide = current.end.character === 0 ? "before" : "after";
    return new vscode.Range(moved(current.start, change, "before"), moved(current.end, change, endSide));
  }, range);
}
