import * as vscode from "vscode";
import { type Query, type Scope, scopeOf, selectionScope, toRange } from "../common/protocol";
import type { Server } from "../server/server";

// Lines past each edge of the view, so that a short scroll finds its matches marked.
const margin = 60;
// More than a screen can show. It matters on a minified line, where a view is all of it.
const limit = 5000;

/** The matches that an editor shows, however many its document has. */
export async function visibleMatches(
  server: Server, editor: vscode.TextEditor, query: Query, token: vscode.CancellationToken, selection?: vscode.Range,
): Promise<vscode.Range[]> {
  const { document } = editor;
  const find = async (scope: Scope): Promise<vscode.Range[]> => {
    const { files } = await server.request("findls/find", { query, scope, limit }, token);
    return files.flatMap(({ matches }) => matches.map(({ range }) => toRange(range)));
  };
  const views = viewsOf(editor);
  if (!selection) {
    return (await Promise.all(views.map((view) => find(scopeOf(document, view))))).flat();
  }
  // Each search goes to the selection's end, as a match that the view's edge cut would be another.
  const fromStart = await find(selectionScope(document, selection));
  const cutOffAt = fromStart[limit - 1]?.start;
  const inView = async (view: vscode.Range): Promise<vscode.Range[]> => {
    const startsInside = view.start.isAfter(selection.start) && view.start.isBefore(selection.end);
    const matches = startsInside && cutOffAt?.isBefore(view.end) ? await find(selectionScope(document, selection.with(view.start))) : fromStart;
    return matches.filter((match) => view.intersection(match));
  };
  return [...new Set((await Promise.all(views.map(inView))).flat())];
}

/** The ranges that an editor shows, with their margins. */
function viewsOf(editor: vscode.TextEditor): vscode.Range[] {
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
  return views;
}
