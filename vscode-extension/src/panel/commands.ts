// The commands that open the panel, and those that work on its search from the editor.
import * as vscode from "vscode";
import { collapseAll, copy, step } from "./actions";
import { neighbor, ordinal, select, selectMatches } from "./documentSteps";
import { type Form, isInEditor, type Where } from "./messages";
import type { Panel } from "./panel";
import { type Query, toRange } from "../common/protocol";
import { asPattern, folderText, queryOf, seedOf } from "./searchForm";
import { isSideBarState, type SideBarState } from "./sideBar";
import type { Server } from "../server/server";

export type Commands = Record<string, (...args: never[]) => unknown>;

export function activeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error("No text editor is active. VS Code keeps files over 50 MB from extensions.");
  }
  return editor;
}

/** The query of the search that the panel last showed, or with none the word at the cursor. */
export function lastQuery({ search: { form } }: Panel, editor: vscode.TextEditor | undefined): Query {
  return queryOf({ ...form, pattern: form.pattern || asPattern(seedOf(editor), form.regex) });
}

/** A selection of several lines is searched in, and a shorter one searched for. */
function inEditor({ searches }: Panel): Where {
  const selection = vscode.window.activeTextEditor?.selection;
  return selection && !selection.isSingleLine && !searches.editor.currentMatch?.range.isEqual(selection) ? "selection" : "file";
}

/** What a context menu in the webview passes. */
interface RowContext {
  row?: string;
}

export function findCommands(server: Server, panel: Panel): Commands {
  const inActiveEditor = async (run: (editor: vscode.TextEditor, query: Query) => Promise<void>): Promise<void> => {
    const editor = activeEditor();
    await run(editor, lastQuery(panel, editor));
  };
  const stepInDocument = (backward: boolean): Promise<void> => {
    if (panel.isVisible() && panel.search.form.pattern && isInEditor(panel.search.form.where)) {
      return panel.inTurn(() => step(panel.search, backward, panel.hasFocus() ? "panel" : "editor"));
    }
    return inActiveEditor(async (editor, query) => {
      const found = await neighbor(server, editor.document, editor.selection, query, backward);
      if (found) {
        select(editor, toRange(found.range));
      }
      vscode.window.setStatusBarMessage(found ? ordinal(found.index, found.total) : "No results", 3000);
    });
  };
  const stepInResults = (backward: boolean): Promise<void> => panel.inTurn(() => step(panel.search, backward, panel.hasFocus() ? "panel" : "editor"));
  const knownState = (sideBar: unknown): SideBarState | undefined => (isSideBarState(sideBar) ? sideBar : undefined);
  const inFolders = (folders: vscode.Uri[]): Partial<Form> & { where: Where } => (folders.length > 0 ? { where: "folder", folder: folderText(folders) } : { where: "workspace" });

  return {
    findInDocument: (sideBar?: unknown) => panel.open({ where: inEditor(panel) }, false, knownState(sideBar)),
    findInWorkspace: () => panel.open({ where: "workspace" }, false),
    findInFolder: (folder?: vscode.Uri, selected?: vscode.Uri[]) => panel.open(inFolders(selected?.length ? selected : folder ? [folder] : []), false),
    replace: (sideBar?: unknown) => panel.open({ where: vscode.window.activeTextEditor ? inEditor(panel) : "workspace" }, true, knownState(sideBar)),
    replaceInWorkspace: () => panel.open({ where: "workspace" }, true),
    next: () => stepInDocument(false),
    previous: () => stepInDocument(true),
    selectAll: () => inActiveEditor((editor, query) => selectMatches(server, editor, query)),
    input: (name: string) => panel.pressKey(name),
    "results.next": () => stepInResults(false),
    "results.previous": () => stepInResults(true),
    "results.dismiss": (context?: RowContext) => panel.act("dismiss", context?.row),
    "results.copy": (context?: RowContext) => panel.act("copy", context?.row),
    "results.copyAll": () => panel.inTurn(() => copy(panel.search.list.hits)),
    "results.refresh": () => {
      panel.search.list.dismissals.clear();
      panel.search.restart();
    },
    undoReplace: () => panel.inTurn(() => panel.undo()),
    history: () => panel.pickFromHistory(),
    "results.collapseAll": () => panel.inTurn(() => collapseAll(panel.search)),
    "results.viewAsTree": () => panel.pressKey("tree"),
    "results.viewAsList": () => panel.pressKey("tree"),
    "results.clear": () => panel.clear(),
  };
}
