import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import * as vscode from "vscode";
import type { ToExtension, ToWebview } from "./messages";

const viewId = "findls.results";
// A page that is in sight takes the focus by itself. This is how long it gets.
const focusPatience = 200;

/** The webview in the side bar, as a channel for messages. */
export class WebviewChannel implements vscode.WebviewViewProvider, vscode.Disposable {
  /** Whether keys go to the panel. */
  focused = false;

  private focusChanges = 0;
  private view?: vscode.WebviewView;
  /** The messages that wait for the page to load; undefined once it has. */
  private waiting?: ToWebview[] = [];
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly receive: (message: ToExtension) => void,
    private readonly onVisibility: () => void,
  ) {
    this.subscriptions = [
      // A page that stays loaded takes keys at once, where a new one would drop the first.
      vscode.window.registerWebviewViewProvider(viewId, this, { webviewOptions: { retainContextWhenHidden: true } }),
      vscode.window.onDidChangeWindowState(({ focused }) => !focused && this.view && this.post({ type: "windowLeft" })),
    ];
  }

  get visible(): boolean {
    return this.view?.visible ?? false;
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.webview.options = { enableScripts: true, localResourceRoots: [] };
    view.webview.html = this.page();
    view.webview.onDidReceiveMessage((message: ToExtension) => this.onMessage(message));
    view.onDidChangeVisibility(() => {
      this.focused &&= view.visible;
      this.onVisibility();
    });
    view.onDidDispose(() => {
      this.view = undefined;
      this.waiting = [];
      this.focused = false;
      this.onVisibility();
    });
    this.onVisibility();
  }

  /**
   * Makes sure that the panel gets the focus. A shortcut has asked for that already,
   * and asking again would put it off, since VS Code waits 50 ms after the last request.
   */
  async focus(): Promise<void> {
    const focusChanges = this.focusChanges;
    if (this.visible) {
      await delay(focusPatience);
    }
    if (!this.focused && this.focusChanges === focusChanges) {
      await vscode.commands.executeCommand(`${viewId}.focus`);
    }
  }

  /** Takes the focus back after a dialog, for the field that had it. */
  async refocus(): Promise<void> {
    if (!this.focused && this.visible) {
      await vscode.commands.executeCommand(`${viewId}.focus`);
    }
  }

  /** Gives the focus to the editor, if the page agrees. It alone knows whether the user has gone elsewhere meanwhile. */
  handOver(): void {
    this.focused = false; // from now on, no step that is late may select anything
    this.focusChanges++;
    this.post({ type: "mayLeave" });
  }

  post(message: ToWebview): void {
    if (!this.waiting) {
      void this.view?.webview.postMessage(message);
    } else if (message.type === "show") { // the rest is sent anew once the page is ready
      this.waiting.push(message);
    }
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private onMessage(message: ToExtension): void {
    if (message.type === "focus") {
      this.focused = message.focused;
      this.focusChanges++;
    }
    if (message.type === "left") {
      void vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
    }
    const waiting = message.type === "ready" ? (this.waiting ?? []) : [];
    if (message.type === "ready") {
      this.waiting = undefined;
    }
    this.receive(message);
    waiting.forEach((earlier) => this.post(earlier));
  }

  /** The page has its script and style inline, which spares it two requests, and may load nothing else. */
  private page(): string {
    const read = (name: string): string => readFileSync(this.context.asAbsolutePath(`out/${name}`), "utf8");
    const nonce = randomBytes(16).toString("base64");
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; font-src data:; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
<style nonce="${nonce}">${read("panel.css")}</style>
</head>
<body><script nonce="${nonce}">${read("panel.js")}</script></body>
</html>`;
  }
}
