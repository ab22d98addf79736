import * as vscode from "vscode";
import { Latest } from "./latest";
import { Marks } from "./marks";
import type { Query } from "./protocol";
import type { Server } from "./server";
import { messageOf } from "./text";
import { restoreView } from "./viewport";

// Long enough that neither typing nor a held arrow key opens each file on the way.
const delay = 200;

/** Shows the focused result of a picker behind it, and can put all back as it was. */
export class Preview implements vscode.Disposable {
  private readonly showing: Latest;
  private marks?: Marks;
  private moved = false;
  /** The editor that the user clicked into, which closes a picker but is no cancellation. */
  private clicked?: vscode.TextEditor;
  private readonly clicking = vscode.window.onDidChangeTextEditorSelection(({ kind, textEditor }) => {
    if (kind === vscode.TextEditorSelectionChangeKind.Mouse) {
      this.clicked = textEditor;
    }
  });
  /** A preview that is opening cannot be cancelled, only waited for. */
  private opening: PromiseLike<unknown> = Promise.resolve();

  private readonly editor = vscode.window.activeTextEditor;
  private readonly selections = this.editor?.selections ?? [];
  private readonly view = this.editor?.visibleRanges[0];
  private readonly tabs = new Set(vscode.window.tabGroups.all.flatMap((group) => group.tabs.flatMap(fileOf)));
  private readonly wasPreview = vscode.window.tabGroups.activeTabGroup.activeTab?.isPreview;
  private readonly opened = new Set<string>();

  constructor(private readonly server: Server) {
    this.showing = new Latest((error) => server.log.warn(`No preview: ${messageOf(error)}`));
  }

  show({ uri, range }: vscode.Location, query: Query): void {
    this.showing.run(async (token) => {
      this.moved = true;
      this.opened.add(uri.toString());
      const opening = vscode.window.showTextDocument(uri, { preview: true, preserveFocus: true, selection: range });
      this.opening = Promise.allSettled([this.opening, opening]);
      const editor = await opening;
      if (token.isCancellationRequested) {
        return;
      }
      if (this.marks?.editor !== editor) {
        this.marks?.dispose();
        this.marks = new Marks(this.server, editor);
      }
      this.marks.show(query);
      this.marks.focus(range);
      // The picker covers the top half, so the match goes below it.
      const height = (editor.visibleRanges.at(-1)?.end.line ?? 0) - (editor.visibleRanges[0]?.start.line ?? 0);
      const above = new vscode.Position(Math.max(0, range.start.line - Math.floor(height / 4)), 0);
      editor.revealRange(new vscode.Range(above, above), vscode.TextEditorRevealType.InCenter);
    }, delay);
  }

  /** Closes the tabs that previews opened, but for one that the user chose. */
  async closeTabs(except?: vscode.Uri): Promise<void> {
    await this.opening;
    const isOurs = (uri: string): boolean => this.opened.has(uri) && !this.tabs.has(uri) && uri !== except?.toString();
    await vscode.window.tabGroups.close(vscode.window.tabGroups.activeTabGroup.tabs.filter((tab) => !tab.isDirty && fileOf(tab).some(isOurs)), true);
  }

  async restore(): Promise<void> {
    await this.opening;
    const { editor, clicked } = this;
    if (editor && this.moved && !clicked) {
      const shown = await vscode.window.showTextDocument(editor.document.uri, { viewColumn: editor.viewColumn, preview: this.wasPreview, preserveFocus: true });
      restoreView(shown, this.selections, this.view);
    }
    await this.closeTabs(clicked?.document.uri);
  }

  dispose(): void {
    this.showing.dispose();
    this.clicking.dispose();
    this.marks?.dispose();
  }
}

function fileOf(tab: vscode.Tab): string[] {
  return tab.input instanceof vscode.TabInputText ? [tab.input.uri.toString()] : [];
}
