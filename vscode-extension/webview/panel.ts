// The page of the search panel: a form, a status, and a list of results.
import type { ShowMessage, ToWebview } from "../src/panel/messages";
import { countUnfinished, hasJustReplaced, post, unfinished } from "./dom";
import { SearchForm } from "./form";
import { answerMayLeave, stay } from "./handOver";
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
/** The last shortcut was pressed in this page, and not in an editor. */
let isShortcutOurs = false;
let fieldOnFocus: ShowMessage["field"] = "pattern";
/** The page forgets its focused element when VS Code takes the focus. */
let lastFocused: HTMLElement | undefined;

document.addEventListener("input", () => (typedSinceShortcut = true));
document.addEventListener("keydown", ({ ctrlKey, altKey, metaKey, code }) => {
  if ((ctrlKey || altKey || metaKey) && ["KeyF", "KeyH", "KeyQ"].includes(code)) {
    typedSinceShortcut = false;
    isShortcutOurs = true;
    if (code === "KeyF") {
      form.focus("pattern");
    } else if (code === "KeyH" && form.values.pattern) {
      form.focus("replacement");
    }
  }
});

function onFocus(): void {
  post({ type: "focus", focused: true });
  if (fieldOnFocus) {
    form.focus(fieldOnFocus);
  } else {
    lastFocused?.focus();
  }
  fieldOnFocus = "pattern";
}

document.addEventListener("focusin", ({ target }) => {
  lastFocused = target as HTMLElement;
  stay();
});
window.addEventListener("focus", onFocus);
window.addEventListener("blur", () => {
  typedSinceShortcut = false;
  isShortcutOurs = false;
  fieldOnFocus = unfinished() > 0 && hasJustReplaced() ? undefined : "pattern"; // the replacement's dialog has taken the focus
  stay();
  post({ type: "focus", focused: false });
});

/** Goes to the replacement. The keys that came too early for that have gone into the pattern, and are moved. */
function showReplacement(patch: ShowMessage["patch"], pattern: string): void {
  const { fields, values } = form;
  const early = typedSinceShortcut && document.activeElement === fields.pattern ? { replacement: values.pattern } : undefined;
  form.change({ ...patch, pattern, ...early }, true);
  if (early) {
    fields.replacement.focus();
    fields.replacement.setSelectionRange(early.replacement.length, early.replacement.length);
  } else if (!typedSinceShortcut) {
    form.focus("replacement");
  }
}

function show({ patch, seed, field }: ShowMessage): void {
  if (patch.previewing && isShortcutOurs && form.values.pattern) { // it is for the search that is in the form
    form.change({ where: patch.where ?? form.values.where, previewing: true }, true);
    if (!typedSinceShortcut) {
      form.focus("replacement");
    }
    return;
  }
  if (field === "replacement" && seed !== undefined && document.hasFocus()) {
    showReplacement(patch, seed);
    return;
  }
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
    case "finished":
      countUnfinished(-1);
      return;
    case "mayLeave":
      answerMayLeave();
      return;
    case "windowLeft": // coming back from another program is no new search
      fieldOnFocus = undefined;
  }
});

if (document.hasFocus()) {
  onFocus();
}
post({ type: "ready" });
