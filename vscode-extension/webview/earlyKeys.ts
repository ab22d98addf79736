// A shortcut focuses this page at once, and reaches the extension a moment later. Until the extension has said which form
// and field the shortcut was for, the keys that follow it are held back. Then they are played into that field, in order.

/** A key, or some text that was pasted or was typed elsewhere. */
type Held = KeyboardEvent | string;

export class EarlyKeys {
  /** Undefined while keys take their usual course. */
  private held?: Held[];
  private timer?: number;

  /** @param handle does what one of the panel's own keys does, and reports whether the key is one. */
  constructor(private readonly handle: (event: KeyboardEvent) => boolean) {
    window.addEventListener("keydown", (event) => {
      if (this.held && canWait(event)) {
        this.hold(event, event);
      }
    }, true);
    window.addEventListener("paste", (event) => this.held && this.hold(event, event.clipboardData?.getData("text") ?? ""), true);
  }

  /** @param patience is how long to wait, for a shortcut that may turn out not to be the extension's. */
  start(patience?: number): void {
    this.held ??= [];
    clearTimeout(this.timer);
    this.timer = patience === undefined ? undefined : setTimeout(() => this.release(), patience);
  }

  /** @param typedBefore came before all the held keys. A line break in it stands for Enter. */
  release(typedBefore = ""): void {
    const earlier = typedBefore.split(/(\n)/).filter(Boolean).map((part) => (part === "\n" ? new KeyboardEvent("keydown", { key: "Enter" }) : part));
    const held = [...earlier, ...(this.held ?? [])];
    clearTimeout(this.timer);
    this.held = undefined;
    for (const item of held) {
      if (typeof item === "string" || !this.handle(item)) {
        edit(item);
      }
    }
  }

  private hold(event: Event, item: Held): void {
    event.preventDefault();
    event.stopImmediatePropagation();
    this.held?.push(item);
  }
}

/** Escape and VS Code's own shortcuts must work even while the extension is busy. */
function canWait(event: KeyboardEvent): boolean {
  const isShortcut = (event.ctrlKey || event.metaKey) && !event.altKey && !event.getModifierState("AltGraph");
  return !event.isComposing && !isShortcut && (Array.from(event.key).length === 1 || ["Enter", "Tab", "Backspace", "F3"].includes(event.key));
}

function edit(item: Held): void {
  const field = document.activeElement;
  const text = typeof item === "string" ? item : Array.from(item.key).length === 1 ? item.key : "";
  if (!(field instanceof HTMLTextAreaElement || field instanceof HTMLInputElement) || (text === "" && (item as KeyboardEvent).key !== "Backspace")) {
    return;
  }
  const [start, end] = [field.selectionStart ?? 0, field.selectionEnd ?? 0];
  const lastCharacter = text === "" && start === end ? (Array.from(field.value.slice(0, start)).at(-1) ?? "") : "";
  field.setRangeText(text, start - lastCharacter.length, end, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}
