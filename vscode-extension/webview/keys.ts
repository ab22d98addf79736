// The panel's keys. They are handled here, and not as VS Code's key bindings, so
// that each takes effect in order with the text that is typed around it.
import type { Action } from "../src/panel/messages";
import { hasJustReplaced, isMac, post, unfinished } from "./dom";
import type { SearchForm } from "./form";
import { actAndLeave, stayOnShortcut } from "./handOver";
import type { List } from "./list";

/** The keys that are held with Alt, by the names that the command findls.input takes too. */
const altKeys: Record<string, string> = {
  c: "case", w: "word", r: "regex", p: "preserveCase", k: "within", l: "selection", s: "where",
  i: "include", x: "exclude", g: "ignored", h: "replace", y: "typos", u: "loose", n: "condition",
  b: "bestFirst", t: "context",
};

/** The letter or digit of a key in the user's layout. With ⌥ on macOS, or in another script, only keyCode tells it. */
function letterOf(event: KeyboardEvent): string {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- VS Code's own key bindings go by it too
  const letter = /^[a-z]$/i.test(event.key) ? event.key : String.fromCharCode(event.keyCode);
  return /^[a-z\d]$/i.test(letter) && !/^F\d/.test(event.key) && !event.code.startsWith("Numpad") ? letter.toLowerCase() : "";
}

/** Whether just Ctrl is held, or on macOS just ⌘, apart from Shift. */
function hasCommandKey({ ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return !altKey && metaKey === isMac && ctrlKey !== isMac;
}

/** Whether a key is the extension's Alt+Q, which is ⌃⌥Q on macOS, or VS Code's Ctrl+K. */
function startsChord(event: KeyboardEvent): boolean {
  const letter = event.shiftKey ? "" : letterOf(event);
  return (letter === "q" && event.altKey && event.ctrlKey === isMac && !event.metaKey) || (letter === "k" && hasCommandKey(event));
}

const listKeys: Record<string, Action> = {
  ArrowUp: "up", ArrowDown: "down", PageUp: "pageUp", PageDown: "pageDown", Home: "home", End: "end",
  ArrowLeft: "left", ArrowRight: "right", " ": "select", Delete: "dismiss",
};

const act = (action: Action) => (): void => post({ type: "action", action });

export class Keys {
  history: string[] = [];
  /** The place in the history that the pattern is from, and what was typed before going there. */
  private recalled = { at: -1, typed: "" };
  private inChord = false;

  readonly named: Record<string, () => void>;

  /** @param expectShortcut is called at a key that may be one of the extension's shortcuts. */
  constructor(private readonly form: SearchForm, private readonly list: List, private readonly expectShortcut: () => void) {
    this.named = {
      case: () => form.flip("matchCase"),
      word: () => form.flip("wholeWord"),
      regex: () => form.flip("regex"),
      preserveCase: () => form.flip("preserveCase"),
      ignored: () => form.flip("ignored"),
      typos: () => form.flip("typos"),
      loose: () => form.flip("loose"),
      bestFirst: () => form.flip("bestFirst"),
      context: () => form.flip("context"),
      within: () => form.cycleWithin(),
      where: () => form.cycleWhere(),
      selection: () => form.change({ where: form.values.where === "selection" ? "file" : "selection" }),
      include: () => form.focus("include"),
      exclude: () => form.focus("exclude"),
      replace: () => form.focus("replacement"),
      condition: () => form.addCondition(),
      tree: () => form.flip("tree"),
      older: () => this.recall(1),
      newer: () => this.recall(-1),
      leave: act("leave"),
      next: act("next"),
      previous: act("previous"),
      all: () => actAndLeave("all"),
    };
    document.addEventListener("keydown", (event) => this.onKey(event));
    // VS Code does not see the letter of a toggle, so it would take Alt as pressed alone, and focus its menu bar.
    for (const type of ["keydown", "keyup"] as const) {
      document.addEventListener(type, (event) => event.key === "Alt" && event.stopPropagation());
    }
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing || ["Alt", "Control", "Meta", "Shift"].includes(event.key)) {
      return;
    }
    if (event.key === "Escape" && !this.inChord) {
      this.leave(event);
      return;
    }
    // The second key of a chord is for VS Code, and must not be typed as well.
    const endsChord = this.inChord;
    this.inChord = !endsChord && startsChord(event);
    if (!endsChord && !this.inChord && this.handle(event)) {
      event.preventDefault();
      event.stopPropagation(); // or VS Code would get the key too
      return;
    }
    if (endsChord || this.inChord) {
      event.preventDefault();
    }
    if (endsChord ? /^[fwro]$/.test(letterOf(event)) : /^[fh]$/.test(letterOf(event)) && (isMac ? event.metaKey : hasCommandKey(event))) {
      this.expectShortcut();
    }
    stayOnShortcut(event);
  }

  /** Does what one of the panel's own keys does, and reports whether the key is one. */
  handle(event: KeyboardEvent): boolean {
    const run = this.anywhere(event) ?? (this.isInList ? this.inList(event) : this.inField(event));
    run?.();
    return run !== undefined;
  }

  private get isInList(): boolean {
    return document.activeElement === this.list.element;
  }

  private leave(event: KeyboardEvent): void {
    if (unfinished() > 0) {
      event.stopPropagation(); // the match has to be selected first
    }
    (document.activeElement as HTMLElement | null)?.blur(); // keys that are meant for the editor must not change the search
    actAndLeave("leave");
  }

  private anywhere(event: KeyboardEvent): (() => void) | undefined {
    const { key, altKey, shiftKey } = event;
    const letter = letterOf(event);
    const command = isMac ? event.metaKey : event.ctrlKey;
    const isAltLetter = altKey && !shiftKey && !event.ctrlKey && event.metaKey === isMac;
    switch (true) {
      case key === "Enter" && altKey:
        return command ? act("replaceAll") : this.named.all;
      case letter === "z" && command && !shiftKey && !altKey && hasJustReplaced():
        return act("undo");
      case key === "F3" || (key === "F4" && !altKey && !command):
        return shiftKey ? this.named.previous : this.named.next;
      case letter === "1" && command && shiftKey:
        return act(this.isInList ? "replaceRow" : "replaceAndGoOn");
      case key === "ArrowDown" && command && !this.isInList:
        return () => {
          this.list.element.focus();
          act("down")();
        };
      case key === "ArrowUp" && command:
        return () => this.form.focus("pattern");
      case altKey && (key === "ArrowUp" || key === "ArrowDown"):
        return key === "ArrowUp" ? this.named.older : this.named.newer;
      case isAltLetter:
        return this.named[altKeys[letter] ?? ""];
    }
    return undefined;
  }

  private inList(event: KeyboardEvent): (() => void) | undefined {
    if (event.ctrlKey || event.metaKey) {
      const action = ({ c: "copy", a: "selectAllRows" } as Partial<Record<string, Action>>)[letterOf(event)] ?? (event.key === "Backspace" ? "dismiss" : undefined);
      return action && act(action);
    }
    if (event.key === "Enter") {
      return () => actAndLeave("open");
    }
    if (event.shiftKey && (event.key === "ArrowUp" || event.key === "ArrowDown")) {
      return act(event.key === "ArrowUp" ? "extendUp" : "extendDown");
    }
    const action = listKeys[event.key];
    return action && act(action);
  }

  private inField(event: KeyboardEvent): (() => void) | undefined {
    const [{ key, shiftKey, ctrlKey, metaKey }, target] = [event, document.activeElement];
    if (!(target instanceof HTMLTextAreaElement || (target instanceof HTMLInputElement && target.type === "text"))) {
      return undefined;
    }
    const { pattern, replacement } = this.form;
    if (letterOf(event) === "a" && hasCommandKey(event) && !shiftKey) {
      return () => target.select(); // VS Code would select later, and take in the keys that follow
    }
    if (key === "Enter" && (ctrlKey || metaKey)) {
      return () => this.addLine(target);
    }
    if (key === "Enter") {
      return act(shiftKey ? "previous" : target === replacement ? "replaceAndGoOn" : "next");
    }
    // Tab passes over the toggles, which Shift+Tab still reaches, and selects the text as it does in any input.
    if (key === "Tab" && !ctrlKey && !shiftKey && target === pattern) {
      return () => this.form.focus("replacement");
    }
    if (target !== pattern || shiftKey) {
      return undefined;
    }
    // As in VS Code's own inputs, the arrows go through the history from the first and the last line.
    if (key === "ArrowUp" && !pattern.value.slice(0, pattern.selectionStart).includes("\n")) {
      return this.named.older;
    }
    return key === "ArrowDown" && !pattern.value.slice(pattern.selectionEnd).includes("\n") ? this.named.newer : undefined;
  }

  private addLine(field: HTMLTextAreaElement | HTMLInputElement): void {
    if (field instanceof HTMLTextAreaElement) {
      field.setRangeText("\n", field.selectionStart, field.selectionEnd, "end");
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }

  private recall(by: number): void {
    const { pattern } = this.form.values;
    if (pattern !== this.history[this.recalled.at]) {
      this.recalled = { at: pattern === this.history[0] ? 0 : -1, typed: pattern };
    }
    this.recalled.at = Math.max(-1, Math.min(this.history.length - 1, this.recalled.at + by));
    this.form.change({ pattern: this.history[this.recalled.at] ?? this.recalled.typed });
  }
}
