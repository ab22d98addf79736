import * as vscode from "vscode";
import type { Spot } from "../common/tracking";
import { EditorMatches } from "./editorMatches";
import { type Search, toRange } from "../common/protocol";
import type { Server } from "../server/server";

/** The panel's matches, drawn in each visible editor that has some. */
export class SearchMatches implements vscode.Disposable {
  private readonly marks = new Map<vscode.TextEditor, EditorMatches>();

  constructor(private readonly server: Server) {}

  /** Draws a search in the files that it has results in, or with none takes it away. */
  show(search: Search | undefined, uris: Set<string>): void {
    const isLit = ({ document }: vscode.TextEditor): boolean =>
      uris.has(document.uri.toString()) || (search?.scope.range !== undefined && search.scope.uris?.[0] === document.uri.toString());
    const editors = search ? vscode.window.visibleTextEditors.filter(isLit) : [];
    for (const [editor, marks] of this.marks) {
      if (!editors.includes(editor)) {
        marks.dispose();
        this.marks.delete(editor);
      }
    }
    for (const editor of editors) {
      const marks = this.marks.get(editor) ?? new EditorMatches(this.server, editor);
      this.marks.set(editor, marks);
      if (search) {
        marks.show(search.query, search.scope.range && toRange(search.scope.range));
      }
    }
  }

  focus(current: Spot | undefined): void {
    for (const [{ document }, marks] of this.marks) {
      marks.focus(current?.uri === document.uri.toString() ? current.range : undefined);
    }
  }

  dispose(): void {
    this.show(undefined, new Set());
  }
}
