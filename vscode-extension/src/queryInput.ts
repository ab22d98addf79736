import * as vscode from "vscode";
import type { Query, TextKind } from "./protocol";

/** Something that an input does on a button or a key. The keys are bound in package.json, by the action's name. */
export interface Action {
  run: () => void;
  button?: () => { icon: string; tooltip: string; checked?: boolean; inInput?: boolean };
}

export function hint(label: string, key: string): string {
  const letter = key.length === 1;
  return `${label} (${process.platform !== "darwin" ? `Alt+${key}` : letter ? `⌥⌘${key}` : `⌥${key}`})`;
}

type Widget = vscode.InputBox | vscode.QuickPick<vscode.QuickPickItem>;

/** Gives an input box or quick pick its buttons and keys, for as long as it shows. */
export class Controls {
  private static open?: Controls;
  private buttons = new Map<vscode.QuickInputButton, string>();

  constructor(
    private readonly widget: Widget,
    private readonly kind: "document" | "workspace" | "replace",
    private readonly actions: Record<string, Action | undefined>,
  ) {
    widget.onDidTriggerButton((button) => this.trigger(this.buttons.get(button)));
    widget.onDidHide(() => {
      if (Controls.open === this) {
        Controls.open = undefined;
        void vscode.commands.executeCommand("setContext", "findls.inputOpen", false);
      }
    });
  }

  static onKey(name: string): void {
    Controls.open?.trigger(name);
  }

  show(): void {
    Controls.open = this;
    void vscode.commands.executeCommand("setContext", "findls.inputOpen", this.kind);
    this.drawButtons();
    this.widget.show();
  }

  private trigger(name = ""): void {
    this.actions[name]?.run();
    if (Controls.open === this) {
      this.drawButtons();
    }
  }

  private drawButtons(): void {
    this.buttons = new Map();
    for (const [name, action] of Object.entries(this.actions)) {
      if (action?.button) {
        const { icon, tooltip, checked, inInput } = action.button();
        const location = inInput ? vscode.QuickInputButtonLocation.Input : vscode.QuickInputButtonLocation.Title;
        this.buttons.set({ iconPath: new vscode.ThemeIcon(icon), tooltip, location, toggle: checked === undefined ? undefined : { checked } }, name);
      }
    }
    this.widget.buttons = [...this.buttons.keys()];
  }
}

const kinds: { within?: TextKind; icon: string; label: string }[] = [
  { icon: "filter", label: "" },
  { within: "code", icon: "code", label: " in code" },
  { within: "comment", icon: "comment", label: " in comments" },
  { within: "string", icon: "quote", label: " in strings" },
];

/** The toggles, which all inputs share and which last as long as the window. */
export class Toggles {
  private readonly on = { case: false, word: false, regex: false };
  private kind = 0;

  /** Reads on from "Find" or "3 of 128". */
  get where(): string {
    return kinds[this.kind]?.label ?? "";
  }

  query(pattern: string): Query {
    const within = kinds[this.kind]?.within;
    return { pattern, regex: this.on.regex, wholeWord: this.on.word, case: this.on.case ? "sensitive" : "insensitive", within: within && [within] };
  }

  actions(changed: () => void): Record<string, Action> {
    const toggle = (name: keyof Toggles["on"], icon: string, tooltip: string): Action => ({
      run: () => {
        this.on[name] = !this.on[name];
        changed();
      },
      button: () => ({ icon, tooltip, checked: this.on[name], inInput: true }),
    });
    return {
      case: toggle("case", "case-sensitive", hint("Match Case", "C")),
      word: toggle("word", "whole-word", hint("Match Whole Word", "W")),
      regex: toggle("regex", "regex", hint("Use Regular Expression", "R")),
      within: {
        run: () => {
          this.kind = (this.kind + 1) % kinds.length;
          changed();
        },
        button: () => ({ icon: kinds[this.kind]?.icon ?? "", tooltip: hint("Only Code, Comments or Strings", "K"), checked: this.kind > 0, inInput: true }),
      },
    };
  }

  /** The pattern for the selection, if that is on one line, or else for the word at the cursor. */
  seed(editor: vscode.TextEditor | undefined): string {
    const range = editor && (editor.selection.isEmpty ? editor.document.getWordRangeAtPosition(editor.selection.active) : editor.selection);
    const text = range?.isSingleLine ? (editor?.document.getText(range) ?? "") : "";
    return this.on.regex ? text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") : text;
  }
}
