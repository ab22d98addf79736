import type { Action, PanelState, RowView } from "../src/panel/messages";
import { element, icon, iconButton, post } from "./dom";
import { actAndLeave } from "./handOver";

const rowHeight = 22;
// Rows are asked for this far beyond each edge of the view, and drawn a little beyond it.
const fetchMargin = 150;
const drawMargin = 10;

/** The results. It holds only the rows near the view, and asks the extension for others as it scrolls. */
export class List {
  private readonly content = element("div", { class: "rows" });
  readonly element = element("div", { class: "list", role: "tree", tabindex: "0", "aria-label": "Results" }, this.content);

  private state?: PanelState;
  private asked = { first: 0, count: 0 };
  /** The rows on the page, by all that they show. One that stays is not built again, which would lose a click on it. */
  private drawn = new Map<string, HTMLElement>();

  constructor() {
    this.element.addEventListener("scroll", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  update(state: PanelState): void {
    this.state = state;
    this.content.style.height = `${state.rowCount * rowHeight}px`;
    if (state.reveal !== undefined) {
      const { scrollTop, clientHeight } = this.element;
      const top = state.reveal * rowHeight;
      // The row above stays in view too, as it may be the file's.
      this.element.scrollTop = Math.min(Math.max(scrollTop, top + rowHeight - clientHeight), top - rowHeight);
    }
    this.asked = { first: state.first, count: this.asked.count };
    this.draw();
  }

  private draw(): void {
    const { state } = this;
    if (!state) {
      return;
    }
    const top = Math.floor(this.element.scrollTop / rowHeight);
    const bottom = top + Math.ceil(this.element.clientHeight / rowHeight) + 1;
    this.fetch(top, bottom);
    const drawn = new Map<string, HTMLElement>();
    for (let index = Math.max(0, top - drawMargin); index < bottom + drawMargin; index++) {
      const row = state.rows[index - state.first];
      if (row) {
        const key = JSON.stringify([index, row]);
        const node = this.drawn.get(key) ?? this.content.appendChild(rowElement(row, index));
        node.setAttribute("aria-selected", String(index === state.cursor));
        drawn.set(key, node);
      }
    }
    this.drawn.forEach((node, key) => drawn.has(key) || node.remove());
    this.drawn = drawn;
    this.element.setAttribute("aria-activedescendant", state.cursor < 0 ? "" : `row-${state.cursor}`);
  }

  private fetch(top: number, bottom: number): void {
    const { first, count } = this.asked;
    const isCovered = first <= Math.max(0, top - fetchMargin / 2) && first + count >= bottom + fetchMargin / 2;
    if (!isCovered) {
      this.asked = { first: Math.max(0, top - fetchMargin), count: bottom - top + 2 * fetchMargin };
      post({ type: "scroll", ...this.asked });
    }
  }
}

function rowElement(row: RowView, index: number): HTMLElement {
  const node = element("div", { class: `row ${row.kind}`, id: `row-${index}`, role: "treeitem", "aria-level": row.kind === "file" ? "1" : "2" });
  node.style.top = `${index * rowHeight}px`;
  if (row.kind === "context") {
    node.append(element("span", { class: "number" }, String(row.line)), element("span", { class: "text" }, row.text));
    return node;
  }
  const act = (action: Action) => (): void => post({ type: "action", action, row: row.id });
  const buttons = element("span", { class: "buttons" },
    iconButton(row.kind === "file" ? "replace-all" : "replace", row.kind === "file" ? "Replace in This File" : "Replace", act("replaceRow")),
    iconButton("close", "Dismiss (Delete)", act("dismiss")));
  buttons.querySelectorAll("button").forEach((button) => (button.tabIndex = -1)); // the list's keys do the same
  node.dataset.vscodeContext = JSON.stringify({ webviewSection: "result", row: row.id, preventDefaultContextMenuItems: true });
  node.addEventListener("click", act("select"));

  if (row.kind === "file") {
    const path = row.folder ? `${row.folder}/${row.name}` : row.name;
    node.title = path;
    node.setAttribute("aria-label", `${path}, ${row.count} ${row.count === 1 ? "match" : "matches"}`);
    node.setAttribute("aria-expanded", String(!row.collapsed));
    node.append(icon(row.collapsed ? "chevron-right" : "chevron-down"),
      element("span", { class: "text" }, element("span", { class: "name" }, row.name), " ", element("span", { class: "folder" }, row.folder)),
      buttons, element("span", { class: "count" }, row.count.toLocaleString("en")));
    return node;
  }
  const line = row.before + row.text + row.after;
  const changed = row.newText === undefined ? [element("mark", {}, row.text)] : [element("del", {}, row.text), element("ins", {}, row.newText)];
  node.title = line;
  node.setAttribute("aria-label", `Line ${row.line}: ${line}${row.newText === undefined ? "" : `. ${row.text} becomes ${row.newText || "nothing"}`}`);
  node.addEventListener("dblclick", () => actAndLeave("open", row.id));
  node.append(element("span", { class: "number" }, String(row.line)), element("span", { class: "text" }, row.before, ...changed, row.after), buttons);
  return node;
}
