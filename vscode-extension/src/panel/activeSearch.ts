import * as vscode from "vscode";
import { searchedSchemes } from "../server/documents";
import { Dismissals } from "../edits/dismissals";
import { Cursor } from "./cursor";
import { neighbor, select } from "./documentSteps";
import { SearchMatches } from "../decorations/searchMatches";
import { LiveResults, type Wanted } from "./liveResults";
import { emptyForms, type Form, isInEditor, type Mode } from "./messages";
import { cellScheme, reveal } from "../common/notebooks";
import { type Neighbor, type Search, toRange } from "../common/protocol";
import { type Item, ResultList } from "./resultList";
import { omissionsOf, type Place, searchOf } from "./searchForm";
import type { Server } from "../server/server";
import { type Spot, trackMatch, trackSelection } from "../common/tracking";

/** What a search needs of whoever shows it. */
export interface Display {
  isVisible(): boolean;
  hasFocus(): boolean;
  /** @param scrollTo says what is to be in view: the first row, or the cursor's. */
  draw(scrollTo?: "top" | "cursor"): unknown;
  /** A search has ended. */
  answered(): void;
}

/** The parts of a form that decide what is found, as opposed to how it is shown. */
function searchKey(form: Form): string {
  return JSON.stringify({ ...form, replacement: "", previewing: false, preserveCase: false, context: false, bestFirst: false, tree: false, details: false });
}

function spotOf({ document, selection }: vscode.TextEditor, position = selection.start): Spot {
  return { uri: document.uri.toString(), range: new vscode.Range(position, position) };
}

/** One of the panel's two searches: the form that the page last sent for it, its results, the cursor among them, and their marks in the editors. */
export class ActiveSearch implements vscode.Disposable {
  form: Form;
  readonly list: ResultList;
  readonly cursor: Cursor;
  readonly results: LiveResults;
  /** The number of the cursor's match, if the list is cut short before it. */
  unlistedPosition?: number;

  private readonly place: Place = { editor: vscode.window.activeTextEditor };
  private readonly marks: SearchMatches;
  private readonly subscriptions: vscode.Disposable[];
  private lit = false;
  /** The file that the user was in when the search began. Stepping through results must not reorder them. */
  private near?: string;
  /** Typing goes to the first match from here, wherever the letters so far have led. */
  private origin?: Spot;
  /** What the next answer is to do, as it is the first to a new search. */
  private onAnswer?: "scroll" | "select";
  /** The selections that we have made lately. Their events come late, and must not be taken for the user's. */
  private ownSelections: vscode.Range[] = [];
  private selecting: Promise<void> = Promise.resolve();

  constructor(private readonly server: Server, mode: Mode, private readonly display: Display) {
    this.form = emptyForms[mode];
    this.list = new ResultList(new Dismissals(server));
    this.cursor = new Cursor(this.list);
    this.marks = new SearchMatches(server);
    this.results = new LiveResults(server, this.list.dismissals, () => this.describe(), (ended) => this.showAnswer(ended));
    const { window, workspace } = vscode;
    this.subscriptions = [
      this.marks, this.results, this.list.dismissals,
      server.onStale(() => this.invalidate()),
      workspace.onDidChangeTextDocument((event) => this.followEdit(event)),
      workspace.onDidCloseTextDocument(({ uri }) => searchedSchemes.includes(uri.scheme) && uri.scheme !== "file" && this.invalidate()),
      workspace.onDidRenameFiles(() => this.invalidate()),
      window.tabGroups.onDidChangeTabs(({ opened, closed }) => opened.length + closed.length > 0 && this.followTabs()),
      workspace.onDidOpenTextDocument(({ uri }) => searchedSchemes.includes(uri.scheme) && this.followTabs()), // it may come after its tab
      window.onDidChangeActiveTextEditor((editor) => this.followEditor(editor)),
      window.onDidChangeTextEditorSelection((event) => this.followSelection(event)),
      window.onDidChangeVisibleTextEditors(() => this.light(this.lit)),
    ];
  }

  /** The request that the results answer, if there is one. */
  get request(): Search | undefined {
    return this.results.wanted?.search;
  }

  get selection(): Place["selection"] {
    return this.form.where === "selection" ? this.place.selection : undefined;
  }

  /** What the search leaves out that the user may expect in it. */
  get omissions(): string[] {
    return this.form.pattern ? omissionsOf(this.form, this.place) : [];
  }

  /** Takes the editor's selection as the one to search in, and its cursor as the place to search from. */
  startFrom(editor: vscode.TextEditor | undefined, wordStart?: vscode.Position): void {
    this.place.editor = editor;
    this.place.selection = editor && { document: editor.document, range: editor.selection, hasOthers: editor.selections.length > 1 };
    this.goOnFrom(editor && spotOf(editor, wordStart));
  }

  /** Makes the cursor's match the place that typing searches from. */
  keepPlace(): void {
    this.origin = this.cursor.spot;
  }

  /** Puts the cursor at a match that a replacement has moved. The reload of a file says too little about that. */
  resumeAt(spot: Spot): void {
    this.cursor.spot = spot;
    this.origin = spot;
  }

  /** @param anew says to start over even if the form is as it was. */
  setForm(form: Form, anew: boolean): void {
    const old = this.form;
    this.form = form;
    this.list.dismissals.pattern = form.pattern;
    const editor = vscode.window.activeTextEditor;
    // If the editor's selection is only the match that was found, the user's is still the earlier one.
    const isOurs = editor !== undefined && editor === this.place.editor && this.ownSelections.at(-1)?.isEqual(editor.selection);
    if (!anew && form.where !== old.where && isInEditor(form.where) && !isOurs) {
      this.startFrom(editor);
    }
    const isSame = searchKey(form) === searchKey(old);
    if (anew || !isSame) {
      this.restart(isInEditor(form.where) ? "select" : "scroll");
    } else if (form.bestFirst !== old.bestFirst) {
      this.cursor.placeAt(undefined);
      this.onAnswer = "scroll";
      this.results.restart();
    } else if (form.tree !== old.tree) {
      this.relist();
    } else if (JSON.stringify({ ...form, details: false }) !== JSON.stringify({ ...old, details: false })) {
      this.results.refresh();
    }
  }

  /** Searches again, as if the form had just been filled in. */
  restart(onAnswer: "scroll" | "select" = "scroll"): void {
    this.list.collapsed.clear();
    this.list.selected.clear();
    this.cursor.placeAt(isInEditor(this.form.where) ? this.origin : undefined);
    this.unlistedPosition = undefined;
    this.near = vscode.window.activeTextEditor?.document.uri.toString();
    this.onAnswer = onAnswer;
    this.lit = true;
    this.results.restart();
  }

  invalidate(): void {
    if (this.form.pattern) {
      this.results.invalidate(this.display.isVisible());
    }
  }

  /** Resolves once the results are current, and the match that typing leads to is selected. */
  async settled(): Promise<void> {
    await this.results.settled();
    await this.selecting;
  }

  /** Draws the matches in the editors, or takes them away. */
  light(on: boolean): void {
    this.lit = on;
    this.marks.show(on && this.display.isVisible() ? this.request : undefined, this.list.uris);
    this.marks.focus(this.currentMatch);
  }

  /** The match that the cursor is on, if it still is one. */
  get currentMatch(): Spot | undefined {
    const { hit, on, spot } = this.cursor;
    if (on !== "match") {
      return undefined;
    }
    return hit ? { uri: hit.uri, range: toRange(hit.match.range) } : this.unlistedPosition ? spot : undefined;
  }

  /** Lists the answer again, after the user has dismissed or collapsed something. */
  relist(): void {
    this.build();
    this.display.draw("cursor");
  }

  moveTo(row: Item): void {
    this.cursor.moveTo(row);
    this.unlistedPosition = undefined;
    this.list.selected.clear();
    if (row.row < 0) {
      for (let above = row.kind === "match" ? row.group : row.parent; above; above = above.parent) {
        this.list.collapsed.delete(above.key);
      }
      this.build();
    }
    this.display.draw("cursor");
  }

  /** Moves the cursor to the next or the previous match. */
  async advance(backward: boolean): Promise<void> {
    const document = this.selection?.document ?? this.place.editor?.document;
    const { request: search, cursor } = this;
    if (!search || !document || search.scope.uris?.length !== 1 || !isInEditor(this.form.where) || this.results.answer.more === "none") {
      const hit = cursor.neighbor(backward);
      if (hit) {
        this.moveTo(hit);
      }
      return;
    }
    // The list has only the first of this document's matches, so the server is asked.
    const { start, end } = cursor.spot?.range ?? new vscode.Range(0, 0, 0, 0);
    const from = new vscode.Range(start, cursor.on === "match" ? end : start);
    const step = (beyond: vscode.Range): Promise<Neighbor | null> => neighbor(this.server, document, beyond, search.query, backward, this.selection?.range);
    let found = await step(from);
    for (let left = found?.total ?? 0; found && this.list.dismissals.kept(document.uri.toString(), [found]).length === 0; left--) {
      found = left > 1 ? await step(toRange(found.range)) : null;
    }
    if (found && search.query.pattern === this.form.pattern) {
      cursor.spot = { uri: document.uri.toString(), range: toRange(found.range) };
      cursor.on = "match";
      this.unlistedPosition = found.index;
      this.display.draw("cursor");
    }
  }

  /**
   * Selects the cursor's match in its editor. With the focus kept in the panel, it does
   * nothing once the user has gone to the editor: the next key would replace the match.
   */
  async showMatch(focus: "panel" | "editor"): Promise<void> {
    const spot = this.currentMatch;
    if (!spot || (focus === "panel" && !this.display.hasFocus())) {
      return;
    }
    this.ownSelections = [...this.ownSelections.slice(-100), spot.range];
    const { activeTextEditor } = vscode.window;
    if (focus === "panel" && activeTextEditor?.document.uri.toString() === spot.uri && activeTextEditor.document.uri.scheme !== cellScheme) {
      select(activeTextEditor, spot.range);
    } else {
      await reveal(vscode.Uri.parse(spot.uri), spot.range, focus === "panel");
    }
    if (this.lit) {
      this.marks.focus(spot);
    } else {
      this.light(true);
    }
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private build(): void {
    // A tree would undo the order of relevance.
    this.list.build(this.results.answer, this.form.tree && !this.request?.order);
  }

  private goOnFrom(spot: Spot | undefined): void {
    this.origin = spot;
    this.cursor.placeAt(spot);
    this.unlistedPosition = undefined;
  }

  private describe(): Wanted | undefined {
    const { form } = this;
    if (!form.pattern) {
      return undefined;
    }
    const preview = form.previewing ? { replacement: form.replacement, preserveCase: form.preserveCase } : undefined;
    return { search: searchOf(form, this.place, this.near), preview, context: form.context };
  }

  private showAnswer(ended: boolean): void {
    const { onAnswer } = this;
    if (ended) {
      this.onAnswer = undefined;
    }
    this.build();
    if (!ended || onAnswer !== "select" || !this.display.hasFocus() || this.list.hits.length === 0) {
      this.display.draw(onAnswer && "top");
    } else {
      this.selectNext();
    }
    if (ended) {
      this.light(this.lit);
      this.display.answered();
    }
  }

  private selectNext(): void {
    this.selecting = this.advance(false).then(() => this.showMatch("panel")).catch(() => undefined); // the search shows the same error
  }

  private followEdit(event: vscode.TextDocumentChangeEvent): void {
    const { document, contentChanges } = event;
    const isSearched = searchedSchemes.includes(document.uri.scheme) || this.request?.scope.uris?.includes(document.uri.toString());
    if (!isSearched) {
      return;
    }
    this.cursor.followEdit(event);
    if (this.origin?.uri === document.uri.toString()) {
      this.origin = { uri: this.origin.uri, range: trackMatch(this.origin.range, contentChanges) };
    }
    if (this.place.selection?.document === document) {
      this.place.selection.range = trackSelection(this.place.selection.range, contentChanges);
    }
    this.invalidate();
  }

  /** A file that is ignored, or outside the workspace, is searched while it has a tab. */
  private followTabs(): void {
    if (this.form.where === "open" || !this.display.isVisible()) {
      this.invalidate();
    } else if (this.form.pattern && !isInEditor(this.form.where)) {
      this.results.refreshSoon(); // each step through the results opens a tab, and must not wait for a search
    }
  }

  private followEditor(editor: vscode.TextEditor | undefined): void {
    const old = this.place.editor;
    this.place.editor = editor;
    // A notebook's cells have one path, and stepping through them is no new search.
    const isSameFile = editor?.document === old?.document || (editor?.document.uri.scheme === cellScheme && editor.document.uri.path === old?.document.uri.path);
    if (this.form.where === "file" && !isSameFile) {
      this.goOnFrom(editor && spotOf(editor));
      this.onAnswer ??= "scroll";
      this.invalidate();
    }
  }

  /** In one file, steps go on from wherever the user has put the cursor. */
  private followSelection({ textEditor, selections: [selection], kind }: vscode.TextEditorSelectionChangeEvent): void {
    const byUser = kind === vscode.TextEditorSelectionChangeKind.Keyboard || kind === vscode.TextEditorSelectionChangeKind.Mouse;
    if (!selection || textEditor !== this.place.editor || !isInEditor(this.form.where) || this.display.hasFocus()) {
      return;
    }
    if (byUser || !this.ownSelections.some((own) => own.isEqual(selection))) {
      this.goOnFrom(spotOf(textEditor));
      if (this.form.pattern && this.display.isVisible()) {
        this.marks.focus(undefined);
        this.display.draw();
      }
    }
  }
}
