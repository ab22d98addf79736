import { randomUUID } from "node:crypto";
import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import { applyReplacement } from "../edits/apply";
import { currentLine, type Draft, readDraft, writeDraft } from "./draft";
import { asName, cutLineNotices, headingMarkOf, isGap, keyOf, marksByLine } from "./excerptText";
import { cellOf, cellScheme } from "../common/notebooks";
import type { Excerpts, Location, Search } from "../common/protocol";
import { type Row, type Rows, RowView, warnOf } from "./rowView";
import type { Server } from "../server/server";
import { counted, messageOf, nameOf, tally, withShortPaths } from "../common/text";
import { normal, planWriteBack } from "./writeBack";

const scheme = "findls-results";
// A closed tab can be reopened, so its draft is kept for a while.
const keepClosedDrafts = 7 * 24 * 3_600_000;

/** Opens the results of a search as one document, and writes it back to their files when it is saved. */
export class ResultsEditor implements vscode.FileSystemProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;
  private readonly drafts = new Map<string, { draft: Draft; rows: Rows }>();
  private readonly view = new RowView(scheme, (uri) => this.drafts.get(idOf(uri))?.rows);
  private readonly subscriptions: vscode.Disposable[];
  private readonly storage: string;
  private saving: Promise<unknown> = Promise.resolve();

  constructor(private readonly server: Server, context: vscode.ExtensionContext) {
    this.storage = join((context.storageUri ?? context.globalStorageUri).fsPath, "results");
    this.subscriptions = [
      this.changed, this.view,
      vscode.workspace.registerFileSystemProvider(scheme, this, { isCaseSensitive: true }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && uri.scheme === scheme && this.drafts.delete(idOf(uri))),
    ];
    this.removeOldDrafts().catch((error: unknown) => server.log.debug(messageOf(error)));
  }

  /** @param only are the results to show, if not all. */
  async open(search: Search, only?: Location[]): Promise<void> {
    const excerpts = tidy(await this.server.request("findls/excerpts", only ? { locations: only } : search));
    if (excerpts.count === 0) {
      throw new Error(["There are no results to edit.", ...excerpts.notices.map(({ message }) => withShortPaths(message))].join(" "));
    }
    const uri = vscode.Uri.from({ scheme, path: `/${asName(search.query.pattern)}.${scheme}`, query: randomUUID() });
    await writeDraft(this.folderOf(uri), { version: 1, excerpts, saved: excerpts.text, written: {}, uncertain: [] });
    const { rows } = await this.load(uri);
    await vscode.window.showTextDocument(uri, { preview: false });
    warnOf(rows.notices);
  }

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    if (uri.path === "/") {
      return { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    }
    // The time never changes, or a save that left something alone would make the next a conflict.
    return { type: vscode.FileType.File, ctime: 1, mtime: 1, size: (await this.load(uri)).draft.excerpts.text.length };
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return Buffer.from(`\ufeff${(await this.load(uri)).draft.saved}`); // the mark overrules files.encoding
  }

  writeFile(uri: vscode.Uri, content: Uint8Array): Promise<void> {
    const saved = this.saving.then(() => this.save(uri, new TextDecoder("utf-8", { fatal: true }).decode(content)));
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  watch = (): vscode.Disposable => new vscode.Disposable(() => undefined);
  readDirectory = (): [] => [];
  createDirectory = refuse;
  delete = refuse;
  rename = refuse;

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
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
    const loaded = this.drafts.get(idOf(uri)) ?? { draft, rows: rowsOf(draft) };
    this.drafts.set(idOf(uri), loaded);
    this.view.refresh();
    return loaded;
  }

  private async save(uri: vscode.Uri, edited: string): Promise<void> {
    const { draft } = await this.load(uri);
    const folder = this.folderOf(uri);
    const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
    const isTrimmed = vscode.workspace.getConfiguration("files", document).get("trimTrailingWhitespace", false);
    const { replacement, blocks } = await planWriteBack(this.server, draft, edited, folder, isTrimmed);
    const hadUnsavedEdits = new Set([...vscode.workspace.textDocuments, ...vscode.workspace.notebookDocuments].filter(({ isDirty }) => isDirty));
    draft.saved = edited;
    if (replacement.count === 0 && replacement.notices.length === 0) {
      await writeDraft(folder, draft);
      return;
    }

    const { uncertain } = draft;
    draft.uncertain = [...uncertain, ...Object.keys(blocks)];
    await writeDraft(folder, draft);
    const { count, files, leftAlone, skipped } = await applyReplacement(replacement, this.server.log).catch(async (error: unknown) => {
      draft.uncertain = uncertain; // it fails only if it has changed nothing
      await writeDraft(folder, draft);
      throw error;
    });
    const skippedUris = new Set([...skipped].map(normal));
    const applied = count > 0 ? Object.keys(blocks).filter((source) => !skippedUris.has(source)) : [];
    for (const source of applied) {
      draft.written[source] = { ...draft.written[source], ...blocks[source] };
    }
    draft.uncertain = uncertain;
    await writeDraft(folder, draft);

    const unsaved = await saveFiles(applied, hadUnsavedEdits);
    const rest = unsaved > 0 ? `, ${unsaved} of them still unsaved` : "";
    vscode.window.setStatusBarMessage(`Changed ${counted(count, "line")} in ${counted(files, "file")}${rest}`, 10_000);
    if (leftAlone.length > 0 || applied.length < Object.keys(blocks).length) {
      // A failed save keeps the document dirty, so VS Code asks before these edits are thrown away.
      throw new Error(`Some edits were left alone, and are still in this document. ${counted(count, "other was", "others were")} written.`);
    }
  }

  private async removeOldDrafts(): Promise<void> {
    const inputs = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
    const open = inputs.flatMap((input) => (input instanceof vscode.TabInputText ? idOf(input.uri) : []));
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

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions("Results can only be edited and saved.");
}

/** Saves the files that have no other unsaved edits, and counts those that stay unsaved. */
async function saveFiles(uris: string[], hadUnsavedEdits: Set<vscode.TextDocument | vscode.NotebookDocument>): Promise<number> {
  const changed = new Set(uris);
  const documents = vscode.workspace.textDocuments.filter(({ uri }) => changed.has(uri.toString()));
  const files = [...new Set(documents.map((document) => cellOf(document.uri)?.notebook ?? document))].filter(({ isDirty }) => isDirty);
  const saved = await Promise.all(files.map(async (file) => !file.isUntitled && !hadUnsavedEdits.has(file) && ((await file.save()) || !file.isDirty)));
  return saved.filter((isSaved) => !isSaved).length;
}

/** Spells URIs as VS Code does, and names cells, which the server knows only by their URIs. */
function tidy(excerpts: Excerpts): Excerpts {
  const rows = excerpts.rows.map((row) => row && { ...row, uri: normal(row.uri) });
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

function rowsOf(draft: Draft): Rows {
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
    const source = { uri: row.uri, line: currentLine(draft, row.uri, row.line) };
    const unchanged = marks.get(i)?.filter(([from, to]) => text.slice(from, to) === lines[i]?.slice(from, to));
    return { prefix: isHeading ? text.length : row.prefix, isHeading, source, marks: unchanged };
  };
  const cut = excerpts.truncated ? [`There are more: the search stopped at ${counted(excerpts.count, "result")}.`] : [];
  return {
    rowAt,
    summary: `${tally(excerpts.count, excerpts.fileCount)}. Save to write your changes back. Go to Definition opens a row in its file.`,
    notices: [...cut, ...cutLineNotices(excerpts, lines), ...excerpts.notices.map(({ message }) => withShortPaths(message))],
  };
}
