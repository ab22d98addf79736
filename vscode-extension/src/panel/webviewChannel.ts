import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";
import type { OpenRequest, ToExtension, ToWebview } from "./messages";

const viewId = "findls.results";

/** The webview in the side bar, as a channel for messages. */
export class WebviewChannel implements vscode.WebviewViewProvider, vscode.Disposable {
  /** Whether keys go to the panel. */
  focused = false;

  private sawShortcut = false;
  private view?: vscode.WebviewView;
  private isLoaded = false;
  /** The view has come into sight, and has not had the focus since. */
  private isNewlyShown = true;
  /** The requests that wait for the page to load, and the native input that takes the keys meanwhile. */
  private waiting: OpenRequest[] = [];
  private standIn?: vscode.InputBox;
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly receive: (message: ToExtension) => void,
    private readonly onVisibility: () => void,
  ) {
    // A page that stays loaded takes keys at once, where a new one would drop the first.
    this.subscription = vscode.window.registerWebviewViewProvider(viewId, this, { webviewOptions: { retainContextWhenHidden: true } });
  }

  get visible(): boolean {
    return this.view?.visible ?? false;
  }

  /** Whether a command may have come from a key in the page. The focus does not tell, as a shortcut in the editor moves it here at once. */
  get hasSeenShortcut(): boolean {
    return this.focused && this.sawShortcut;
  }

  resolveWebviewView(view: vscode.WebviewView): void {
    this.view = view;
    view.webview.options = { enableScripts: true, localResourceRoots: [] };
    view.webview.html = this.page();
    view.webview.onDidReceiveMessage((message: ToExtension) => this.onMessage(message));
    view.onDidChangeVisibility(() => {
      this.focused &&= view.visible;
      this.isNewlyShown ||= !view.visible;
      this.onVisibility();
    });
    view.onDidDispose(() => {
      [this.view, this.isLoaded, this.focused, this.isNewlyShown] = [undefined, false, false, true];
      this.onVisibility();
    });
    this.onVisibility();
  }

  /** Sends a request to the page, and if that names a field, sees to it that the page gets the focus. */
  async open(request: OpenRequest): Promise<void> {
    if (!this.isLoaded) {
      this.waiting.push(request);
      if (request.field) {
        this.holdKeys(request);
        await vscode.commands.executeCommand(`${viewId}.focus`, { preserveFocus: true });
      }
      return;
    }
    this.post(request);
    if (request.field && !this.visible) { // a page that is in sight takes the focus by itself, or says that it cannot
      await this.takeFocus();
    }
  }

  async takeFocus(): Promise<void> {
    if (!this.focused) {
      await vscode.commands.executeCommand(`${viewId}.focus`);
    }
  }

  /** Gives the focus to the editor, if the page agrees. It alone knows whether the user has gone elsewhere meanwhile. */
  handOver(): void {
    this.focused = false; // from now on, no step that is late may select anything
    this.post({ type: "mayLeave" });
  }

  /** What is sent before the page has loaded is dropped. The panel sends all that counts again then. */
  post(message: ToWebview): void {
    if (this.isLoaded) {
      void this.view?.webview.postMessage(message);
    }
  }

  dispose(): void {
    this.standIn?.dispose();
    this.subscription.dispose();
  }

  /** The page takes some tenths of a second to load. A native input is there at once, and hands on what is typed. */
  private holdKeys(request: OpenRequest): void {
    this.standIn?.dispose();
    const input = (this.standIn = vscode.window.createInputBox());
    input.placeholder = request.field === "pattern" ? "Find" : "Replace";
    input.ignoreFocusOut = true;
    const entersAt: number[] = [];
    input.onDidAccept(() => entersAt.unshift(input.value.length));
    // It is hidden once the page has the focus, and so has seen its last key by then.
    input.onDidHide(() => {
      if (this.isLoaded) {
        this.post({ type: "resume", selectsPattern: false, typed: entersAt.reduce((text, at) => `${text.slice(0, at)}\n${text.slice(at)}`, input.value) });
      } else {
        request.field = undefined; // the user has pressed Escape
      }
      this.standIn = undefined;
      input.dispose();
    });
    input.show();
  }

  private onMessage(message: ToExtension): void {
    if (message.type === "ready") {
      this.isLoaded = true;
    } else if (message.type === "focus") {
      this.focused = message.focused;
      this.sawShortcut &&= message.focused;
    } else if (message.type === "needsFocus") {
      void this.takeFocus();
    } else if (message.type === "shortcut") {
      this.sawShortcut = true;
    } else if (message.type === "left") {
      void vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
    }
    this.receive(message);
    if (message.type === "ready") {
      this.waiting.splice(0).forEach((request) => void this.open({ ...request, awaitsTyped: this.standIn !== undefined }));
    } else if (message.type === "focus" && message.focused && this.standIn) {
      if (this.waiting.length === 0) {
        this.standIn.hide();
      }
    } else if (message.type === "focus" && message.focused) {
      this.post({ type: "resume", selectsPattern: this.isNewlyShown });
    }
    this.isNewlyShown &&= !this.focused;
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
