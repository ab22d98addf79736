// Builds elements. Text always goes in as text nodes, so nothing from a file is ever markup.
import type { ToExtension } from "../src/panel/messages";

declare function acquireVsCodeApi(): { postMessage(message: ToExtension): void };

const api = acquireVsCodeApi();

/** How many changes and actions the extension has not finished with. */
export function unfinished(): number {
  return Number(document.body.dataset.unfinished ?? 0);
}

export function countUnfinished(more: number): void {
  document.body.dataset.unfinished = String(Math.max(0, unfinished() + more)); // an answer may be for the page before this one
}

let isReplacementLatest = false;

/** Whether the user has replaced something, and typed nothing since. Undo is then meant for that, and not for a field. */
export function hasJustReplaced(): boolean {
  return isReplacementLatest;
}

document.addEventListener("input", () => (isReplacementLatest = false));

export function post(message: ToExtension): void {
  isReplacementLatest ||= message.type === "action" && message.action.startsWith("replace");
  countUnfinished(Number(message.type === "form" || message.type === "action"));
  api.postMessage(message);
}

export const isMac = navigator.userAgent.includes("Macintosh");

/** The name of a key that is held with Alt, or on macOS, where that types a character, with ⌥⌘. */
export function altKey(letter: string): string {
  return isMac ? `⌥⌘${letter}` : `Alt+${letter}`;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag, attributes: Record<string, string> = {}, ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children);
  return node;
}

export function icon(name: string): HTMLElement {
  return element("span", { class: `codicon codicon-${name}`, "aria-hidden": "true" });
}

/** A button with an icon. A click on it leaves the focus where it is, if that is in the panel. */
export function iconButton(name: string, label: string, run: () => void): HTMLButtonElement {
  const button = element("button", { class: "icon", title: label, "aria-label": label, type: "button" }, icon(name));
  button.addEventListener("mousedown", (event) => {
    if (document.hasFocus() && document.activeElement !== document.body) {
      event.preventDefault();
    }
  });
  button.addEventListener("click", (event) => {
    event.stopPropagation();
    run();
  });
  return button;
}

export function dropDown(label: string, options: Record<string, string>): HTMLSelectElement {
  return element("select", { "aria-label": label, title: label }, ...Object.entries(options).map(([value, text]) => element("option", { value }, text)));
}

export function linkButton(label: string, run: () => void, title = ""): HTMLButtonElement {
  const button = element("button", { class: "link", type: "button", title }, label);
  button.addEventListener("click", run);
  return button;
}

/** Sets the value of a field, unless it has that already, since setting it would move the caret. */
export function setText(field: HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement, value: string): void {
  if (field.value !== value) {
    field.value = value;
  }
}
