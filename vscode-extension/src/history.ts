import type * as vscode from "vscode";
import type { Action } from "./queryInput";

// What is stored under this key is a list of patterns, the newest first. Another format needs another key.
const key = "history";
const length = 50;

/** The patterns that were searched for in this workspace. */
export class History {
  constructor(private readonly state: vscode.Memento) {}

  get patterns(): string[] {
    return this.state.get<string[]>(key, []);
  }

  add(pattern: string): void {
    if (pattern) {
      void this.state.update(key, [pattern, ...this.patterns.filter((other) => other !== pattern)].slice(0, length));
    }
  }

  /** Steps through the patterns, and back to what was typed. */
  actions(input: { value: string }, changed: () => void): Record<string, Action> {
    let at = -1;
    let typed = "";
    const step = (by: number): Action => ({
      run: () => {
        if (input.value !== this.patterns[at]) {
          [at, typed] = [-1, input.value];
        }
        at = Math.max(-1, Math.min(this.patterns.length - 1, at + by));
        input.value = this.patterns[at] ?? typed;
        changed();
      },
    });
    return { older: step(1), newer: step(-1) };
  }
}
