// Drives the search panel as a user would, with the keyboard wherever one can.
import { setTimeout as pause } from "node:timers/promises";
import { code, eventually } from "./workbench.mjs";

// A fast typist: about 200 words a minute.
const keyInterval = 60;

export const page = () => code.page.frameLocator('iframe.webview[src*="purpose=webviewView"]').frameLocator("#active-frame");
export const field = (label) => page().locator(`[aria-label^="${label}"]`);
export const pattern = () => field("Find.").inputValue();

const texts = (selector) => page().locator(selector).evaluateAll((elements) => elements
  .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
  .map((element) => (element.matches(".match") ? [...element.children].map((part) => part.textContent).join(" ") : element.innerText).replace(/\s+/g, " ").trim()));

export const summary = async () => (await texts(".summary"))[0];
export const messages = async () => (await texts(".messages")).join("");
export const rows = () => texts(".rows .row");
export const currentRow = async () => (await texts(".row.cursor"))[0];
export const focused = () => page().locator("body").evaluate(({ ownerDocument }) =>
  (ownerDocument.hasFocus() ? ownerDocument.activeElement.getAttribute("aria-label") : "nothing"));

/** Whether the extension has yet to finish with something that was done in the panel. */
export const isBusy = async () => (await page().locator("body").getAttribute("data-unfinished")) !== "0";

export const type = (text) => code.page.keyboard.type(text, { delay: keyInterval });

export async function keys(...all) {
  for (const key of all) {
    await code.page.keyboard.press(key);
    await pause(keyInterval);
  }
}

/** Presses the extension's chord, and waits until the panel has the focus. */
export async function open(letter, label = /^Find\./) {
  await keys("Alt+q", letter);
  await eventually(focused, label);
}

/** Opens the panel and types a pattern, after the keys for its options. */
export async function find(letter, text, ...options) {
  await open(letter);
  await keys(...options);
  await type(text);
}

/** Opens the panel, and types a pattern and its replacement. */
export async function replace(letter, text, replacement, ...options) {
  await find(letter, text, ...options);
  await keys("Tab");
  await type(replacement);
}

/** Opens or closes the part of the form that has the replacement, or the details. */
export async function unfold(part, isOpen = true) {
  const toggle = field(`Toggle ${part}`);
  if ((await toggle.getAttribute("aria-expanded")) !== String(isOpen)) {
    await toggle.click();
  }
}

/** Types over the text of a field. */
export async function retype(text, label = "Find.") {
  if (label === "Replace.") {
    await unfold("Replace");
  }
  await field(label).focus();
  await keys("Control+a", "Backspace");
  await type(text);
}

export async function paste(text) {
  await code.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await keys("Control+a", "Control+v");
}

export const row = (text) => page().locator(".rows .row", { hasText: text }).first();

/** Clicks one of the buttons that a row shows under the pointer. */
export async function clickInRow(text, button) {
  await row(text).hover();
  await row(text).getByRole("button", { name: button }).click();
}

export async function leave() {
  await code.press("Escape");
  await code.page.locator(".editor-group-container.active .monaco-editor.focused").waitFor();
}

/** Answers the question that comes before a replacement in several files. */
export async function confirm(question, meanwhile) {
  await eventually(async () => (await code.texts(".dialog-message-text"))[0], question);
  await meanwhile?.();
  await code.press("Enter");
}

/** Puts the form as it is in a new window, if the panel has been opened. */
export async function reset() {
  if ((await code.page.locator('iframe.webview[src*="purpose=webviewView"]').count()) === 0) {
    return;
  }
  await page().locator("body").evaluate(({ ownerDocument: { defaultView: window } }) => {
    for (const mode of ["editor", "workspace"]) { // the page tells the extension of the form that it shows
      window.dispatchEvent(new window.MessageEvent("message", { data: { type: "restore", forms: {}, mode } }));
    }
  });
}
