import * as vscode from "vscode";
import type { Counts } from "./counts";
import { searchedSchemes } from "../server/documents";
import { Latest } from "../common/latest";
import { place, type Query, scopeOf } from "../common/protocol";
import type { Server } from "../server/server";
import { counted, messageOf } from "../common/text";
import { visibleMatches } from "./viewport";

// Underlines come almost at once. A count may read much of the workspace, so it waits for the cursor to rest.
const underlineDelay = 40;
const countDelay = 200;

/** The query for the word at the cursor, as the server sees words. */
export async function wordQuery(server: Server, { document, selection }: vscode.TextEditor, token?: vscode.CancellationToken): Promise<Query | undefined> {
  const here = new vscode.Range(selection.active, selection.active);
  const found = await server.request("findls/occurrences", { ...place(document, selection.active), scope: scopeOf(document, here) }, token);
  return found ? { pattern: found.word, wholeWord: true } : undefined;
}

/** Shows where else the word at the cursor is. It draws its own marks, beside those of the language. */
export class Occurrences implements vscode.Disposable {
  private readonly underline = vscode.window.createTextEditorDecorationType({
    borderColor: new vscode.ThemeColor("findls.occurrenceBorder"), borderStyle: "solid", borderWidth: "0 0 1px 0",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly item = vscode.window.createStatusBarItem("findls.occurrences", vscode.StatusBarAlignment.Right, 2);
  private readonly locating: Latest;
  private readonly drawing: Latest;
  private readonly counting: Latest;
  private readonly subscriptions: vscode.Disposable[];

  private query?: Query;

  constructor(private readonly server: Server, private readonly counts: Counts) {
    const report = (error: unknown): void => server.log.debug(messageOf(error));
    [this.locating, this.drawing, this.counting] = [new Latest(report), new Latest(report), new Latest(report)];
    this.item.name = "findls: Occurrences";
    this.item.command = "findls.occurrences";
    const { window, workspace } = vscode;
    this.subscriptions = [
      this.underline, this.item, this.locating, this.drawing, this.counting,
      window.onDidChangeTextEditorSelection(({ textEditor }) => textEditor === window.activeTextEditor && this.locate()),
      window.onDidChangeActiveTextEditor(() => this.locate()),
      window.onDidChangeVisibleTextEditors(() => this.draw()),
      window.onDidChangeTextEditorVisibleRanges(() => this.draw()),
      workspace.onDidChangeTextDocument(({ document }) => searchedSchemes.includes(document.uri.scheme) && this.refresh()),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("findls.highlightOccurrences") && this.locate()),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("findls.occurrenceBadges") && this.count()),
      server.onStale(() => this.refresh()),
    ];
    this.locate();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private refresh(): void {
    this.draw();
    this.count();
    this.locate();
  }

  private locate(): void {
    this.locating.run(async (token) => {
      const editor = vscode.window.activeTextEditor;
      const on = vscode.workspace.getConfiguration("findls").get<boolean>("highlightOccurrences", true);
      const query = on && editor && isSynced(editor) && editor.selection.isSingleLine ? await wordQuery(this.server, editor, token) : undefined;
      if (query?.pattern !== this.query?.pattern) {
        this.query = query;
        this.draw();
        this.count();
      }
    }, underlineDelay);
  }

  private draw(): void {
    const { query } = this;
    this.drawing.run(async (token) => {
      for (const editor of vscode.window.visibleTextEditors.filter(isSynced)) {
        editor.setDecorations(this.underline, query ? await visibleMatches(this.server, editor, query, token) : []);
      }
    });
  }

  private count(): void {
    const { query } = this;
    this.counting.run(async (token) => {
      this.counts.show("cursor", vscode.workspace.getConfiguration("findls").get<boolean>("occurrenceBadges") ? query : undefined);
      const result = query && (await this.server.request("findls/find", { query, scope: {}, totalsOnly: true }, token));
      if (!query || !result) {
        this.item.hide();
        return;
      }
      this.item.text = `$(references) ${result.count.toLocaleString("en")} in ${counted(result.fileCount, "file")}`;
      this.item.tooltip = [`List the occurrences of ${query.pattern}`, ...result.notices.map(({ message }) => message)].join("\n");
      this.item.show();
    }, countDelay);
  }
}

function isSynced(editor: vscode.TextEditor): boolean {
  return searchedSchemes.includes(editor.document.uri.scheme);
}
