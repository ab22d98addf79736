import type { HeadingView, PanelState } from "../src/panel/messages";
import { element, post } from "./dom";
import { rowElement } from "./row";

const rowHeight = 22;
// Rows are asked for this far beyond each edge of the view, and drawn a little beyond it.
const fetchMargin = 150;
const drawMargin = 10;

/** The results. It holds only the rows near the view, and asks the extension for others as it scrolls. */
export class List {
  private readonly content = element("div", { class: "rows", role: "presentation" });
  /** Holds a copy of the heading of the file at the top of the view. */
  private readonly sticky = element("div", { class: "sticky", "aria-hidden": "true" });
  readonly element = element("div", { class: "list", role: "tree", tabindex: "0", "aria-label": "Results", "aria-multiselectable": "true" }, this.sticky, this.content);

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
    this.element.tabIndex = state.rowCount > 0 ? 0 : -1;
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
        const key = JSON.stringify([index, { ...row, selected: undefined }]);
        const node = this.drawn.get(key) ?? this.content.appendChild(rowElement(row));
        node.id = `row-${index}`;
        node.style.top = `${index * rowHeight}px`;
        node.classList.toggle("cursor", index === state.cursor);
        node.setAttribute("aria-selected", String(index === state.cursor || row.selected === true));
        drawn.set(key, node);
      }
    }
    this.drawn.forEach((node, key) => drawn.has(key) || node.remove());
    this.drawn = drawn;
    this.element.setAttribute("aria-activedescendant", state.cursor < 0 ? "" : `row-${state.cursor}`);
    this.drawSticky(state, top);
  }

  private drawSticky({ rows, first, fileAtFirst }: PanelState, top: number): void {
    const heading = rows.slice(0, Math.max(0, top - first + 1)).findLast((row): row is HeadingView => row.kind === "file" || row.kind === "folder") ?? fileAtFirst;
    const isAtNextHeading = ["file", "folder"].includes(rows[top + 1 - first]?.kind ?? "");
    const shown = this.element.scrollTop > 0 && heading?.kind === "file" && !isAtNextHeading ? heading : undefined;
    const key = shown ? JSON.stringify(shown) : "";
    if (key !== this.sticky.dataset.shown) {
      this.sticky.dataset.shown = key;
      this.sticky.replaceChildren(...(shown ? [rowElement(shown)] : []));
    }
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
