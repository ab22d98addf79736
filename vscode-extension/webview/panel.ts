// The page of the search panel: a form, a status, and a list of results.
import type { ShowMessage, ToWebview } from "../src/messages";
import { post } from "./dom";
import { SearchForm } from "./form";
import { Keys } from "./keys";
import { List } from "./list";
import { Status } from "./status";

const form = new SearchForm();
const status = new Status(form);
const list = new List();
const keys = new Keys(form, list);
document.body.append(form.element, status.element, list.element);

// A shortcut focuses this page at once, and reaches the extension a moment later.
// So the extension's "show" may come before or after the user's first keys.
let typedSinceShortcut = false;
let fieldOnFocus: ShowMessage["field"] = "pattern";

document.addEventListener("input", () => (typedSinceShortcut = true));
document.addEventListener("keydown", ({ ctrlKey, altKey, metaKey, code }) => {
  if ((ctrlKey || altKey || metaKey) && ["KeyF", "KeyH", "KeyQ"].includes(code)) {
    typedSinceShortcut = false;
    if (code === "KeyF") {
      form.focus("pattern");
    }
  }
});

function onFocus(): void {
  post({ type: "focus", focused: true });
  if (fieldOnFocus) {
    form.focus(fieldOnFocus);
  }
  fieldOnFocus = "pattern";
}

window.addEventListener("focus", onFocus);
window.addEventListener("blur", () => {
  typedSinceShortcut = false;
  fieldOnFocus = "pattern";
  post({ type: "focus", focused: false });
});

function show({ patch, seed, field }: ShowMessage): void {
  form.change(seed === undefined || typedSinceShortcut ? patch : { ...patch, pattern: seed }, true);
  if (field && !document.hasFocus()) {
    fieldOnFocus = field;
    window.focus(); // VS Code would do so too, but later
  } else if (field && !typedSinceShortcut) {
    form.focus(field);
  }
}

window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
  switch (data.type) {
    case "show":
      show(data);
      return;
    case "state":
      status.draw(data.state);
      list.update(data.state);
      return;
    case "history":
      keys.history = data.patterns;
      return;
    case "key":
      return keys.named[data.name]?.();
    case "windowLeft": // coming back from another program is no new search
      fieldOnFocus = undefined;
  }
});

if (document.hasFocus()) {
  onFocus();
}
post({ type: "ready" });
