import * as vscode from "vscode";
import { Latest } from "./latest";
import { Marks } from "./marks";
import { clippedTo, type Neighbor, place, type Query, selectionScope, toRange } from "./protocol";
import { type Action, Controls, hint } from "./queryInput";
import { replaceMatches } from "./replace";
import type { Server } from "./server";
import type { Shared } from "./shared";
import { counted, hintsOf, hintsUnderInput, messageOf, withoutLinks } from "./text";
import { restoreView } from "./viewport";

export function activeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error("No text editor is active. VS Code keeps files over 50 MB from extensions.");
  }
  return editor;
}

function ordinal({ index, total }: Neighbor): string {
  return `${index.toLocaleString("en")} of ${total.toLocaleString("en")}`;
}

function select(editor: vscode.TextEditor, range: vscode.Range): void {
  editor.selection = new vscode.Selection(range.start, range.end);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** The match after or before a selection. */
async function neighbor(
  server: Server, { document, selection }: { document: vscode.TextDocument; selection: vscode.Range },
  query: Query, backward: boolean, within?: vscode.Range, token?: vscode.CancellationToken,
): Promise<Neighbor | null> {
  const from = (position: vscode.Position): Promise<Neighbor | null> =>
    server.request("findls/next", { ...place(document, position), query, backward, ...clippedTo(within) }, token);
  const found = await from(backward ? selection.start : selection.end);
  if (!found || !selection.isEmpty || !toRange(found.range).isEqual(selection)) {
    return found;
  }
  // The cursor is on an empty match, and has to get off it.
  const atLineEnd = selection.end.isEqual(document.lineAt(selection.end).range.end);
  const width = (document.getText(selection.with(undefined, selection.end.translate(0, 2))).codePointAt(0) ?? 0) > 0xffff ? 2 : 1;
  const isLast = atLineEnd && selection.end.line === document.lineCount - 1;
  return from(isLast ? new vscode.Position(0, 0) : atLineEnd ? new vscode.Position(selection.end.line + 1, 0) : selection.end.translate(0, width));
}

async function selectMatches(server: Server, editor: vscode.TextEditor, query: Query, within?: vscode.Range): Promise<void> {
  const limit = vscode.workspace.getConfiguration("editor").get("multiCursorLimit", 10_000);
  const { files, truncated, notices } = await server.request("findls/find", { query, scope: selectionScope(editor.document, within), limit });
  const ranges = files.flatMap(({ matches }) => matches.map(({ range }) => toRange(range)));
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

/** Runs a command on the last query, or with none on the word at the cursor. */
async function withLastQuery(shared: Shared, run: (editor: vscode.TextEditor, query: Query) => Promise<void>): Promise<void> {
  const editor = activeEditor();
  const visit = shared.server.visit(editor.document);
  try {
    await run(editor, shared.lastQuery ?? shared.toggles.query(shared.toggles.seed(editor)));
  } finally {
    visit.dispose();
  }
}

export function stepInDocument(shared: Shared, backward: boolean): Promise<void> {
  return withLastQuery(shared, async (editor, query) => {
    const found = await neighbor(shared.server, editor, query, backward);
    if (found) {
      select(editor, toRange(found.range));
    }
    vscode.window.setStatusBarMessage(found ? ordinal(found) : "No results", 3000);
  });
}

export function selectAllInDocument(shared: Shared): Promise<void> {
  return withLastQuery(shared, (editor, query) => selectMatches(shared.server, editor, query));
}

/** The input that finds in one editor as you type. */
export class DocumentFind {
  private readonly input = vscode.window.createInputBox();
  private readonly marks: Marks;
  private readonly searching = new Latest((error) => this.showError(error));
  private readonly hinting = new Latest(() => undefined); // the search shows the same error
  private readonly subscriptions: vscode.Disposable[];

  // What Escape goes back to.
  private readonly selections: readonly vscode.Selection[];
  private readonly view: vscode.Range | undefined;
  /** Typing finds the first match from here. */
  private origin: vscode.Position;
  /** Steps go on from here. The editor's own selection can fall behind, as its echo of an earlier step arrives. */
  private current?: vscode.Range;
  private inSelection: boolean;
  private keepPlace = false;
  private hints?: vscode.InputBoxValidationMessage;

  constructor(private readonly shared: Shared, private readonly editor: vscode.TextEditor) {
    const { server, toggles } = shared;
    const { document, selection } = editor;
    this.selections = editor.selections;
    this.view = editor.visibleRanges[0];
    this.origin = (selection.isEmpty ? (document.getWordRangeAtPosition(selection.active) ?? selection) : selection).start;
    this.inSelection = !selection.isSingleLine;
    this.marks = new Marks(server, editor);
    this.input.value = toggles.seed(editor) || (shared.lastQuery?.pattern ?? "");
    this.input.prompt = "Up and Down go through the matches";
    this.subscriptions = [
      this.input, this.marks, this.searching, this.hinting, server.visit(document),
      this.input.onDidChangeValue(() => this.search()),
      this.input.onDidAccept(() => this.finish()),
      this.input.onDidHide(() => this.close()),
      server.onStale(() => this.search("after")), // steps that wait still count
      vscode.workspace.onDidChangeTextDocument((event) => {
        if (event.document === document && event.contentChanges.length > 0) {
          this.search();
        }
      }),
      vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
        this.keepPlace ||= kind === vscode.TextEditorSelectionChangeKind.Mouse; // a click is no cancellation
      }),
    ];
    new Controls(this.input, "document", this.actions()).show();
    this.search();
  }

  private get query(): Query {
    return this.shared.toggles.query(this.input.value);
  }

  private get within(): vscode.Range | undefined {
    return this.inSelection ? this.selections[0] : undefined;
  }

  private actions(): Record<string, Action | undefined> {
    const { shared, editor } = this;
    const changed = (): void => this.search();
    const selection: Action = {
      run: () => {
        this.inSelection = !this.inSelection;
        changed();
      },
      button: () => ({ icon: "selection", tooltip: hint("Find in Selection", "L"), checked: this.inSelection }),
    };
    return {
      ...shared.toggles.actions(changed),
      ...shared.history.actions(this.input, changed),
      previous: { run: () => this.step(true), button: () => ({ icon: "arrow-up", tooltip: "Previous Match (Up)" }) },
      next: { run: () => this.step(false), button: () => ({ icon: "arrow-down", tooltip: "Next Match (Down)" }) },
      selection: editor.selection.isEmpty ? undefined : selection,
      all: {
        run: () => this.finish(() => selectMatches(shared.server, editor, this.query, this.within)),
        button: () => ({ icon: "list-selection", tooltip: hint("Select All Matches", "Enter") }),
      },
      replace: {
        run: () => this.finish(() => replaceMatches(shared, { query: this.query, scope: selectionScope(editor.document, this.within) })),
        button: () => ({ icon: "replace-all", tooltip: hint("Replace", "H") }),
      },
    };
  }

  private search(when: "run" | "after" = "run"): void {
    const { query, within, editor } = this;
    this.marks.show(query, within);
    this.searching[when](async (token) => {
      const params = { ...place(editor.document, this.origin), query, backward: false, ...clippedTo(within) };
      this.show(await this.shared.server.request("findls/next", params, token));
    });
    this.hinting.run(async (token) => { // the answer to findls/next has no notices
      const { notices } = await this.shared.server.request("findls/find", { query, scope: selectionScope(editor.document, within), limit: 1 }, token);
      this.hints = hintsUnderInput(notices);
      this.input.validationMessage = this.hints;
    });
  }

  /** Steps wait their turn, so that each key press counts. */
  private step(backward: boolean): void {
    this.searching.after(async (token) => {
      const from = { document: this.editor.document, selection: this.current ?? this.editor.selection };
      const found = await neighbor(this.shared.server, from, this.query, backward, this.within, token);
      this.origin = found ? toRange(found.range).start : this.origin;
      this.show(found);
    });
  }

  private show(found: Neighbor | null): void {
    const summary = found ? ordinal(found) : this.input.value ? "No results" : "Find";
    this.input.title = summary + this.shared.toggles.where + (this.inSelection ? " in the selection" : "");
    this.input.validationMessage = this.hints;
    this.current = found ? toRange(found.range) : undefined;
    this.marks.focus(this.current);
    if (this.current) {
      select(this.editor, this.current);
    }
  }

  private showError(error: unknown): void {
    this.hinting.cancel();
    this.hints = undefined;
    this.marks.show({ pattern: "" }, this.within);
    this.show(null);
    this.input.validationMessage = withoutLinks(messageOf(error));
  }

  private finish(then?: () => Promise<void>): void {
    this.searching.after(async () => {
      const visit = this.shared.server.visit(this.editor.document);
      this.keepPlace = true;
      this.input.hide();
      await this.shared.reporting(then).finally(() => void visit.dispose());
    });
  }

  private close(): void {
    if (this.input.value) {
      this.shared.lastQuery = this.query;
    }
    if (this.keepPlace) {
      this.shared.history.add(this.input.value);
    } else {
      restoreView(this.editor, this.selections, this.view);
    }
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}
