import { type Action, emptyForms, type Form, type Forms, type Mode, modeOf, type OpenRequest, type StoredForms } from "../src/panel/messages";
import { activeDetails, places, textKinds } from "../src/panel/options";
import { Details } from "./details";
import { altKey, element, icon, iconButton, isMac, post, setText } from "./dom";

export type Flag = { [Name in keyof Form]: Form[Name] extends boolean ? Name : never }[keyof Form];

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

/** The inputs and toggles. It owns the values of both forms, shows one of them, and sends each change to the extension. */
export class SearchForm {
  readonly pattern = element("textarea", { "aria-label": "Find. Enter goes to the next match, Control+Enter adds a line", spellcheck: "false" });
  readonly replacement = element("textarea", { placeholder: "Replace", "aria-label": "Replace. Enter replaces the current match", spellcheck: "false" });
  readonly details = new Details((patch) => this.change(patch), (flag) => this.flip(flag));
  readonly element: HTMLElement;
  readonly detailsToggle = iconButton("ellipsis", "Toggle Search Details", () => this.flip("details"));

  private forms: Forms = emptyForms;
  private mode: Mode = "workspace";
  /** The values that a temporary request has put aside. */
  private putAside?: Partial<Form>;
  private readonly toggles = new Map<Flag, HTMLButtonElement>();
  private readonly replaceToggle = iconButton("chevron-right", `Toggle Replace (${altKey("H")})`, () => this.flip("previewing"));
  private readonly replaceLine: HTMLElement;
  private readonly chips = element("div", { class: "chips", role: "group", "aria-label": "Options that are on" });

  constructor() {
    const { pattern, replacement } = this;
    this.replaceToggle.classList.add("fold");
    this.replaceLine = element("div", { class: "line" },
      element("div", { class: "field" }, replacement, this.toggle("preserveCase", "preserve-case", `Preserve Case (${altKey("P")})`)),
      actionButton("replace", "Replace and Go On (Enter)", "replaceAndGoOn"),
      actionButton("replace-all", `Replace All (${isMac ? "⌥⌘Enter" : "Ctrl+Alt+Enter"})`, "replaceAll"));
    this.element = element("div", { class: "form", role: "search" },
      this.replaceToggle,
      element("div", { class: "inputs" },
        element("div", { class: "field" }, pattern,
          this.toggle("matchCase", "case-sensitive", `Match Case (${altKey("C")})`),
          this.toggle("wholeWord", "whole-word", `Match Whole Word (${altKey("W")})`),
          this.toggle("regex", "regex", `Use Regular Expression (${altKey("R")})`)),
        this.replaceLine),
      element("div", { class: "below" }, this.chips, this.detailsToggle),
      this.details.element);
    pattern.addEventListener("input", () => this.change({ pattern: pattern.value }));
    replacement.addEventListener("input", () => this.change({ replacement: replacement.value }));
    this.draw();
  }

  get values(): Form {
    return this.forms[this.mode];
  }

  restore({ editor, workspace }: StoredForms, mode: Mode): void {
    this.forms = { editor: { ...emptyForms.editor, ...editor }, workspace: { ...emptyForms.workspace, ...workspace } };
    this.putAside = undefined;
    this.show(mode);
  }

  /** Shows one of the forms as it is. */
  show(mode: Mode): void {
    this.mode = mode;
    this.change({});
  }

  open({ mode, patch, field, isTemporary }: OpenRequest): void {
    this.mode = mode;
    const givenBack = mode === "workspace" && field ? this.putAside : undefined;
    const values = { ...this.values, ...givenBack };
    if (mode === "workspace" && field) {
      this.putAside = isTemporary ? Object.fromEntries(Object.entries(values).filter(([name]) => name in patch && name !== "pattern")) : undefined;
    }
    this.change({ ...values, ...patch }, true);
  }

  /** A change of place between the editor and many files takes the whole search along to the other form. */
  change(patch: Partial<Form>, anew = false): void {
    const values = { ...this.values, ...patch };
    const mode = modeOf(values.where);
    const { folder, include, exclude, ignored, bestFirst, tree } = this.forms[mode];
    const form = mode === this.mode ? values : { ...values, folder, include, exclude, ignored, bestFirst, tree };
    [this.mode, this.forms] = [mode, { ...this.forms, [mode]: form }];
    this.draw();
    post({ type: "form", form, anew, putAside: mode === "workspace" ? this.putAside : undefined });
  }

  flip(flag: Flag): void {
    const others = readings.includes(flag) ? Object.fromEntries(readings.map((reading) => [reading, false])) : {};
    this.change({ ...others, [flag]: !this.values[flag] });
  }

  cycleWhere(): void {
    const where = following(places, this.values.where);
    this.change({ where, details: this.values.details || where === "folder" });
  }

  cycleWithin(): void {
    this.change({ within: following(textKinds, this.values.within) });
  }

  /** Goes to a field, and selects its text. It is unfolded first. */
  focus(name: "pattern" | "replacement" | "include" | "exclude"): void {
    if (name === "replacement" && !this.values.previewing) {
      this.change({ previewing: true });
    } else if (name === "include" || name === "exclude") {
      this.change({ details: true, where: this.mode === "editor" ? "workspace" : this.values.where });
    }
    const field = name === "include" || name === "exclude" ? this.details[name] : this[name];
    field.focus();
    field.select();
  }

  addCondition(): void {
    this.change({ details: true });
    this.details.addCondition();
  }

  private toggle(flag: Flag, name: string, label: string): HTMLButtonElement {
    const button = iconButton(name, label, () => this.flip(flag));
    this.toggles.set(flag, button);
    return button;
  }

  private draw(): void {
    const { values } = this;
    for (const name of ["pattern", "replacement"] as const) {
      setText(this[name], values[name]);
      this[name].rows = Math.min(maxLines, values[name].split("\n").length);
    }
    this.pattern.placeholder = this.mode === "editor" ? "Find in this file" : "Search";
    document.body.dataset.mode = this.mode;
    document.body.classList.toggle("replacing", values.previewing);
    this.toggles.forEach((button, flag) => button.setAttribute("aria-pressed", String(values[flag])));
    this.replaceLine.hidden = !values.previewing;
    this.replaceToggle.setAttribute("aria-expanded", String(values.previewing));
    this.detailsToggle.setAttribute("aria-expanded", String(values.details));
    this.details.draw(values);
    // An option that is on is always in sight: among the details, or else here.
    this.chips.replaceChildren(...(values.details ? [] : activeDetails(values)).map(({ label, off }) => {
      const chip = element("button", { class: "chip", type: "button", title: `${label}: click to turn off`, "aria-label": `Turn off: ${label}` }, element("span", {}, label), icon("close"));
      chip.addEventListener("click", () => {
        this.change(off);
        this.pattern.focus();
      });
      return chip;
    }));
  }
}
