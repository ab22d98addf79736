import * as vscode from "vscode";

/** Runs a task again soon after it is asked to. Unlike Latest it lets a run finish, so constant changes cannot starve it. */
export class Refresher implements vscode.Disposable {
  private readonly source = new vscode.CancellationTokenSource();
  private wanted = false;
  private busy = false;

  constructor(
    private readonly task: (token: vscode.CancellationToken) => Promise<void>,
    private readonly onError: (error: unknown) => void,
    private readonly delay: number,
  ) {}

  request(): void {
    this.wanted = true;
    if (!this.busy) {
      void this.run();
    }
  }

  dispose(): void {
    this.source.cancel();
  }

  private async run(): Promise<void> {
    const { token } = this.source;
    this.busy = true;
    while (this.wanted) {
      await new Promise((resolve) => setTimeout(resolve, this.delay));
      this.wanted = false;
      if (!token.isCancellationRequested) {
        await this.task(token).catch((error: unknown) => token.isCancellationRequested || this.onError(error));
      }
    }
    this.busy = false;
  }
}
