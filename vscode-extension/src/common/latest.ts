import * as vscode from "vscode";

type Task = (token: vscode.CancellationToken) => Promise<void>;

/** Runs tasks of which only the newest matters: starting one cancels the one before. */
export class Latest implements vscode.Disposable {
  private source = new vscode.CancellationTokenSource();
  private timer?: NodeJS.Timeout;
  /** Resolves when the newest task is over or cancelled. */
  settled: Promise<void> = Promise.resolve();

  constructor(private readonly onError: (error: unknown) => void) {}

  run(task: Task, delay = 0): void {
    this.cancel();
    this.source = new vscode.CancellationTokenSource();
    this.settled = Promise.resolve();
    if (delay > 0) {
      this.timer = setTimeout(() => this.after(task), delay);
    } else {
      this.after(task);
    }
  }

  /** Adds a task that waits for the running one, and is cancelled with it. */
  after(task: Task): void {
    const { token } = this.source;
    this.settled = this.settled
      .then(() => (token.isCancellationRequested ? undefined : task(token)))
      .catch((error: unknown) => {
        if (!token.isCancellationRequested) {
          this.onError(error);
        }
      });
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.source.cancel();
  }

  dispose(): void {
    this.cancel();
  }
}
