// Gives the focus to the editor, without taking it from anything that the user opens next.
//
// A request of the extension can reach VS Code after a later shortcut. The editor then takes the focus from, say,
// Quick Open, and gets what is typed. So Escape goes straight to VS Code, in order with the other keys, unless the
// extension has work left to do. Then the extension asks this page before it moves the focus.
import type { Action } from "../src/panel/messages";
import { post } from "./dom";

/** The user has asked to go to the editor, and has done nothing else since. */
let isAsked = false;

/** Sends an action that may end in the editor. The extension sends "mayLeave" once it has done its part. */
export function actAndLeave(action: Action, row?: string): void {
  isAsked = true;
  post({ type: "action", action, row });
}

export function answerMayLeave(): void {
  post(isAsked && document.hasFocus() ? { type: "left" } : { type: "focus", focused: document.hasFocus() });
  isAsked = false;
}

export function stay(): void {
  isAsked = false;
}

/** Takes a key that goes on to VS Code, where a shortcut may move the focus. */
export function stayOnShortcut({ key, ctrlKey, altKey, metaKey }: KeyboardEvent): void {
  if (ctrlKey || altKey || metaKey || /^F\d+$/.test(key)) {
    stay();
    post({ type: "shortcut" });
  }
}
