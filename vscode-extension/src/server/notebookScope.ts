// Rewrites a scope so that an open notebook's cells take the place of its file.
import { posix } from "node:path";
import * as vscode from "vscode";
import { searchedSchemes } from "./documents";
import { cellScheme, cellUris, openNotebooks, withCells } from "../common/notebooks";
import type { Notice, Scope } from "../common/protocol";

export interface NotebookScope {
  scope: Scope;
  /** Whether a notice is only about the rewriting, and would mislead the user. */
  isSpurious: (notice: Notice) => boolean;
}

/** `filesIn` asks the server which files a scope lets through, as only it matches globs. */
export async function notebookScope(given: Scope, filesIn: (scope: Scope) => Promise<string[]>): Promise<NotebookScope> {
  const notebooks = openNotebooks();
  if (notebooks.length === 0 || given.range) {
    return { scope: given, isSpurious: () => false };
  }
  let { uris, include } = withCells(given);
  const { exclude = [] } = given;
  const inScope = notebooks.filter((notebook) => !uris || cellUris(notebook).some((uri) => uris?.includes(uri)));
  let passing = inScope;

  if (inScope.length > 0 && (include?.length || exclude.length > 0)) {
    const files = inScope.filter(isOnDisk).map(({ uri }) => uri.toString());
    const passed = new Set(files.length > 0 ? await filesIn({ uris: files, include, exclude }) : []);
    passing = inScope.filter((notebook) => (isOnDisk(notebook) ? passed.has(notebook.uri.toString()) : !include?.length));
    const failing = inScope.filter((notebook) => !passing.includes(notebook));
    if (include?.length) {
      include = [...include, ...passing.flatMap(cellGlobs)];
    }
    if (failing.length > 0) {
      // Notebooks in two folders may have one name, so a glob cannot tell their cells apart.
      const dropped = new Set(failing.flatMap(cellUris));
      const kept = (uris ?? wholeWorkspace()).filter((uri) => !dropped.has(uri));
      uris = kept.length > 0 ? kept : failing.map(({ uri }) => uri.toString());
    }
  }

  const hidden = notebooks.filter((notebook) => isOnDisk(notebook) && !uris?.includes(notebook.uri.toString()));
  const pathOf = ({ uri }: vscode.NotebookDocument): string => (process.platform === "win32" ? uri.fsPath.replaceAll("\\", "/") : uri.fsPath);
  return {
    scope: { ...given, uris, include, exclude: [...exclude, ...hidden.map((notebook) => asGlob(pathOf(notebook)))] },
    isSpurious: ({ kind, uri }) => kind === "scope" && (passing.length > 0 || (uri !== undefined && !given.uris?.includes(uri))),
  };
}

function isOnDisk({ uri }: vscode.NotebookDocument): boolean {
  return uri.scheme === "file";
}

/** The name that the server's globs see for a cell ends in the fragment of its URI. */
function cellGlobs(notebook: vscode.NotebookDocument): string[] {
  return notebook.getCells().map(({ document: { uri } }) => asGlob(posix.basename(`${uri.path}#${uri.fragment}`)));
}

function wholeWorkspace(): string[] {
  const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
  const isOutside = (uri: vscode.Uri): boolean => uri.scheme === cellScheme || !vscode.workspace.getWorkspaceFolder(uri);
  const documents = vscode.workspace.textDocuments.filter(({ uri }) => searchedSchemes.includes(uri.scheme) && isOutside(uri));
  return [...folders, ...documents].map(({ uri }) => uri.toString());
}

function asGlob(path: string): string {
  return path.replace(/[\\*?[\]{},]/g, "\\$&");
}
