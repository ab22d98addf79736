// The commands that open the panel, and those that work on its search from the editor.
import * as vscode from "vscode";
import { copy, step } from "./actions";
import { neighbor, ordinal, select, selectMatches } from "./documentSteps";
import { type Form, isInEditor, type Where } from "./messages";
import type { Panel } from "./panel";
import { type Query, toRange } from "../common/protocol";
import { asPattern, folderText, queryOf, seedOf } from "./searchForm";
import type { Server } from "../server/server";

export type Commands = Record<string, (...args: never[]) => unknown>;

export function activeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error("No text editor is active. VS Code keeps files over 50 MB from extensions.");
  }
  return editor;
}

/** The panel's query, or with none the word at the cursor. */
export function lastQuery({ session: { form } }: Panel, editor: vscode.TextEditor | undefined): Query {
  return queryOf({ ...form, pattern: form.pattern || asPattern(seedOf(editor), form.regex) });
}

/** A selection of several lines is searched in, and a shorter one searched for. */
function inEditor({ session }: Panel): Where {
  const selection = vscode.window.activeTextEditor?.selection;
  return selection && !selection.isSingleLine && !session.currentMatch?.range.isEqual(selection) ? "selection" : "file";
}

/** What a context menu in the webview passes. */
interface RowContext {
  row?: string;
}

export function findCommands(server: Server, panel: Panel): Commands {
  const { session } = panel;

  const inActiveEditor = async (run: (editor: vscode.TextEditor, query: Query) => Promise<void>): Promise<void> => {
    const editor = activeEditor();
    await run(editor, lastQuery(panel, editor));
  };
  const stepInDocument = (backward: boolean): Promise<void> => {
    if (panel.isVisible() && session.form.pattern && isInEditor(session.form.where)) {
      return panel.inTurn(() => step(session, backward, panel.hasFocus() ? "panel" : "editor"));
    }
    return inActiveEditor(async (editor, query) => {
      const found = await neighbor(server, editor.document, editor.selection, query, backward);
      if (found) {
        select(editor, toRange(found.range));
      }
      vscode.window.setStatusBarMessage(found ? ordinal(found.index, found.total) : "No results", 3000);
    });
  };
  const stepInResults = (backward: boolean): Promise<void> => panel.inTurn(() => step(session, backward, panel.hasFocus() ? "panel" : "editor"));
  const inFolders = (folders: vscode.Uri[]): Partial<Form> => (folders.length > 0 ? { where: "folder", folder: folderText(folders) } : { where: "workspace" });

  return {
    findInDocument: () => panel.open({ where: inEditor(panel) }),
    findInWorkspace: () => panel.open({ where: "workspace" }),
    findInFolder: (folder?: vscode.Uri, selected?: vscode.Uri[]) => panel.open(inFolders(selected?.length ? selected : folder ? [folder] : [])),
    replace: () => panel.open({ where: vscode.window.activeTextEditor ? inEditor(panel) : "workspace" }, true),
    replaceInWorkspace: () => panel.open({ where: "workspace" }, true),
    next: () => stepInDocument(false),
    previous: () => stepInDocument(true),
    selectAll: () => inActiveEditor((editor, query) => selectMatches(server, editor, query)),
    input: (name: string) => panel.pressKey(name),
    "results.next": () => stepInResults(false),
    "results.previous": () => stepInResults(true),
    "results.dismiss": (context?: RowContext) => panel.act("dismiss", context?.row),
    "results.copy": (context?: RowContext) => panel.act("copy", context?.row),
    "results.copyAll": () => panel.inTurn(() => copy(session.list.hits)),
    "results.refresh": () => {
      session.list.dismissals.clear();
      session.restart();
    },
    undoReplace: () => panel.inTurn(() => panel.undo()),
    "results.clear": () => panel.clear(),
  };
}
