// What the panel keeps in VS Code's storage for the workspace.
import type * as vscode from "vscode";
import { type Form, modeOf, type StoredForms } from "./messages";

// What is stored under this key is a list of patterns, the newest first. Another format needs another key.
const historyKey = "history";
const historyLength = 50;
const formsKey = "forms";

export class StoredState {
  constructor(private readonly state: vscode.Memento) {}

  /** The patterns that were searched for in this workspace. */
  get history(): string[] {
    return this.state.get<string[]>(historyKey, []);
  }

  /** The forms as they were last seen. A selection does not outlast its window. */
  get forms(): StoredForms {
    const stored = this.state.get<StoredForms & { version: number }>(formsKey);
    return stored?.version === 1 ? { editor: { ...stored.editor, where: "file" }, workspace: stored.workspace } : {};
  }

  addToHistory(pattern: string): void {
    void this.state.update(historyKey, [pattern, ...this.history.filter((other) => other !== pattern)].slice(0, historyLength));
  }

  keep(form: Form): void {
    void this.state.update(formsKey, { ...this.forms, [modeOf(form.where)]: form, version: 1 });
  }
}
