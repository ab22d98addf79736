import { type ConditionKind, emptyForms, type Form, isInEditor, type Where } from "../src/panel/messages";
import { checkboxes, conditionKinds, places, textKinds } from "../src/panel/options";
import { altKey, dropDown, element, iconButton, linkButton, setText } from "./dom";

type Checkbox = keyof typeof checkboxes;

const checkboxKeys: Record<Checkbox, string> = { typos: "Y", loose: "U", ignored: "G", bestFirst: "B", context: "T" };

function labelled(label: string, control: HTMLElement): HTMLElement {
  return element("label", { class: "labelled" }, element("span", {}, label), control);
}

/** The rarer options, which unfold below the pattern. Each has words. */
export class Details {
  readonly include = element("input", { placeholder: "e.g. *.ts, src/**/include", "aria-label": "Files to include", title: altKey("I") });
  readonly exclude = element("input", { placeholder: "e.g. *.min.js, ./build", "aria-label": "Files to exclude", title: altKey("X") });
  readonly element: HTMLElement;

  private values = emptyForms.workspace;
  private readonly folder = element("input", { "aria-label": "Folders to search, with commas between" });
  private readonly where = dropDown(`Where to search (${altKey("S")})`, places);
  private readonly within = dropDown(`Only code, comments or strings (${altKey("K")})`, textKinds);
  private readonly boxes = new Map<Checkbox, HTMLInputElement>();
  private readonly conditions = element("div", { class: "conditions" });
  private readonly folderLine = labelled("folders", this.folder);
  /** What only a search of many files has. */
  private readonly forManyFiles = [labelled("files to include", this.include), labelled("files to exclude", this.exclude)];

  constructor(private readonly change: (patch: Partial<Form>) => void, flip: (flag: Checkbox) => void) {
    const globLines = [...this.forManyFiles];
    const boxLines = (Object.keys(checkboxes) as Checkbox[]).map((flag) => {
      const box = element("input", { type: "checkbox" });
      const line = element("label", { class: "checkbox", title: altKey(checkboxKeys[flag]) }, box, element("span", {}, checkboxes[flag]));
      box.addEventListener("change", () => flip(flag));
      this.boxes.set(flag, box);
      if (flag === "ignored" || flag === "bestFirst") {
        this.forManyFiles.push(line);
      }
      return line;
    });
    this.element = element("div", { class: "details", role: "group", "aria-label": "Search details" },
      ...globLines,
      element("div", { class: "line" }, labelled("search in", this.where), labelled("kind of text", this.within)),
      this.folderLine, element("div", { class: "checkboxes" }, ...boxLines), this.conditions,
      linkButton("Add a condition", () => this.addCondition(), altKey("N")));
    for (const name of ["folder", "include", "exclude"] as const) {
      this[name].spellcheck = false;
      this[name].addEventListener("input", () => change({ [name]: this[name].value }));
    }
    this.where.addEventListener("change", () => change({ where: this.where.value as Where }));
    this.within.addEventListener("change", () => change({ within: this.within.value as Form["within"] }));
  }

  addCondition(): void {
    this.change({ conditions: [...this.values.conditions, { kind: "line has", pattern: "" }] });
    this.conditions.querySelector<HTMLInputElement>(":scope > :last-child input")?.focus();
  }

  draw(values: Form): void {
    this.values = values;
    this.element.hidden = !values.details;
    for (const name of ["folder", "include", "exclude", "where", "within"] as const) {
      setText(this[name], values[name]);
    }
    this.boxes.forEach((box, flag) => (box.checked = values[flag]));
    this.folderLine.hidden = values.where !== "folder";
    this.forManyFiles.forEach((line) => (line.hidden = isInEditor(values.where)));
    if (this.conditions.childElementCount !== values.conditions.length) {
      this.conditions.replaceChildren(...values.conditions.map((_, i) => this.conditionLine(i)));
    }
    values.conditions.forEach(({ kind, pattern }, i) => {
      const [kindField, patternField] = this.conditions.children[i]?.children as unknown as [HTMLSelectElement, HTMLInputElement];
      setText(kindField, kind);
      setText(patternField, pattern);
    });
  }

  private conditionLine(index: number): HTMLElement {
    const kind = dropDown("Kind of condition", conditionKinds);
    const pattern = element("input", { "aria-label": "Condition", placeholder: "Text", spellcheck: "false" });
    const update = (): void => this.change({ conditions: this.values.conditions.with(index, { kind: kind.value as ConditionKind, pattern: pattern.value }) });
    kind.addEventListener("change", update);
    pattern.addEventListener("input", update);
    const remove = iconButton("close", "Remove This Condition", () => {
      this.change({ conditions: this.values.conditions.toSpliced(index, 1) });
      this.element.querySelector<HTMLElement>(":scope > .link")?.focus();
    });
    return element("div", { class: "line" }, kind, pattern, remove);
  }
}
