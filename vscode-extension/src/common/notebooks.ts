// An open notebook is searched by cell. To the server, cells are documents in no folder.
import * as vscode from "vscode";
import type { FileMatches, Scope } from "./protocol";
import { tabUris } from "./tabs";

export const cellScheme = "vscode-notebook-cell";

/** The notebooks that stand in for their files. VS Code also keeps one open for minutes after its tab is gone. */
export function openNotebooks(): vscode.NotebookDocument[] {
  const inView = new Set([...tabUris(), ...vscode.window.visibleNotebookEditors.map(({ notebook }) => notebook.uri)].map(String));
  return vscode.workspace.notebookDocuments.filter(({ uri, isDirty }) => isDirty || inView.has(uri.toString()));
}

/** The cell of an open notebook that a URI names. */
export function cellOf(uri: vscode.Uri): vscode.NotebookCell | undefined {
  if (uri.scheme !== cellScheme) {
    return undefined;
  }
  const notebooks = vscode.workspace.notebookDocuments.filter((notebook) => notebook.uri.path === uri.path);
  return notebooks.flatMap((notebook) => notebook.getCells()).find((cell) => cell.document.uri.toString() === uri.toString());
}

export function cellUris(notebook: vscode.NotebookDocument): string[] {
  return notebook.getCells().map((cell) => cell.document.uri.toString());
}

/** What "this file" means in an editor: all the cells of its notebook, or else its document. */
export function documentsOf({ document }: vscode.TextEditor): vscode.TextDocument[] {
  return cellOf(document.uri)?.notebook.getCells().map((cell) => cell.document) ?? [document];
}

/** Adds the cells of the open notebooks that a scope names, or whose folders it names. Server.request sees to the globs. */
export function withCells(scope: Scope): Scope {
  if (!scope.uris || scope.range) {
    return scope;
  }
  const uris = new Set(scope.uris);
  for (const notebook of openNotebooks()) {
    const own = notebook.uri.toString();
    const isShownAsText = vscode.window.visibleTextEditors.some(({ document }) => document.uri.toString() === own);
    const isNamed = uris.has(own) && !isShownAsText;
    if (isNamed || scope.uris.some((uri) => own.startsWith(uri.endsWith("/") ? uri : `${uri}/`))) {
      cellUris(notebook).forEach((uri) => uris.add(uri));
      if (uris.size > 1) { // an empty list would be the whole workspace
        uris.delete(own);
      }
    }
  }
  return { ...scope, uris: [...uris] };
}

/** Puts the cells of each notebook together and from top to bottom, where the first of them was. */
export function inCellOrder(files: FileMatches[]): FileMatches[] {
  const cells = new Map(vscode.workspace.notebookDocuments.flatMap((notebook) => notebook.getCells()).map((cell) => [cell.document.uri.toString(), cell]));
  const firstPlaces = new Map<vscode.NotebookDocument, number>();
  const placed = files.map((file, place) => {
    const cell = cells.get(file.uri);
    if (!cell) {
      return { file, place, index: 0 };
    }
    const first = firstPlaces.get(cell.notebook) ?? place;
    firstPlaces.set(cell.notebook, first);
    return { file, place: first, index: cell.index };
  });
  return placed.sort((a, b) => a.place - b.place || a.index - b.index).map(({ file }) => file);
}

/** Shows and selects a range of a file or a cell. A Markdown cell that is shown rendered has no editor. */
export async function reveal(uri: vscode.Uri, range: vscode.Range, preserveFocus: boolean): Promise<vscode.TextEditor | undefined> {
  const cell = cellOf(uri);
  if (!cell) {
    return vscode.window.showTextDocument(uri, { selection: range, preserveFocus });
  }
  const cells = new vscode.NotebookRange(cell.index, cell.index + 1);
  const viewColumn = vscode.window.visibleNotebookEditors.find(({ notebook }) => notebook === cell.notebook)?.viewColumn;
  const shown = await vscode.window.showNotebookDocument(cell.notebook, { viewColumn, preserveFocus, selections: [cells] });
  shown.revealRange(cells, vscode.NotebookEditorRevealType.InCenterIfOutsideViewport);
  try {
    return await vscode.window.showTextDocument(cell.document, { viewColumn: shown.viewColumn, selection: range, preserveFocus });
  } catch {
    // VS Code has shown the cell, but fails if the cell's editor is not the active one.
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document === cell.document);
    if (editor) {
      editor.selection = new vscode.Selection(range.start, range.end);
    }
    return editor;
  }
}
