import * as vscode from "vscode";

/** The URIs that have a tab. */
export function tabUris(): vscode.Uri[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).flatMap(({ input }) => {
    if (input instanceof vscode.TabInputTextDiff) {
      return [input.modified];
    }
    return input instanceof vscode.TabInputText || input instanceof vscode.TabInputNotebook ? [input.uri] : [];
  });
}
