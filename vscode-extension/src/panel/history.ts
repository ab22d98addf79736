import type * as vscode from "vscode";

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
    if (pattern && pattern !== this.patterns[0]) {
      void this.state.update(key, [pattern, ...this.patterns.filter((other) => other !== pattern)].slice(0, length));
    }
  }
}
