import { setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import type { Location, Search } from "../common/protocol";
import { messageOf, withoutIcons, withoutLinks } from "../common/text";
import { ReplacePreview } from "../edits/preview";
import { Replacer } from "../edits/replacing";
import type { Server } from "../server/server";
import * as actions from "./actions";
import { ActiveSearch } from "./activeSearch";
import { selectMatches } from "./documentSteps";
import { type Action, type Form, type Message, type Mode, modeOf, type OpenRequest, type ToExtension, type Where } from "./messages";
import type { Hit, Item } from "./resultList";
import { asPattern, seedOf } from "./searchForm";
import { restoreSideBar, type SideBarState } from "./sideBar";
import { messagesOf, noticesOf, offersOf, summaryOf } from "./statusText";
import { StoredState } from "./storedState";
import { WebviewChannel } from "./webviewChannel";

// Escape waits this long for the steps before it, and then leaves without them.
const leavePatience = 500;
// An arrow key that is held down must not open each file on the way.
const previewDelay = 80;
// A pattern that has stood this long has had its results read, and goes into the history.
const readingTime = 2000;

/** Who opens a search's results for editing, and hears of each change to the form. */
export interface Tools {
  edit(search: Search, only?: Location[]): Promise<unknown>;
  searched(form: Form): void;
}

/** The search panel: it joins the page to the search that it shows, and runs the user's actions in order. */
export class Panel implements vscode.Disposable {
  readonly searches: Record<Mode, ActiveSearch>;

  private mode: Mode = "workspace";
  private readonly channel: WebviewChannel;
  private readonly stored: StoredState;
  private readonly replacer: Replacer;
  private readonly preview: ReplacePreview;
  private queue: Promise<void> = Promise.resolve();
  private pendingReplacements = 0;
  private shownRows = { first: 0, count: 100 };
  /** How the last action went. It is shown until the form changes. */
  private outcome?: Message;
  /** How many replacements there were to undo when the form last changed. The panel's Undo reaches only the later ones. */
  private undoFloor = 0;
  /** What a find in the editor has taken the place of, and Escape gives back. */
  private displaced?: SideBarState | "workspace search";
  private previewTimer?: NodeJS.Timeout;
  private historyTimer?: NodeJS.Timeout;
  private contextKeys = "";

  constructor(context: vscode.ExtensionContext, private readonly server: Server, private readonly tools: Tools) {
    this.stored = new StoredState(context.workspaceState);
    this.replacer = new Replacer(server);
    this.preview = new ReplacePreview(this.replacer, () => (this.searches.workspace.form.previewing ? actions.jobOf(this.searches.workspace) : undefined));
    const searchIn = (mode: Mode): ActiveSearch => new ActiveSearch(server, mode, {
      isVisible: () => this.mode === mode && this.channel.visible,
      hasFocus: () => this.mode === mode && this.channel.focused,
      draw: (scrollTo) => this.mode === mode && this.draw(scrollTo),
      answered: () => this.preview.refresh([...this.searches.workspace.list.uris]),
    });
    this.searches = { editor: searchIn("editor"), workspace: searchIn("workspace") };
    this.channel = new WebviewChannel(context, (message) => this.receive(message), () => this.followVisibility());
  }

  /** The search that the page shows. */
  get search(): ActiveSearch {
    return this.searches[this.mode];
  }

  isVisible(): boolean {
    return this.channel.visible;
  }

  hasFocus(): boolean {
    return this.channel.focused;
  }

  /**
   * Opens the panel on a search that starts from the active editor.
   * @param sideBar is what the side bar showed when the key was pressed, if that is known.
   */
  open(place: Partial<Form> & { where: Where }, wantsReplacement: boolean, sideBar?: SideBarState): Promise<void> {
    const mode = modeOf(place.where);
    if (this.channel.hasSeenShortcut && this.search.form.pattern && (mode === this.mode || (wantsReplacement && mode === "editor"))) { // the key is for the search in the form
      const patch = wantsReplacement ? { previewing: true } : {};
      return this.request({ mode: this.mode, patch: place.where === "folder" ? place : patch, field: wantsReplacement ? "replacement" : "pattern" });
    }
    if (mode === "editor") {
      this.displaced = sideBar ?? (this.mode === "workspace" && this.searches.workspace.form.pattern ? "workspace search" : this.displaced);
    } else {
      this.displaced = undefined;
    }
    const [editor, search] = [vscode.window.activeTextEditor, this.searches[mode]];
    const patch: Partial<Form> = { ...place, previewing: wantsReplacement };
    // The selection may be just the match that the panel has selected. Its text is no better a pattern.
    const isOurs = editor !== undefined && search.currentMatch?.range.isEqual(editor.selection) === true;
    const seed = isOurs ? "" : asPattern(seedOf(editor), search.form.regex);
    if (isOurs && place.where === "file" && search.form.where === "selection") {
      patch.where = "selection";
    } else {
      const word = editor?.selection.isEmpty ? editor.document.getWordRangeAtPosition(editor.selection.active) : undefined;
      search.startFrom(editor, word?.start);
    }
    const hasPattern = editor !== undefined && editor.selection.isSingleLine && !editor.selection.isEmpty;
    return this.request({ mode, patch: seed ? { ...patch, pattern: seed, typos: false, loose: false } : patch, field: wantsReplacement && hasPattern ? "replacement" : "pattern" });
  }

  /** Lists a word across the workspace, whatever the form's options were. The next search gets those back. */
  listWord(word: string): Promise<void> {
    const options: Partial<Form> = { matchCase: true, wholeWord: true, regex: false, typos: false, loose: false, within: "", include: "", exclude: "", conditions: [] };
    return this.request({ mode: "workspace", patch: { ...options, pattern: word, previewing: false, where: "workspace" }, field: "pattern", isTemporary: true });
  }

  /** Empties the form, and leaves the panel as it is. */
  clear(): Promise<void> {
    this.search.list.dismissals.clear();
    return this.request({ mode: this.mode, patch: { pattern: "", replacement: "", conditions: [] } });
  }

  async pickFromHistory(): Promise<void> {
    const items = this.stored.history.map((pattern) => ({ label: withoutIcons(pattern.replace(/\r?\n/g, "⏎")), pattern }));
    const choice = await vscode.window.showQuickPick(items, { title: "Search History", placeHolder: items.length > 0 ? undefined : "Nothing has been searched for in this workspace" });
    if (choice) {
      await this.request({ mode: this.mode, patch: { pattern: choice.pattern }, field: "pattern" });
    }
  }

  /** Takes the latest replacement back. */
  async undo(): Promise<void> {
    const report = await this.replacer.undo();
    this.undoFloor = Math.min(this.undoFloor, this.replacer.undoDepth);
    this.search.invalidate();
    this.report(report, "Undo the one before");
    if (!this.isVisible()) {
      void vscode.window.showInformationMessage(withoutLinks(report));
    }
  }

  /** Does what a key does in the panel. */
  pressKey(name: string): void {
    this.channel.post({ type: "key", name });
  }

  /** Runs a task after the earlier ones, once the results are current. So every key of a quick run counts. */
  inTurn(task: () => unknown): Promise<void> {
    this.queue = this.queue.then(async () => {
      try {
        await this.search.settled();
        await task();
      } catch (error) {
        this.outcome = { severity: "error", text: messageOf(error) };
        this.draw();
      }
    });
    return this.queue;
  }

  /** Runs an action on a row, or by default on the cursor's. */
  act(action: Action, rowId?: string): Promise<void> {
    clearTimeout(this.previewTimer);
    this.remember();
    if (action === "leave") {
      return this.leave();
    }
    const replaces = Number(action.startsWith("replace"));
    this.pendingReplacements += replaces;
    return this.inTurn(() => this.perform(action, rowId ? this.search.list.find(rowId) : this.search.cursor.row))
      .finally(() => (this.pendingReplacements -= replaces));
  }

  dispose(): void {
    clearTimeout(this.previewTimer);
    clearTimeout(this.historyTimer);
    vscode.Disposable.from(this.channel, this.preview, ...Object.values(this.searches)).dispose();
  }

  private request(request: Omit<OpenRequest, "type">): Promise<void> {
    return this.channel.open({ type: "open", ...request });
  }

  private draw(scrollTo?: "top" | "cursor"): void {
    const { form, results, list, cursor, unlistedPosition, omissions } = this.search;
    this.setContextKeys();
    const { row, hit } = cursor;
    const reveal = scrollTo === "top" ? 0 : scrollTo && row?.row;
    const { count } = this.shownRows;
    if (reveal !== undefined && (reveal < this.shownRows.first || reveal >= this.shownRows.first + count)) {
      this.shownRows.first = Math.max(0, reveal - Math.floor(count / 2));
    }
    const { first } = this.shownRows;
    const position = unlistedPosition ?? (hit && cursor.on === "match" ? hit.index + 1 : undefined);
    this.channel.post({
      type: "state",
      state: {
        summary: summaryOf(form, results, list, position),
        busy: results.busy,
        messages: [...(this.outcome ? [this.outcome] : []), ...messagesOf(form, results, list, this.outcome === undefined)],
        notices: [...noticesOf(results), ...omissions],
        offers: this.outcome ? [] : offersOf(form, results),
        rowCount: list.rows.length,
        first,
        rows: list.rows.slice(first, first + count).map((each, i) => list.view(each, first + i)),
        fileAtFirst: list.fileAt(first),
        cursor: row?.row ?? -1,
        reveal,
      },
    });
  }

  private receive(message: ToExtension): void {
    switch (message.type) {
      case "ready": // the page is new, also after the view was moved
        this.channel.post({ type: "history", patterns: this.stored.history });
        this.channel.post({ type: "restore", forms: this.stored.forms, mode: this.mode });
        break;
      case "form":
        this.stored.keep({ ...message.form, ...message.putAside });
        if (this.pendingReplacements > 0) { // they were asked for with the form as it was
          this.queue = this.queue.then(() => this.takeForm(message.form, message.anew));
        } else {
          this.takeForm(message.form, message.anew);
        }
        this.acknowledge();
        break;
      case "focus":
        if (message.focused) {
          this.search.light(true);
        } else {
          this.remember();
        }
        this.setContextKeys();
        break;
      case "scroll":
        this.shownRows = { first: message.first, count: message.count };
        this.draw();
        break;
      case "action":
        void this.act(message.action, message.row);
        this.acknowledge();
    }
  }

  private acknowledge(): void {
    void this.queue.then(() => this.search.settled()).catch(() => undefined).then(() => this.channel.post({ type: "finished" }));
  }

  private takeForm(form: Form, anew: boolean): void {
    const before = this.search;
    const withoutLooks = (each: Form): string => JSON.stringify({ ...each, previewing: false, details: false, tree: false });
    if (anew || withoutLooks(form) !== withoutLooks(before.form)) {
      this.outcome = undefined;
      this.undoFloor = this.replacer.undoDepth;
    }
    this.mode = modeOf(form.where);
    this.search.setForm(form, anew);
    if (this.search !== before) {
      before.light(false);
      this.displaced = this.mode === "editor" ? this.displaced : undefined;
      this.draw("cursor");
    }
    clearTimeout(this.historyTimer);
    this.historyTimer = setTimeout(() => this.remember(), readingTime);
    this.tools.searched(form);
  }

  private async perform(action: Exclude<Action, "leave">, row: Item | undefined): Promise<unknown> {
    const { search } = this;
    const { request, list, cursor } = search;
    if (action.startsWith("replace")) {
      return this.replace(action, row);
    }
    switch (action) {
      case "next":
      case "previous":
        return actions.step(search, action === "previous", "panel");
      case "select":
      case "open":
        return row?.kind === "match" ? this.goTo(row, action === "open") : row && actions.toggleCollapsed(search, row);
      case "extendUp":
      case "extendDown":
        return actions.extendSelection(search, cursor.rowAfter(action === "extendUp" ? "up" : "down"));
      case "extendTo":
        return actions.extendSelection(search, row);
      case "toggleSelected":
        return row && actions.toggleSelected(search, row);
      case "selectAllRows":
        return row && actions.select(search, list.between(0, list.rows.length), row);
      case "dismiss":
        return row && actions.dismiss(search, list.selectionWith(row));
      case "restoreDismissed":
        return actions.restoreDismissed(search);
      case "copy":
        return row && actions.copy(list.selectionWith(row));
      case "undo":
        return this.replacer.undoDepth > this.undoFloor && this.undo();
      case "all":
        return request && (this.mode === "editor" ? this.selectAll(request) : this.edit(request));
      case "edit":
        return request && this.edit(request);
      default:
        actions.move(search, action as Parameters<typeof actions.move>[1]);
        this.previewTimer = setTimeout(() => void this.inTurn(() => this.showRow()), previewDelay);
        return undefined;
    }
  }

  private async replace(action: Action, row: Item | undefined): Promise<void> {
    const { search, replacer } = this;
    const rows = action === "replaceRow" && row ? search.list.selectionWith(row) : undefined;
    if (!search.form.previewing) { // no text is written that the rows have not shown
      this.pressKey("replace");
    } else if (action === "replaceAndGoOn" || (rows?.length === 1 && row?.kind === "match")) {
      if (rows && row) {
        search.moveTo(row);
      }
      this.report(await actions.replaceAndGoOn(replacer, search));
    } else if (action === "replaceAll" || rows) {
      const hadFocus = this.hasFocus();
      this.report(await actions.replaceMany(replacer, search, rows));
      if (hadFocus && this.isVisible()) { // a dialog does not give the focus back to a webview
        await this.channel.takeFocus();
      }
    }
  }

  /** Shows the cursor's match in its file or, if it has a replacement, in a diff. */
  private showRow(): Promise<void> {
    const { currentMatch, form } = this.search;
    const hasDiff = currentMatch?.uri.startsWith("file:") && this.mode === "workspace" && form.previewing && this.hasFocus();
    return currentMatch && hasDiff ? this.preview.show(currentMatch) : this.search.showMatch("panel");
  }

  private async goTo(hit: Hit, leaves: boolean): Promise<void> {
    this.search.moveTo(hit);
    this.search.keepPlace();
    await (leaves ? this.search.showMatch("panel") : this.showRow());
    if (leaves) {
      this.channel.handOver();
    }
  }

  private edit(request: Search): Promise<unknown> {
    const { hits, dismissed } = this.search.list;
    if (dismissed.count === 0) {
      return this.tools.edit(request);
    }
    if (this.search.results.answer.more !== "none") {
      throw new Error("There are too many results to edit without the dismissed ones. Narrow the search.");
    }
    return this.tools.edit(request, hits.map(({ uri, match: { range } }) => ({ uri, range })));
  }

  private async selectAll({ query, scope }: Search): Promise<void> {
    const { selection, list } = this.search;
    let editor = vscode.window.activeTextEditor;
    if (selection && selection.document !== editor?.document) {
      editor = await vscode.window.showTextDocument(selection.document, { preserveFocus: true });
    }
    if (!editor) {
      return;
    }
    await selectMatches(this.server, editor, query, selection?.range, list.dismissals);
    if ((scope.uris?.length ?? 0) > 1) {
      this.report("Only the matches in the active cell are selected.");
    }
    this.search.light(false);
    this.channel.handOver();
  }

  private report(text: string | undefined, label = "Undo"): void {
    const button = this.replacer.undoDepth > this.undoFloor ? { label, action: "undo" as const } : undefined;
    this.outcome = text === undefined ? undefined : { severity: "info", text, button };
    this.draw();
  }

  private async leave(): Promise<void> {
    const { displaced } = this;
    this.displaced = undefined;
    this.setContextKeys();
    await Promise.race([this.inTurn(() => undefined), delay(leavePatience)]);
    this.search.light(false);
    this.channel.handOver();
    if (displaced === "workspace search") {
      this.channel.post({ type: "switch", mode: "workspace" });
    } else if (displaced) {
      await restoreSideBar(displaced);
    }
  }

  private remember(): void {
    const { pattern } = this.search.form;
    if (pattern && pattern !== this.stored.history[0]) {
      this.stored.addToHistory(pattern);
      this.channel.post({ type: "history", patterns: this.stored.history });
    }
  }

  private followVisibility(): void {
    if (this.channel.visible) {
      void this.search.settled();
    } else {
      this.displaced = undefined;
      this.search.light(false);
    }
    this.setContextKeys();
  }

  /** VS Code's focusedView is not set for a webview. findls.panelFocused comes late, so its bindings also rule out other places. */
  private setContextKeys(): void {
    const keys = {
      "findls.hasResults": this.search.form.pattern !== "",
      "findls.panelVisible": this.channel.visible,
      "findls.panelFocused": this.channel.focused,
      "findls.isWorkspaceSearch": this.mode === "workspace",
      "findls.canGiveBack": this.displaced !== undefined,
      "findls.isTree": this.search.form.tree,
    };
    if (JSON.stringify(keys) !== this.contextKeys) {
      this.contextKeys = JSON.stringify(keys);
      Object.entries(keys).forEach(([name, value]) => void vscode.commands.executeCommand("setContext", name, value));
    }
  }
}
