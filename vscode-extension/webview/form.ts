import { type Action, type ConditionKind, emptyForm, type Form, isInEditor, type Where } from "../src/panel/messages";
import { altKey, dropDown, element, iconButton, isMac, post } from "./dom";

export type Flag = { [Name in keyof Form]: Form[Name] extends boolean ? Name : never }[keyof Form];
type TextField = "pattern" | "replacement" | "folder" | "include" | "exclude";

const places: Record<Where, string> = { selection: "Selection", file: "This file", open: "Open files", folder: "Folder", workspace: "Workspace" };
const kinds: Record<Form["within"], string> = { "": "Any text", code: "Code", comment: "Comments", string: "Strings" };
const conditionKinds: Record<ConditionKind, string> = { "line has": "Line has", "line lacks": "Line lacks", "file has": "File has", "file lacks": "File lacks" };
// At most one of these is on.
const readings: Flag[] = ["regex", "typos", "loose"];
const maxLines = 6;

function following<Key extends string>(options: Record<Key, string>, current: Key): Key {
  const keys = Object.keys(options) as Key[];
  return keys[(keys.indexOf(current) + 1) % keys.length] ?? current;
}

export function actionButton(name: string, label: string, action: Action): HTMLButtonElement {
  return iconButton(name, label, () => post({ type: "action", action }));
}

/** The inputs and toggles. It owns the form's values, and sends each change to the extension. */
export class SearchForm {
  values = emptyForm;
  readonly fields: Record<TextField, HTMLTextAreaElement | HTMLInputElement> = {
    pattern: element("textarea", { placeholder: "Find", "aria-label": "Find. Enter goes to the next match, Control+Enter adds a line" }),
    replacement: element("textarea", { placeholder: "Replace", "aria-label": "Replace. Enter replaces the current match" }),
    folder: element("input", { placeholder: "Folder", "aria-label": "Folders to search, with commas between" }),
    include: element("input", { placeholder: "Include: *.go, src", "aria-label": "Files to include", title: `Files to include (${altKey("I")})` }),
    exclude: element("input", { placeholder: "Exclude", "aria-label": "Files to exclude", title: `Files to exclude (${altKey("X")})` }),
  };
  readonly element: HTMLElement;

  private readonly toggles = new Map<Flag, HTMLButtonElement>();
  private readonly where = dropDown(`Where to search (${altKey("S")})`, places);
  private readonly within = dropDown(`Only code, comments or strings (${altKey("K")})`, kinds);
  private readonly conditions = element("div", { class: "conditions" });
  private readonly files: HTMLElement;

  constructor() {
    const { pattern, replacement, folder, include, exclude } = this.fields;
    const ignored = this.toggle("ignored", "eye", `Search Ignored Files Too (${altKey("G")})`);
    this.files = element("div", { class: "line" }, include, exclude, ignored);
    // The two inputs come first, so that Tab goes straight from one to the other. The grid puts the buttons on them.
    this.element = element("div", { class: "form", role: "search" },
      element("div", { class: "inputs" },
        pattern, replacement,
        element("div", { class: "pattern-options" },
          this.toggle("matchCase", "case-sensitive", `Match Case (${altKey("C")})`),
          this.toggle("wholeWord", "whole-word", `Match Whole Word (${altKey("W")})`),
          this.toggle("regex", "regex", `Use Regular Expression (${altKey("R")})`)),
        element("div", { class: "replacement-options" },
          this.toggle("preserveCase", "preserve-case", `Preserve Case (${altKey("P")})`),
          actionButton("replace", "Replace and Go On (Enter)", "replaceAndGoOn"),
          actionButton("replace-all", `Replace All (${isMac ? "⌥⌘Enter" : "Ctrl+Alt+Enter"})`, "replaceAll"))),
      element("div", { class: "line" },
        this.where, this.within,
        this.toggle("typos", "search-fuzzy", `Allow Typos (${altKey("Y")})`),
        this.toggle("loose", "whitespace", `Loose Spaces, Quotes and Hyphens (${altKey("U")})`),
        iconButton("filter", `Add a Condition (${altKey("N")})`, () => this.addCondition())),
      folder, this.files, this.conditions);

    for (const [name, field] of Object.entries(this.fields)) {
      field.spellcheck = false;
      field.addEventListener("input", () => this.change({ [name]: field.value }));
    }
    replacement.addEventListener("focus", () => this.change({}));
    pattern.addEventListener("focus", () => this.values.previewing && this.change({}));
    this.where.addEventListener("change", () => this.change({ where: this.where.value as Where }));
    this.within.addEventListener("change", () => this.change({ within: this.within.value as Form["within"] }));
    this.draw();
  }

  toggle(flag: Flag, icon: string, label: string): HTMLButtonElement {
    const button = iconButton(icon, label, () => this.flip(flag));
    this.toggles.set(flag, button);
    return button;
  }

  flip(flag: Flag): void {
    const others = readings.includes(flag) ? Object.fromEntries(readings.map((reading) => [reading, false])) : {};
    this.change({ ...others, [flag]: !this.values[flag] });
  }

  cycleWhere(): void {
    this.change({ where: following(places, this.values.where) });
  }

  cycleWithin(): void {
    this.change({ within: following(kinds, this.values.within) });
  }

  change(patch: Partial<Form>, anew = false): void {
    const values = { ...this.values, ...patch };
    // The preview starts when the replacement's field is entered. That of an empty one, which
    // deletes the matches, ends when the pattern's field is.
    const { activeElement } = document;
    values.previewing = activeElement === this.fields.replacement || (values.previewing && (values.replacement !== "" || activeElement !== this.fields.pattern));
    this.values = values;
    this.draw();
    post({ type: "form", form: values, anew });
  }

  focus(name: TextField): void {
    this.fields[name].focus();
    this.fields[name].select();
  }

  /** Goes to a field that only a search of several files has. */
  focusGlobs(name: "include" | "exclude"): void {
    if (isInEditor(this.values.where)) {
      this.change({ where: "workspace" });
    }
    this.focus(name);
  }

  addCondition(): void {
    this.change({ conditions: [...this.values.conditions, { kind: "line has", pattern: "" }] });
    this.conditions.querySelector<HTMLInputElement>(":scope > :last-child input")?.focus();
  }

  draw(): void {
    const { values } = this;
    for (const [name, field] of Object.entries(this.fields)) {
      const value = values[name as TextField];
      if (field.value !== value) { // setting it would move the caret
        field.value = value;
      }
      if (field instanceof HTMLTextAreaElement) {
        field.rows = Math.min(maxLines, value.split("\n").length);
      }
    }
    this.toggles.forEach((button, flag) => button.setAttribute("aria-pressed", String(values[flag])));
    this.where.value = values.where;
    this.within.value = values.within;
    this.fields.folder.hidden = values.where !== "folder";
    this.files.hidden = isInEditor(values.where);
    if (this.conditions.childElementCount !== values.conditions.length) {
      this.conditions.replaceChildren(...values.conditions.map((_, i) => this.conditionLine(i)));
    }
  }

  private conditionLine(index: number): HTMLElement {
    const kind = dropDown("Kind of condition", conditionKinds);
    const pattern = element("input", { "aria-label": "Condition", placeholder: "Text", spellcheck: "false" });
    kind.value = this.values.conditions[index]?.kind ?? "";
    pattern.value = this.values.conditions[index]?.pattern ?? "";
    const update = (): void => this.change({ conditions: this.values.conditions.with(index, { kind: kind.value as ConditionKind, pattern: pattern.value }) });
    kind.addEventListener("change", update);
    pattern.addEventListener("input", update);
    const remove = iconButton("close", "Remove This Condition", () => {
      this.change({ conditions: this.values.conditions.toSpliced(index, 1) });
      this.fields.pattern.focus();
    });
    return element("div", { class: "line" }, kind, pattern, remove);
  }
}
