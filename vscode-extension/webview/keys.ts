// The panel's keys. They are handled here, and not as VS Code's key bindings, so
// that each takes effect in order with the text that is typed around it.
import type { Action } from "../src/panel/messages";
import { hasJustReplaced, isMac, post, unfinished } from "./dom";
import type { SearchForm } from "./form";
import { actAndLeave, stayOnShortcut } from "./handOver";
import type { List } from "./list";

/** The keys that are held with Alt, by the names that the command findls.input takes too. */
const altKeys: Record<string, string> = {
  KeyC: "case", KeyW: "word", KeyR: "regex", KeyP: "preserveCase", KeyK: "within", KeyL: "selection", KeyS: "where",
  KeyI: "include", KeyX: "exclude", KeyG: "ignored", KeyH: "replace", KeyY: "typos", KeyU: "loose", KeyN: "condition",
  KeyB: "bestFirst", KeyT: "context",
};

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

  constructor(private readonly form: SearchForm, private readonly list: List) {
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
      include: () => form.focusGlobs("include"),
      exclude: () => form.focusGlobs("exclude"),
      replace: () => form.focus("replacement"),
      condition: () => form.addCondition(),
      older: () => this.recall(1),
      newer: () => this.recall(-1),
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
    this.inChord = !endsChord && ((event.altKey && event.code === "KeyQ") || ((event.ctrlKey || event.metaKey) && event.code === "KeyK"));
    const run = endsChord || this.inChord ? undefined : (this.anywhere(event) ?? (event.target === this.list.element ? this.inList(event) : this.inField(event)));
    if (run || endsChord || this.inChord) {
      event.preventDefault();
    }
    if (run) {
      event.stopPropagation(); // or VS Code would get the key too
      run();
    } else {
      stayOnShortcut(event);
    }
  }

  private leave(event: KeyboardEvent): void {
    if (unfinished() > 0) {
      event.stopPropagation(); // the match has to be selected first
    }
    (document.activeElement as HTMLElement | null)?.blur(); // keys that are meant for the editor must not change the search
    actAndLeave("leave");
  }

  private anywhere(event: KeyboardEvent): (() => void) | undefined {
    const { key, code, altKey, shiftKey } = event;
    const command = isMac ? event.metaKey : event.ctrlKey;
    const isAltLetter = altKey && !shiftKey && !event.ctrlKey && event.metaKey === isMac;
    switch (true) {
      case key === "Enter" && altKey:
        return command ? act("replaceAll") : this.named.all;
      case key === "z" && command && !shiftKey && !altKey && hasJustReplaced():
        return act("undo");
      case key === "F3" || (key === "F4" && !altKey && !command):
        return shiftKey ? this.named.previous : this.named.next;
      case code === "Digit1" && command && shiftKey:
        return act(event.target === this.list.element ? "replaceRow" : "replaceAndGoOn");
      case key === "ArrowDown" && command && event.target !== this.list.element:
        return () => {
          this.list.element.focus();
          act("down")();
        };
      case key === "ArrowUp" && command:
        return () => this.form.focus("pattern");
      case altKey && (key === "ArrowUp" || key === "ArrowDown"):
        return key === "ArrowUp" ? this.named.older : this.named.newer;
      case isAltLetter:
        return this.named[altKeys[code] ?? ""];
    }
    return undefined;
  }

  private inList(event: KeyboardEvent): (() => void) | undefined {
    if (event.ctrlKey || event.metaKey) {
      const action = event.code === "KeyC" ? "copy" : event.key === "Backspace" ? "dismiss" : undefined;
      return action && act(action);
    }
    if (event.key === "Enter") {
      return () => actAndLeave("open");
    }
    const action = listKeys[event.key];
    return action && act(action);
  }

  private inField({ key, target, shiftKey, ctrlKey, metaKey, altKey }: KeyboardEvent): (() => void) | undefined {
    if (!(target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement)) {
      return undefined;
    }
    const { pattern, replacement } = this.form.fields;
    if (key === "a" && (isMac ? metaKey : ctrlKey) && !altKey) {
      return () => target.select(); // VS Code would select later, and take in the keys that follow
    }
    if (key === "Enter" && (ctrlKey || metaKey)) {
      return () => this.addLine(target);
    }
    if (key === "Enter") {
      return act(shiftKey ? "previous" : target === replacement ? "replaceAndGoOn" : "next");
    }
    // Tab selects what a text area holds only if we do. Otherwise new text would be added to the last search's.
    if (key === "Tab" && !ctrlKey && target === (shiftKey ? replacement : pattern)) {
      return () => this.form.focus(shiftKey ? "pattern" : "replacement");
    }
    if (target !== pattern || shiftKey) {
      return undefined;
    }
    // As in VS Code's own inputs, the arrows go through the history from the first and the last line.
    if (key === "ArrowUp" && !pattern.value.slice(0, pattern.selectionStart ?? 0).includes("\n")) {
      return this.named.older;
    }
    return key === "ArrowDown" && !pattern.value.slice(pattern.selectionEnd ?? 0).includes("\n") ? this.named.newer : undefined;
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
