import { randomUUID } from "node:crypto";
import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import { cellScheme } from "../common/notebooks";
import { type Excerpts, type Location, normalUri, type Search } from "../common/protocol";
import { tabUris } from "../common/tabs";
import { counted, messageOf, nameOf, totalsOf, withShortPaths } from "../common/text";
import { describe, warnOfLeftAlone } from "../edits/apply";
import type { Server } from "../server/server";
import { type Draft, paramsOf, readDraft, writeDraft } from "./draft";
import { asName, cutLineNotices, headingMarkOf, isGap, keyOf, marksByLine } from "./excerptText";
import { FlatFileSystem } from "./flatFileSystem";
import { PrefixGuard } from "./prefixGuard";
import { type Row, type Rows, RowView, warnOf } from "./rowView";
import { saveDraft } from "./saving";

const scheme = "findls-results";
// A closed tab can be reopened, so its draft is kept for a while.
const keepClosedDrafts = 7 * 24 * 3_600_000;

/** Opens the results of a search as one document, and writes it back to their files when it is saved. */
export class ResultsEditor extends FlatFileSystem implements vscode.Disposable {
  private readonly drafts = new Map<string, { draft: Draft; rows: Rows }>();
  private readonly view = new RowView(scheme, (uri) => this.drafts.get(idOf(uri))?.rows);
  private readonly prefixGuard = new PrefixGuard(scheme);
  private readonly unwritten = vscode.languages.createDiagnosticCollection("findls");
  /** The documents whose next save the user has not asked for. */
  private readonly automatic = new WeakSet<vscode.TextDocument>();
  private readonly subscriptions: vscode.Disposable[];
  private readonly storage: string;
  private saving: Promise<unknown> = Promise.resolve();

  constructor(private readonly server: Server, context: vscode.ExtensionContext) {
    super();
    this.storage = join((context.storageUri ?? context.globalStorageUri).fsPath, "results");
    this.subscriptions = [
      this.changed, this.view, this.prefixGuard, this.unwritten,
      vscode.workspace.registerFileSystemProvider(scheme, this, { isCaseSensitive: true }),
      vscode.workspace.onWillSaveTextDocument((event) => {
        if (event.document.uri.scheme === scheme) {
          this.automatic[event.reason === vscode.TextDocumentSaveReason.Manual ? "delete" : "add"](event.document);
          event.waitUntil(this.prefixGuard.settled.then(() => undefined));
        }
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => {
        if (isClosed && uri.scheme === scheme) {
          this.drafts.delete(idOf(uri));
          this.unwritten.delete(uri);
        }
      }),
    ];
    this.removeOldDrafts().catch((error: unknown) => server.log.debug(messageOf(error)));
  }

  /** @param only are the results to show, if not all. They get no context, which might hold the others. */
  async open(search: Search, only?: Location[]): Promise<void> {
    const excerpts = tidy(await this.server.request("findls/excerpts", only ? { locations: only, context: 0 } : search));
    if (excerpts.count === 0) {
      throw new Error(["There are no results to edit.", ...excerpts.notices.map(({ message }) => withShortPaths(message))].join(" "));
    }
    const uri = vscode.Uri.from({ scheme, path: `/${asName(search.query.pattern)}.${scheme}`, query: randomUUID() });
    await writeDraft(this.folderOf(uri), { version: 2, excerpts: { ...excerpts, baseline: undefined }, baseline: excerpts.baseline, saved: excerpts.text, leftAlone: [], uncertain: [] });
    const { rows } = await this.load(uri);
    await vscode.window.showTextDocument(uri, { preview: false });
    warnOf(rows.notices);
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    await this.saving;
    const { draft } = await this.load(uri);
    // A document that is open is read again only to revert it, and then to what its files hold.
    if (documentAt(uri)) {
      Object.assign(draft, { saved: (await this.server.request("findls/written", paramsOf(draft))).text, leftAlone: [] });
      await writeDraft(this.folderOf(uri), draft);
      this.unwritten.delete(uri);
      this.redraw(uri, draft);
    }
    return Buffer.from(`\ufeff${draft.saved}`); // the mark overrules files.encoding
  }

  override writeFile = (uri: vscode.Uri, content: Uint8Array): Promise<void> => {
    const saved = this.saving.then(() => this.save(uri, new TextDecoder("utf-8", { fatal: true }).decode(content)));
    this.saving = saved.catch(() => undefined);
    return saved;
  };

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  protected async statFile(uri: vscode.Uri): Promise<Pick<vscode.FileStat, "mtime" | "size">> {
    // These never change, or a save that left something alone would make the next a conflict.
    return { mtime: 1, size: (await this.load(uri)).draft.excerpts.text.length };
  }

  private folderOf(uri: vscode.Uri): string {
    if (!/^[\da-f-]{36}$/.test(idOf(uri)) || !uri.path.endsWith(`.${scheme}`)) {
      throw vscode.FileSystemError.FileNotFound(uri);
    }
    return join(this.storage, idOf(uri));
  }

  private async load(uri: vscode.Uri): Promise<{ draft: Draft; rows: Rows }> {
    const folder = this.folderOf(uri);
    const known = this.drafts.get(idOf(uri));
    if (known) {
      return known;
    }
    const draft = await readDraft(folder);
    return this.drafts.get(idOf(uri)) ?? this.redraw(uri, draft);
  }

  private redraw(uri: vscode.Uri, draft: Draft, pendingDeletions = 0): { draft: Draft; rows: Rows } {
    const loaded = { draft, rows: rowsOf(this.server, draft, pendingDeletions) };
    this.drafts.set(idOf(uri), loaded);
    this.view.refresh();
    return loaded;
  }

  private async save(uri: vscode.Uri, text: string): Promise<void> {
    const { draft } = await this.load(uri);
    const document = documentAt(uri);
    const automatic = document !== undefined && this.automatic.delete(document);
    const settings = vscode.workspace.getConfiguration("files", document);
    const edited = settings.get("trimTrailingWhitespace") ? untrimmed(text, draft) : text;
    const { outcome, unwritten, pendingDeletions } = await saveDraft(this.server, draft, this.folderOf(uri), edited, automatic);

    this.redraw(uri, draft, pendingDeletions);
    this.unwritten.set(uri, [...unwritten, ...headingsOf(outcome.skipped, edited, draft)].map((line) =>
      new vscode.Diagnostic(new vscode.Range(line, 0, line, Number.MAX_SAFE_INTEGER), "This edit is not written. The top of the document says why.", vscode.DiagnosticSeverity.Warning)));
    const done = outcome.count > 0 ? `Changed ${describe(outcome, "line")}` : "No line was changed.";
    vscode.window.setStatusBarMessage(done, 10_000);
    if (outcome.leftAlone.length > 0 && !automatic) { // in the middle of an edit, the marks are enough
      warnOfLeftAlone(outcome.leftAlone, this.server.log, done);
    }
    if (outcome.leftAlone.length > 0 && document && settings.get("autoSave") === "off") {
      keepUnsaved(document);
    }
  }

  private async removeOldDrafts(): Promise<void> {
    const open = tabUris().map(idOf);
    for (const id of await readdir(this.storage)) {
      const folder = join(this.storage, id);
      if (!open.includes(id) && (await stat(folder)).mtimeMs < Date.now() - keepClosedDrafts) {
        await rm(folder, { recursive: true });
      }
    }
  }
}

function idOf(uri: vscode.Uri): string {
  return uri.query;
}

function documentAt(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
}

/** The lines of an edited text that are the headings of some files. */
function headingsOf(uris: string[], edited: string, { excerpts }: Draft): number[] {
  const marks = new Set(excerpts.text.split("\n").filter((_, i) => uris.includes(excerpts.rows[i + 1]?.uri ?? "")).map(headingMarkOf).filter(Boolean));
  return edited.split("\n").flatMap((line, i) => (marks.has(headingMarkOf(line)) ? i : []));
}

/** Makes a document dirty again once it is saved, so that VS Code asks before its unwritten edits are thrown away. */
function keepUnsaved(document: vscode.TextDocument): void {
  const listener = vscode.workspace.onDidSaveTextDocument((saved) => {
    if (saved === document) {
      listener.dispose();
      const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
      const firstLine = document.lineAt(0);
      void editor?.edit((builder) => builder.replace(firstLine.range, firstLine.text), { undoStopBefore: false, undoStopAfter: false });
    }
  });
}

/** Gives back to the rows that are otherwise unchanged the white space that a save has trimmed. */
function untrimmed(text: string, { excerpts }: Draft): string {
  const originals = new Map(excerpts.text.split("\n").filter(keyOf).map((line) => [line.trimEnd(), line]));
  return text.split(/\r?\n/).map((line) => originals.get(line) ?? line).join("\n");
}

/** Spells URIs as VS Code does, and names cells, which the server knows only by their URIs. */
function tidy(excerpts: Excerpts): Excerpts {
  const rows = excerpts.rows.map((row) => row && { ...row, uri: normalUri(row.uri) });
  const lines = excerpts.text.split("\n").map((line, i) => {
    const mark = headingMarkOf(line);
    const source = rows[i + 1]?.uri;
    if (!mark || !source?.startsWith(`${cellScheme}:`)) {
      return line;
    }
    const { name, folder } = nameOf(vscode.Uri.parse(source));
    return mark + (folder ? `${folder}/${name}` : name).replace(/[\r\n]/g, " ");
  });
  return { ...excerpts, rows, text: lines.join("\n") };
}

function rowsOf(server: Server, draft: Draft, pendingDeletions: number): Rows {
  const { excerpts } = draft;
  const lines = excerpts.text.split("\n");
  const marks = marksByLine(excerpts, lines);
  const byKey = new Map(lines.map((line, i) => [keyOf(line) ?? headingMarkOf(line) ?? line, i]));
  const rowAt = ({ text }: vscode.TextLine): Row | undefined => {
    const isHeading = headingMarkOf(text) !== undefined;
    const i = byKey.get(keyOf(text) ?? headingMarkOf(text) ?? "") ?? -1;
    const row = i < 0 ? undefined : excerpts.rows[isHeading ? i + 1 : i];
    if (!row) {
      return isGap(text) ? { prefix: text.length } : undefined;
    }
    const unchanged = marks.get(i)?.filter(([from, to]) => text.slice(from, to) === lines[i]?.slice(from, to));
    return { prefix: isHeading ? text.length : row.prefix, isHeading, source: row, marks: unchanged };
  };
  const cut = excerpts.truncated ? [`There are more: the search stopped at ${counted(excerpts.count, "result")}.`] : [];
  const leftAlone = draft.leftAlone.slice(0, 3).map((line) => `Not written: ${line}`);
  const deletions = pendingDeletions > 0 ? [`Auto save deletes no line. To delete those of ${counted(pendingDeletions, "deleted row")}, save by hand.`] : [];
  return {
    rowAt,
    async lineNow({ uri, line }) {
      const key = keyOf(lines[excerpts.rows.findIndex((row) => row?.uri === uri && row.line === line)] ?? "");
      const { text, rows } = await server.request("findls/written", paramsOf(draft));
      return rows[text.split("\n").findIndex((written) => keyOf(written) === key)]?.line;
    },
    summary: `${totalsOf(excerpts.count, excerpts.fileCount)}. Save to write your changes back. Go to Definition opens a row in its file.`,
    notices: [...leftAlone, ...deletions, ...cut, ...cutLineNotices(excerpts, lines), ...excerpts.notices.map(({ message }) => withShortPaths(message))],
  };
}
