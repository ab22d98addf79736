import * as vscode from "vscode";
import type { Query } from "../common/protocol";
import { Refresher } from "../common/refresher";
import { counted, messageOf, nameOf, withShortPaths } from "../common/text";
import { watchFile } from "../server/documents";
import type { Server } from "../server/server";
import { asName, cutLineNotices, marksByLine } from "./excerptText";
import { type Row, type Rows, RowView, warnOf } from "./rowView";
import { FlatFileSystem } from "./flatFileSystem";

const scheme = "findls-lines";
const limit = 100_000;
const followDelay = 250;

/** The query of a list's URI. It is all that a list needs to be opened again, also after a reload. */
interface Subject {
  source: string;
  query: Query;
}

interface List {
  text: string;
  rows: Rows;
  /** When its text last changed, as VS Code reads a file again only if that has. */
  modified: number;
}

/** Read-only documents with the lines of one file that match a query. They are files, as only a file's tab outlasts a reload. */
export class MatchingLines extends FlatFileSystem implements vscode.Disposable {
  private readonly lists = new Map<string, List>();
  private readonly followers = new Map<string, vscode.Disposable>();
  private readonly view = new RowView(scheme, (uri) => this.lists.get(uri.toString())?.rows);
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    super();
    this.subscriptions = [
      this.changed, this.view,
      vscode.workspace.registerFileSystemProvider(scheme, this, { isCaseSensitive: true, isReadonly: true }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.forget(uri.toString())),
      vscode.workspace.onDidChangeTextDocument(keepLinesInView),
    ];
  }

  /** Given a list in place of a file, it narrows that list, and goes on showing the lines of the list's own file. */
  async show(file: vscode.Uri, query: Query): Promise<void> {
    const outer = file.scheme === scheme ? (JSON.parse(file.query) as Subject) : undefined;
    const { conditions = [], ...outerQuery } = outer?.query ?? query;
    const subject: Subject = outer
      ? { source: outer.source, query: { ...query, conditions: [...(query.conditions ?? []), ...conditions, { query: outerQuery }] } }
      : { source: file.toString(), query };
    const path = `/${asName(query.pattern)} in ${nameOf(vscode.Uri.parse(subject.source)).name}.${scheme}`;
    const uri = vscode.Uri.from({ scheme, path, query: JSON.stringify(subject) });
    const { rows } = await this.load(uri);
    await vscode.window.showTextDocument(uri, { preview: false });
    warnOf(rows.notices);
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return Buffer.from(`\ufeff${(await this.load(uri)).text}`); // the mark overrules files.encoding
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, ...this.followers.values()).dispose();
  }

  protected async statFile(uri: vscode.Uri): Promise<Pick<vscode.FileStat, "mtime" | "size">> {
    const { text, modified } = await this.load(uri);
    return { mtime: modified, size: text.length };
  }

  private async load(uri: vscode.Uri): Promise<List> {
    if (!uri.path.endsWith(`.${scheme}`)) { // as when VS Code looks for a settings file beside it
      throw vscode.FileSystemError.FileNotFound(uri);
    }
    const [key, subject] = [uri.toString(), JSON.parse(uri.query) as Subject];
    const list = this.lists.get(key) ?? (await this.search(subject));
    if (!this.followers.has(key)) {
      this.lists.set(key, list);
      this.followers.set(key, this.follow(uri, subject));
    }
    return list;
  }

  private forget(key: string): void {
    this.followers.get(key)?.dispose();
    this.followers.delete(key);
    this.lists.delete(key);
  }

  private follow(uri: vscode.Uri, subject: Subject): vscode.Disposable {
    const key = uri.toString();
    const update = (list: List): void => {
      const old = this.lists.get(key);
      this.lists.set(key, old?.text === list.text ? { ...list, modified: old.modified } : list);
      this.changed.fire([{ type: vscode.FileChangeType.Changed, uri }]);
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
    const source = vscode.Uri.parse(subject.source);
    return vscode.Disposable.from(
      refresher, this.server.onStale(request),
      vscode.workspace.onDidChangeTextDocument(({ document }) => onDocument(document)),
      vscode.workspace.onDidCloseTextDocument(onDocument),
      ...(source.scheme === "file" ? [watchFile(source, request)] : []), // a log is often ignored or outside the workspace, where nobody else watches it
    );
  }

  private async search({ source, query }: Subject, token?: vscode.CancellationToken): Promise<List> {
    const excerpts = await this.server.request("findls/excerpts", { query, scope: { uris: [source] }, limit, context: 0 }, token);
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
      summary: "Go to Definition opens a line in its file.",
      footer: counted(shown.length, "matching line"),
      notices: [...cut, ...cutLineNotices(excerpts, lines), ...excerpts.notices.map(({ message }) => withShortPaths(message))],
    };
    // The empty last line is where the cursor rests to follow the file.
    return { text: shown.map(({ text }) => `${text}\n`).join(""), rows, modified: Date.now() };
  }
}

/** As in an output channel, a cursor at the end follows what is added. A list that has shrunk must not stay scrolled past its end. */
function keepLinesInView({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
  if (document.uri.scheme !== scheme) {
    return;
  }
  const added = contentChanges.reduce((sum, { text, range }) => sum + text.split("\n").length - 1 - (range.end.line - range.start.line), 0);
  const end = new vscode.Position(document.lineCount - 1, 0);
  for (const editor of vscode.window.visibleTextEditors.filter((visible) => visible.document === document)) {
    if (added > 0 && editor.selection.isEmpty && editor.selection.active.line >= end.line - added) {
      editor.selection = new vscode.Selection(end, end);
      editor.revealRange(editor.selection);
    } else if (added < 0 && (editor.visibleRanges[0]?.end.line ?? 0) >= end.line) {
      editor.revealRange(new vscode.Range(end, end), vscode.TextEditorRevealType.InCenter);
    }
  }
}
