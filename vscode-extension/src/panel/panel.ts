import { setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import { copy, dismiss, move, replaceAndGoOn, replaceMany, restoreDismissed, step, toggleCollapsed } from "./actions";
import { selectMatches } from "./documentSteps";
import { Replacer } from "../edits/replacing";
import { History } from "./history";
import { type Action, type Form, isInEditor, type Message, type ShowMessage, type ToExtension } from "./messages";
import { messagesOf, offersOf, summaryOf } from "./statusText";
import { WebviewChannel } from "./webviewChannel";
import type { Location, Search } from "../common/protocol";
import type { Group, Hit } from "./resultList";
import { asPattern, seedOf } from "./searchForm";
import type { Server } from "../server/server";
import { type Display, Session } from "./session";
import { messageOf, withoutLinks } from "../common/text";

// Escape waits this long for the steps before it, and then leaves without them.
const leavePatience = 500;
// An arrow key that is held down must not open each file on the way.
const previewDelay = 80;

/** Who opens a search's results for editing, and hears of each change to the form. */
export interface Tools {
  edit(search: Search, only?: Location[]): Promise<unknown>;
  searched(form: Form): void;
}

/** The search panel: it joins the webview to a session, and runs the user's actions in order. */
export class Panel implements Display, vscode.Disposable {
  readonly session: Session;

  private readonly view: WebviewChannel;
  private readonly history: History;
  private queue: Promise<void> = Promise.resolve();
  private pendingReplacements = 0;
  private shownRows = { first: 0, count: 100 };
  /** How the last action went. It is shown until the form changes. */
  private outcome?: Message;
  private readonly replacer: Replacer;
  /** How many replacements there were to undo when the form last changed. The panel's Undo reaches only the later ones. */
  private undoFloor = 0;
  private previewTimer?: NodeJS.Timeout;
  /** A command has changed the form, and the page has not said so yet. */
  private isOpening = false;
  private contextKeys = "";
  /** The options that a list of occurrences has put aside. The next search gets them back. */
  private putAside?: Partial<Form>;

  constructor(context: vscode.ExtensionContext, private readonly server: Server, private readonly tools: Tools) {
    this.history = new History(context.workspaceState);
    this.replacer = new Replacer(server);
    this.session = new Session(server, this);
    this.view = new WebviewChannel(context, (message) => this.receive(message), () => this.followVisibility());
  }

  isVisible(): boolean {
    return this.view.visible;
  }

  hasFocus(): boolean {
    return this.view.focused;
  }

  /** Opens the panel on a search that starts from the active editor. */
  async open(place: Partial<Form>, wantsReplacement = false): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const { session } = this;
    const patch = { ...this.putAside, ...place, previewing: wantsReplacement };
    this.putAside = undefined;
    // The selection may be just the match that the panel has selected. Its text is no better a pattern.
    const isOurs = editor !== undefined && session.currentMatch?.range.isEqual(editor.selection) === true;
    const seed = isOurs ? "" : asPattern(seedOf(editor), patch.regex ?? session.form.regex);
    if (isOurs && patch.where === "file" && session.form.where === "selection") {
      patch.where = "selection";
    } else {
      const word = editor?.selection.isEmpty ? editor.document.getWordRangeAtPosition(editor.selection.active) : undefined;
      session.startFrom(editor, word?.start);
    }
    const hasPattern = editor !== undefined && editor.selection.isSingleLine && !editor.selection.isEmpty;
    const field = wantsReplacement && hasPattern ? "replacement" : "pattern";
    await this.show({ type: "show", patch: seed ? { ...patch, typos: false, loose: false } : patch, seed: seed || undefined, field });
  }

  /** Lists a word across the workspace, whatever the form's options were. */
  async listWord(word: string): Promise<void> {
    const options = {
      matchCase: true, wholeWord: true, regex: false, typos: false, loose: false, within: "", include: "", exclude: "", conditions: [],
    } satisfies Partial<Form>;
    this.putAside ??= Object.fromEntries(Object.entries(this.session.form).filter(([name]) => name in options));
    await this.show({ type: "show", patch: { ...options, pattern: word, replacement: "", where: "workspace" }, field: "pattern" });
  }

  /** Empties the form, and leaves the panel as it is. */
  clear(): void {
    const patch = { pattern: "", replacement: "", previewing: false, conditions: [] };
    this.session.list.dismissals.clear();
    this.view.post({ type: "show", patch });
    this.setForm({ ...this.session.form, ...patch }, true);
  }

  /** Takes the latest replacement back. */
  async undo(): Promise<void> {
    const report = await this.replacer.undo();
    this.undoFloor = Math.min(this.undoFloor, this.replacer.undoDepth);
    this.session.invalidate();
    this.report(report);
    if (!this.isVisible()) {
      void vscode.window.showInformationMessage(withoutLinks(report));
    }
  }

  /** Does what a key does in the panel. */
  pressKey(name: string): void {
    this.view.post({ type: "key", name });
  }

  /** Runs a task after the earlier ones, once the results are current. So every key of a quick run counts. */
  inTurn(task: () => unknown): Promise<void> {
    this.queue = this.queue.then(async () => {
      try {
        await this.session.settled();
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
    if (replaces && this.isOpening) { // the keys so far may have gone into the wrong field
      return this.inTurn(() => this.report("Nothing was replaced, as the panel was still opening."));
    }
    this.pendingReplacements += replaces;
    return this.inTurn(() => this.perform(action, rowId ? this.session.list.find(rowId) : this.session.cursor.row))
      .finally(() => (this.pendingReplacements -= replaces));
  }

  draw(scrollTo?: "top" | "cursor"): void {
    const { form, results, list, cursor, unlistedPosition } = this.session;
    this.setContextKeys();
    const { row, hit } = cursor;
    const reveal = scrollTo === "top" ? 0 : scrollTo && row?.row;
    const { count } = this.shownRows;
    if (reveal !== undefined && (reveal < this.shownRows.first || reveal >= this.shownRows.first + count)) {
      this.shownRows.first = Math.max(0, reveal - Math.floor(count / 2));
    }
    const { first } = this.shownRows;
    const position = unlistedPosition ?? (hit && cursor.on === "match" ? hit.index + 1 : undefined);
    this.view.post({
      type: "state",
      state: {
        summary: summaryOf(form, results, list, position),
        busy: results.busy,
        messages: [...(this.outcome ? [this.outcome] : []), ...messagesOf(results, list), ...this.session.omissions.map((text) => ({ severity: "info" as const, text }))],
        offers: this.outcome ? [] : offersOf(form, results),
        rowCount: list.rows.length,
        first,
        rows: list.rows.slice(first, first + count).map((each) => list.view(each)),
        cursor: row?.row ?? -1,
        reveal,
      },
    });
  }

  dispose(): void {
    clearTimeout(this.previewTimer);
    this.view.dispose();
    this.session.dispose();
  }

  private async show(message: ShowMessage): Promise<void> {
    this.isOpening = true;
    this.view.post(message);
    await this.view.focus();
  }

  private receive(message: ToExtension): void {
    switch (message.type) {
      case "ready": // the page is new, also after the view was moved
        this.view.post({ type: "history", patterns: this.history.patterns });
        if (this.session.form.pattern) {
          this.view.post({ type: "show", patch: this.session.form });
        }
        break;
      case "form":
        if (this.pendingReplacements > 0) { // they were asked for with the form as it was
          this.queue = this.queue.then(() => this.setForm(message.form, message.anew));
        } else {
          this.setForm(message.form, message.anew);
        }
        this.isOpening &&= !message.anew;
        this.acknowledge();
        break;
      case "focus":
        if (message.focused) {
          this.session.gainFocus();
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
    void this.queue.then(() => this.session.settled()).catch(() => undefined).then(() => this.view.post({ type: "finished" }));
  }

  private setForm(form: Form, anew: boolean): void {
    if (anew || JSON.stringify({ ...form, previewing: false }) !== JSON.stringify({ ...this.session.form, previewing: false })) {
      this.outcome = undefined;
      this.undoFloor = this.replacer.undoDepth;
    }
    this.session.setForm(form, anew);
    this.tools.searched(form);
  }

  private async perform(action: Exclude<Action, "leave">, row: Group | Hit | undefined): Promise<unknown> {
    const { session, replacer } = this;
    const { search } = session;
    if (action.startsWith("replace") && !session.form.previewing) { // no text is written that the rows have not shown
      this.pressKey("replace");
      return;
    }
    switch (action) {
      case "next":
      case "previous":
        return step(session, action === "previous", "panel");
      case "select":
      case "open":
        if (row?.kind === "file") {
          toggleCollapsed(session, row);
          return;
        }
        return row && this.goTo(row, action === "open");
      case "dismiss":
        return row && dismiss(session, row);
      case "restoreDismissed":
        restoreDismissed(session);
        return;
      case "copy":
        return row && copy([row]);
      case "replaceAndGoOn":
        this.report(await replaceAndGoOn(replacer, session));
        return;
      case "replaceRow":
        if (row?.kind === "match") {
          session.moveTo(row);
          this.report(await replaceAndGoOn(replacer, session));
        } else if (row) {
          this.report(await replaceMany(replacer, session, row.uri));
        }
        return;
      case "replaceAll": {
        const hadFocus = this.hasFocus();
        this.report(await replaceMany(replacer, session));
        return hadFocus && this.view.refocus(); // a dialog does not give the focus back to a webview
      }
      case "undo":
        return replacer.undoDepth > this.undoFloor && this.undo();
      case "all":
        return search && (isInEditor(session.form.where) ? this.selectAll(search) : this.edit(search));
      case "edit":
        return search && this.edit(search);
      default:
        move(session, action);
        clearTimeout(this.previewTimer);
        this.previewTimer = setTimeout(() => void this.inTurn(() => session.showMatch("panel")), previewDelay);
        return undefined;
    }
  }

  private async goTo(hit: Hit, leaves: boolean): Promise<void> {
    this.session.moveTo(hit);
    this.session.keepPlace();
    await this.session.showMatch("panel");
    if (leaves) {
      this.view.handOver();
    }
  }

  private edit(search: Search): Promise<unknown> {
    const { hits, dismissed } = this.session.list;
    if (dismissed.count === 0) {
      return this.tools.edit(search);
    }
    if (this.session.results.answer.more !== "none") {
      throw new Error("There are too many results to edit without the dismissed ones. Narrow the search.");
    }
    return this.tools.edit(search, hits.map(({ uri, match: { range } }) => ({ uri, range })));
  }

  private async selectAll({ query, scope }: Search): Promise<void> {
    const { selection, list } = this.session;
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
    this.session.light(false);
    this.view.handOver();
  }

  private report(text: string | undefined): void {
    const button = this.replacer.undoDepth > this.undoFloor ? { label: "Undo", action: "undo" as const } : undefined;
    this.outcome = text === undefined ? undefined : { severity: "info", text, button };
    this.draw();
  }

  private async leave(): Promise<void> {
    const earlier = this.inTurn(() => undefined);
    await Promise.race([earlier, delay(leavePatience)]);
    this.session.light(false);
    this.view.handOver();
  }

  private remember(): void {
    const { pattern } = this.session.form;
    if (pattern && pattern !== this.history.patterns[0]) {
      this.history.add(pattern);
      this.view.post({ type: "history", patterns: this.history.patterns });
    }
  }

  private followVisibility(): void {
    this.setContextKeys();
    if (this.view.visible) {
      void this.session.settled();
    } else {
      this.session.light(false);
    }
  }

  /** VS Code's focusedView is not set for a webview. findls.panelFocused comes late, so its bindings also rule out other places. */
  private setContextKeys(): void {
    const { visible, focused } = this.view;
    const keys = { "findls.hasResults": this.session.form.pattern !== "", "findls.panelVisible": visible, "findls.panelFocused": focused };
    if (JSON.stringify(keys) !== this.contextKeys) {
      this.contextKeys = JSON.stringify(keys);
      Object.entries(keys).forEach(([name, value]) => void vscode.commands.executeCommand("setContext", name, value));
    }
  }
}
