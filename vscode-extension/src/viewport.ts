import * as vscode from "vscode";
import { type Query, scopeOf, toRange } from "./protocol";
import type { Server } from "./server";

// Lines past each edge of the view, so that a short scroll finds its matches marked.
const margin = 60;
// More than a screen can show. It matters on a minified line, where a view is all of it.
const limit = 5000;

/** The matches that an editor shows, however many its document has. */
export async function visibleMatches(
  server: Server, editor: vscode.TextEditor, query: Query, token: vscode.CancellationToken, within?: vscode.Range,
): Promise<vscode.Range[]> {
  const views: vscode.Range[] = [];
  for (const { start, end } of editor.visibleRanges) {
    const view = new vscode.Range(Math.max(0, start.line - margin), 0, end.line + margin + 1, 0);
    const last = views.at(-1);
    if (last?.intersection(view)) {
      views[views.length - 1] = last.union(view);
    } else {
      views.push(view);
    }
  }
  const ranges = views.flatMap((view) => (within ? (view.intersection(within) ?? []) : view));
  const results = await Promise.all(ranges.map((range) => server.request("findls/find", { query, scope: scopeOf(editor.document, range), limit }, token)));
  return results.flatMap(({ files }) => files.flatMap(({ matches }) => matches.map(({ range }) => toRange(range))));
}

export function restoreView(editor: vscode.TextEditor, selections: readonly vscode.Selection[], view: vscode.Range | undefined): void {
  editor.selections = selections;
  if (view && !editor.visibleRanges[0]?.start.isEqual(view.start)) {
    editor.revealRange(view, vscode.TextEditorRevealType.InCenter); // AtTop would leave room for sticky scroll
  }
}
