// Works out what a save of a draft changes in the files.
//
// findls/writeBack compares an edited excerpt with the files as the excerpt first showed them. A file
// that an earlier save has changed is no longer like that, so the server is given a stand-in that is.
// Its answer says what each row should be, and only what differs from the earlier saves is applied.
import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import { currentLine, type Draft } from "./draft";
import { keyOf } from "./excerptText";
import type { DocumentChange, Notice, Replacement } from "../common/protocol";
import type { Server } from "../server/server";
import { messageOf } from "../common/text";

/** By first line number, the lines that stand in a row's place. */
type Blocks = Record<number, string[]>;

export interface Plan {
  replacement: Replacement;
  /** By URI, what is written once the replacement is applied. */
  blocks: Record<string, Blocks>;
}

// A written row is compared with this, so the server tells its text even if that is the first one again.
const placeholder = "\ufffc written";

export async function planWriteBack(server: Server, draft: Draft, edited: string, folder: string, isTrimmed: boolean): Promise<Plan> {
  const shown = shownLines(draft);
  const { answer, sources } = await compare(server, draft, edited, join(folder, "stand-ins"));
  const notices = answer.notices.map((notice) => aboutSource({ ...notice, message: notice.message.replace(": left alone: ", ": ") }, sources));
  const plan: Plan = { replacement: { edit: { documentChanges: [] }, files: [], count: 0, notices }, blocks: {} };
  const editedKeys = new Set(edited.split(/\r\n?|\n/).map(keyOf));
  const orphans = Object.entries(draft.written).flatMap(([uri, written]) => entriesOf(written)
    .flatMap(([line, lines]) => (lines.length > 1 && !editedKeys.has(shown.get(uri)?.get(line)?.key) ? lines : [])));

  for (const change of answer.edit.documentChanges) {
    const uri = sources.get(normal(change.textDocument.uri)) ?? normal(change.textDocument.uri);
    const rows = shown.get(uri) ?? new Map<number, Shown>();
    const written = draft.written[uri];
    const before = (line: number): string[] => written?.[line] ?? [rows.get(line)?.text ?? ""];
    const wanted: Blocks = {};
    for (const { range: { start: { line } }, newText } of change.edits) {
      const text = before(line).join("\n");
      const lines = newText.split(/\r\n?|\n/);
      const isOnlyTrimmed = isTrimmed && lines.join("\n") === text.replace(/[ \t]+$/gm, "");
      if (lines.join("\n") !== text && !isOnlyTrimmed) {
        wanted[line] = lines;
      }
    }
    const leaveAlone = (reason: string): void => {
      notices.push({ kind: "excerpt", uri, message: `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}: ${reason}` });
    };
    keepOrphansOnce(wanted, orphans, before, leaveAlone);
    if (Object.keys(wanted).length === 0) {
      continue;
    }
    if (draft.uncertain.includes(uri)) {
      leaveAlone("an earlier save was interrupted; open the results again");
    } else if (vscode.workspace.notebookDocuments.some((notebook) => notebook.uri.toString() === uri)) {
      leaveAlone("it is now open as a notebook; open the results again to edit its cells");
    } else if (!written) {
      const edits = change.edits.filter(({ range }) => wanted[range.start.line]);
      add(plan, { ...change, edits }, edits.map(({ range }) => before(range.start.line).join("")), wanted);
    } else {
      await addToWrittenFile(plan, draft, uri, wanted, before, leaveAlone);
    }
  }
  return plan;
}

interface Shown {
  key?: string;
  text: string;
}

/** By URI and line, what the excerpt first showed. */
function shownLines({ excerpts }: Draft): Map<string, Map<number, Shown>> {
  const files = new Map<string, Map<number, Shown>>();
  excerpts.text.split("\n").forEach((text, i) => {
    const row = excerpts.rows[i];
    if (row) {
      const lines = files.get(row.uri) ?? new Map<number, Shown>();
      lines.set(row.line, { key: keyOf(text), text: text.slice(row.prefix) });
      files.set(row.uri, lines);
    }
  });
  return files;
}

/** Asks the server. `sources` has the URI of the file that each stand-in is for. */
async function compare(server: Server, draft: Draft, edited: string, folder: string): Promise<{ answer: Replacement; sources: Map<string, string> }> {
  const standIns = new Map(Object.keys(draft.written).map((uri, i) => [uri, { file: vscode.Uri.file(join(folder, `${i}.txt`)), lines: [] as string[] }]));
  const lines = draft.excerpts.text.split("\n");
  const rows = draft.excerpts.rows.map((row, i) => {
    const standIn = row && standIns.get(row.uri);
    if (!row || !standIn) {
      return row;
    }
    const whole = lines[i] ?? "";
    const text = draft.written[row.uri]?.[row.line] ? placeholder : whole.slice(row.prefix);
    lines[i] = whole.slice(0, row.prefix) + text;
    standIn.lines[row.line] = text;
    return { ...row, uri: standIn.file.toString() };
  });
  try {
    await mkdir(folder, { recursive: true });
    for (const standIn of standIns.values()) {
      await writeFile(standIn.file.fsPath, `\ufeff${standIn.lines.join("\n")}\n`); // the mark rules out any other encoding
    }
    const answer = await server.request("findls/writeBack", { text: lines.join("\n"), rows, edited });
    return { answer, sources: new Map([...standIns].map(([uri, { file }]) => [file.toString(), uri])) };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Added lines whose row was deleted from the draft now follow another row, but are in the file already. */
function keepOrphansOnce(wanted: Blocks, orphans: string[], before: (line: number) => string[], leaveAlone: (reason: string) => void): void {
  for (const [line, lines] of entriesOf(wanted)) {
    if (lines.length > before(line).length && lines.some((text) => orphans.includes(text) && !before(line).includes(text))) {
      leaveAlone(`the lines added at line ${line + 1} were saved with a row that is now deleted; restore the row, or delete them too`);
      Reflect.deleteProperty(wanted, line);
    }
  }
}

/** Makes the check that the server made only on the stand-in: each row's lines must be where they were left. */
async function addToWrittenFile(
  plan: Plan, draft: Draft, uri: string, wanted: Blocks, before: (line: number) => string[], leaveAlone: (reason: string) => void,
): Promise<void> {
  let document: vscode.TextDocument;
  try {
    document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  } catch (error) {
    leaveAlone(`it cannot be opened (${messageOf(error)})`);
    return;
  }
  const rangeOf = (line: number): vscode.Range | undefined => {
    const first = currentLine(draft, uri, line);
    const last = first + before(line).length - 1;
    // Saving the file may have trimmed the lines that were written.
    const plain = (text: string): string => (draft.written[uri]?.[line] ? text.trimEnd() : text);
    const holds = last < document.lineCount && before(line).every((text, i) => plain(document.lineAt(first + i).text) === plain(text));
    return holds ? new vscode.Range(first, 0, last, document.lineAt(last).text.length) : undefined;
  };
  // Below added lines that are gone again, as after an undo in the file, no row's place is known.
  const lostFrom = entriesOf(draft.written[uri] ?? {}).find(([line, lines]) => lines.length > 1 && !rangeOf(line))?.[0] ?? Infinity;
  const change: DocumentChange = { textDocument: { uri, version: document.version }, edits: [] };
  const oldTexts: string[] = [];
  const blocks: Blocks = {};
  for (const [line, lines] of entriesOf(wanted)) {
    const range = line < lostFrom ? rangeOf(line) : undefined;
    if (range) {
      change.edits.push({ range, newText: lines.join("\n") });
      oldTexts.push(document.getText(range));
      blocks[line] = lines;
    } else {
      leaveAlone(`line ${line + 1} has changed since the excerpt was made`);
    }
  }
  if (change.edits.length > 0) {
    add(plan, change, oldTexts, blocks);
  }
}

function add({ replacement, blocks }: Plan, change: DocumentChange, oldTexts: string[], written: Blocks): void {
  replacement.edit.documentChanges.push(change);
  replacement.files.push({ oldTexts });
  replacement.count += change.edits.length;
  blocks[normal(change.textDocument.uri)] = written;
}

function aboutSource(notice: Notice, sources: Map<string, string>): Notice {
  const uri = notice.uri && sources.get(normal(notice.uri));
  const name = uri && vscode.workspace.asRelativePath(vscode.Uri.parse(uri));
  return uri && name ? { ...notice, uri, message: notice.message.replace(/^.*?\d+\.txt(?=,)/, () => name) } : notice;
}

function entriesOf(blocks: Blocks): [number, string[]][] {
  return Object.entries(blocks).map(([line, lines]) => [Number(line), lines]);
}

/** The server and VS Code escape different characters in a URI. */
export function normal(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}
