import * as vscode from "vscode";
import { toRange } from "../common/protocol";
import { nameOf } from "../common/text";
import type { Spot } from "../common/tracking";
import type { ReplaceJob, Replacer } from "./replacing";

const scheme = "findls-preview";

/** Shows a file beside what a replacement would make of it. */
export class ReplacePreview implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly subscription = vscode.workspace.registerTextDocumentContentProvider(scheme, this);

  /** @param currentJob gives the replacement that the panel has by now, if any. */
  constructor(private readonly replacer: Replacer, private readonly currentJob: () => ReplaceJob | undefined) {}

  async show({ uri, range }: Spot): Promise<void> {
    const source = vscode.Uri.parse(uri);
    const preview = vscode.Uri.from({ scheme, path: source.path, query: uri });
    this.changed.fire(preview);
    const { name } = nameOf(source);
    await vscode.commands.executeCommand("vscode.diff", source, preview, `${name} (Replace Preview)`, { preview: true, preserveFocus: true, selection: range.with({ end: range.start }) });
  }

  /** Has the previews follow the results, and closes those that have nothing left to show. */
  refresh(filesWithResults: string[]): void {
    const isSpent = ({ input }: vscode.Tab): boolean =>
      input instanceof vscode.TabInputTextDiff && input.modified.scheme === scheme && !filesWithResults.includes(input.modified.query);
    const spent = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isSpent));
    if (spent.length > 0) {
      void vscode.window.tabGroups.close(spent, true);
    }
    vscode.window.visibleTextEditors.forEach(({ document: { uri } }) => uri.scheme === scheme && this.changed.fire(uri));
  }

  async provideTextDocumentContent({ query: uri }: vscode.Uri): Promise<string> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const job = this.currentJob();
    const edits = job ? await this.replacer.editsIn(job, uri) : [];
    const text = document.getText();
    const pieces: string[] = [];
    let at = 0;
    for (const { range, newText } of edits) {
      pieces.push(text.slice(at, document.offsetAt(toRange(range).start)), newText);
      at = document.offsetAt(toRange(range).end);
    }
    return pieces.join("") + text.slice(at);
  }

  dispose(): void {
    vscode.Disposable.from(this.changed, this.subscription).dispose();
  }
}
