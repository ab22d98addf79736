// The page of the search panel: a form, a status, and a list of results.
import type { OpenRequest, ToWebview } from "../src/panel/messages";
import { countUnfinished, post } from "./dom";
import { EarlyKeys } from "./earlyKeys";
import { SearchForm } from "./form";
import { answerMayLeave, stay } from "./handOver";
import { Keys } from "./keys";
import { List } from "./list";
import { Status } from "./status";

// How long keys wait after a shortcut in this page, which the user may have bound to something else.
const shortcutPatience = 1000;
// Asking VS Code for the focus takes it away for a moment, and a key may be lost. So the page first waits this long for it.
const focusPatience = 200;

const form = new SearchForm();
const status = new Status(form);
const list = new List();
const earlyKeys: EarlyKeys = new EarlyKeys((event) => keys.handle(event));
const keys = new Keys(form, list, () => earlyKeys.start(shortcutPatience));
document.body.append(form.element, status.element, list.element);

/** The page forgets its focused element when VS Code takes the focus. */
let lastFocused: HTMLElement = form.pattern;
/** What the extension's next "resume" ends the wait for: a shortcut, or the text that a native input has taken while the page loaded. */
let awaits: "shortcut" | "typed text" | undefined;
let focusTimer: number | undefined;

function onFocus(): void {
  clearTimeout(focusTimer);
  awaits ??= "shortcut";
  earlyKeys.start();
  post({ type: "focus", focused: true });
  // A click chooses its own element, and focusing one during the click would leave that without a caret.
  setTimeout(() => document.hasFocus() && awaits && document.activeElement === document.body && (lastFocused.checkVisibility() ? lastFocused : form.pattern).focus());
}

function resume(typed?: string): void {
  awaits = undefined;
  earlyKeys.release(typed);
}

function open(request: OpenRequest): void {
  if (request.field && !document.hasFocus()) {
    clearTimeout(focusTimer);
    focusTimer = setTimeout(() => post({ type: "needsFocus" }), focusPatience);
    window.focus(); // VS Code would do so too, but later
  }
  form.open(request);
  if (request.field) {
    form.focus(request.field);
    awaits = "typed text";
    if (request.awaitsTyped) {
      earlyKeys.start();
    } else {
      resume();
    }
  }
}

window.addEventListener("focus", onFocus);
window.addEventListener("pointerdown", () => resume(), true);
window.addEventListener("blur", () => {
  stay();
  post({ type: "focus", focused: false });
});
document.addEventListener("focusin", ({ target }) => {
  lastFocused = target as HTMLElement;
  stay();
});

window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  switch (data.type) {
    case "open":
      return open(data);
    case "restore":
      return form.restore(data.forms, data.mode);
    case "switch":
      return form.show(data.mode);
    case "resume":
      if (awaits === "shortcut" && data.selectsPattern) {
        form.focus("pattern");
      }
      return (awaits ?? data.typed) && resume(data.typed);
    case "state":
      status.draw(data.state);
      return list.update(data.state);
    case "history":
      keys.history = data.patterns;
      return;
    case "key":
      return keys.named[data.name]?.();
    case "finished":
      return countUnfinished(-1);
    case "mayLeave":
      return answerMayLeave();
  }
});

post({ type: "ready" });
if (document.hasFocus()) {
  onFocus();
}
