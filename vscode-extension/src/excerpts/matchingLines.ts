import * as vscode from "vscode";
import { asName, cutLineNotices, marksByLine } from "./excerptText";
import type { Query } from "../common/protocol";
import { Refresher } from "../common/refresher";
import { type Row, type Rows, RowView, warnOf } from "./rowView";
import { watchFile } from "../server/documents";
import type { Server } from "../server/server";
import { counted, messageOf, nameOf, withShortPaths } from "../common/text";

const scheme = "findls-lines";
const limit = 100_000;
const followDelay = 250;

/** The query of a list's URI. It is all that a closed list needs to be opened again. */
interface Subject {
  source: string;
  query: Query;
}

interface List {
  text: string;
  rows: Rows;
}

/** Read-only documents with the lines of one file that match a query. */
export class MatchingLines implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly lists = new Map<string, List>();
  private readonly followers = new Map<string, vscode.Disposable>();
  private readonly view = new RowView(scheme, (uri) => this.lists.get(uri.toString())?.rows);
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.subscriptions = [
      this.changed, this.view,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.forget(uri.toString())),
      vscode.workspace.onDidChangeTextDocument(keepEndInView),
    ];
  }

  async show(document: vscode.TextDocument, query: Query): Promise<void> {
    const subject: Subject = { source: document.uri.toString(), query };
    const path = `/${asName(query.pattern)} in ${nameOf(document.uri).name}.${scheme}`;
    const uri = vscode.Uri.from({ scheme, path, query: JSON.stringify(subject) });
    const list = await this.search(subject);
    this.lists.set(uri.toString(), list);
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { preview: false });
    warnOf(list.rows.notices);
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const key = uri.toString();
    const subject = JSON.parse(uri.query) as Subject;
    const list = this.lists.get(key) ?? (await this.search(subject));
    this.lists.set(key, list);
    if (!this.followers.has(key)) {
      this.followers.set(key, this.follow(uri, subject));
    }
    return list.text;
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, ...this.followers.values()).dispose();
  }

  private forget(key: string): void {
    this.followers.get(key)?.dispose();
    this.followers.delete(key);
    this.lists.delete(key);
  }

  private follow(uri: vscode.Uri, subject: Subject): vscode.Disposable {
    const key = uri.toString();
    const update = (list: List): void => {
      this.lists.set(key, list);
      this.changed.fire(uri);
      this.view.refresh();
    };
    const fail = (error: unknown): void => {
      const list = this.lists.get(key);
      if (list) {
        update({ ...list, rows: { ...list.rows, notices: [`This list is out of date: ${messageOf(error)}`] } });
      }
    };
    const refresher = new Refresher(async (token) => update(await this.search(subject, token)), fail, followDelay);
    const request = (): void => refresher.request();
    const onDocument = (document: vscode.TextDocument): unknown => document.uri.toString() === subject.source && request();
    const parts = [
      refresher, this.server.onStale(request),
      vscode.workspace.onDidChangeTextDocument(({ document }) => onDocument(document)),
      vscode.workspace.onDidCloseTextDocument(onDocument),
    ];
    const source = vscode.Uri.parse(subject.source);
    if (source.scheme === "file") {
      // A log is often ignored or outside the workspace, where nobody else watches it.
      parts.push(watchFile(source, request));
    }
    return vscode.Disposable.from(...parts);
  }

  private async search({ source, query }: Subject, token?: vscode.CancellationToken): Promise<List> {
    const excerpts = await this.server.request("findls/excerpts", { query, scope: { uris: [source], checkDisk: false }, limit, context: 0 }, token);
    const lines = excerpts.text.split("\n");
    const marks = marksByLine(excerpts, lines);
    const width = String((excerpts.rows.at(-1)?.line ?? 0) + 1).length;
    const shown = excerpts.rows.flatMap((row, i): (Row & { text: string })[] => {
      if (!row) {
        return [];
      }
      const number = `${String(row.line + 1).padStart(width)}: `;
      const shift = number.length - row.prefix;
      const text = number + (lines[i] ?? "").slice(row.prefix);
      return [{ text, prefix: number.length, source: row, marks: marks.get(i)?.map(([from, to]) => [from + shift, to + shift]) }];
    });
    const cut = excerpts.truncated ? [`There are more: the list stops at ${counted(limit, "match", "matches")}.`] : [];
    const rows: Rows = {
      rowAt: ({ lineNumber }) => shown[lineNumber],
      summary: `${counted(shown.length, "matching line")}. Go to Definition opens a line in its file.`,
      notices: [...cut, ...cutLineNotices(excerpts, lines), ...excerpts.notices.map(({ message }) => withShortPaths(message))],
    };
    // The empty last line is where the cursor rests to follow the file.
    return { text: shown.map(({ text }) => `${text}\n`).join(""), rows };
  }
}

/** As in an output channel, a cursor at the end follows what is added. */
function keepEndInView({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
  if (document.uri.scheme !== scheme) {
    return;
  }
  const added = contentChanges.reduce((sum, { text, range }) => sum + text.split("\n").length - 1 - (range.end.line - range.start.line), 0);
  const end = new vscode.Position(document.lineCount - 1, 0);
  for (const editor of vscode.window.visibleTextEditors) {
    if (editor.document === document && added > 0 && editor.selection.isEmpty && editor.selection.active.line >= end.line - added) {
      editor.selection = new vscode.Selection(end, end);
      editor.revealRange(editor.selection);
    }
  }
}
