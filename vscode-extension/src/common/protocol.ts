// The requests of findls, as docs/protocol.md describes them.
import * as vscode from "vscode";
import type { Position, Range } from "vscode-languageclient/node";

export type TextKind = "code" | "comment" | "string";

export interface Query {
  pattern: string;
  regex?: boolean;
  case?: "sensitive" | "insensitive";
  wholeWord?: boolean;
  within?: TextKind[];
  conditions?: Condition[];
  typos?: number;
  loose?: boolean;
}

export interface Condition {
  query: Query;
  absent?: boolean;
  per?: "line" | "file";
}

export interface Scope {
  uris?: string[];
  range?: Range;
  /** The range is a selection: a match stops at its end. */
  clip?: boolean;
  ignored?: boolean;
  /** Globs of the exclude setting that do not apply, with `ignored`. */
  lift?: string[];
  openOnly?: boolean;
  /** Whether to wait for a check of the disk, where the server polls. */
  checkDisk?: boolean;
  include?: string[];
  exclude?: string[];
}

export interface Search {
  query: Query;
  scope: Scope;
  order?: "path" | "relevance";
  near?: string;
}

export interface Location {
  uri: string;
  range: Range;
}

export interface Match {
  range: Range;
  newText?: string;
  preview?: { text: string; start: number; end: number };
}

export interface FileMatches {
  uri: string;
  count: number;
  matches: Match[];
}

export interface Notice {
  kind?: "too-large" | "unreadable" | "encoding" | "language" | "workspace" | "pattern" | "scope" | "excerpt" | "stale";
  message: string;
  uri?: string;
  /** Why an edit is not made, or "outdated". */
  reason?: string;
}

/** A hint says what to type, where other notices tell what was skipped or guessed. */
export function isHint({ kind }: Notice): boolean {
  return kind === "pattern" || kind === "scope";
}

export interface FindOptions {
  limit?: number;
  previews?: boolean;
  countOnly?: boolean;
  totalsOnly?: boolean;
  replacement?: string;
  preserveCase?: boolean;
  partialResultToken?: string;
}

export interface FindResult {
  files: FileMatches[];
  count: number;
  fileCount: number;
  truncated: boolean;
  notices: Notice[];
}

/** Says which source line a line of an excerpt shows. */
export interface ExcerptRow {
  uri: string;
  line: number;
  prefix: number;
}

export interface Excerpts extends Omit<FindResult, "files"> {
  text: string;
  rows: (ExcerptRow | null)[];
  marks: Range[];
  baseline?: string;
}

export interface Neighbor {
  range: Range;
  index: number;
  total: number;
}

export interface TextEdit {
  range: Range;
  newText: string;
}

export type ByteEdit = [offset: number, length: number, base64: string];

export interface Replacement {
  edit: { documentChanges: { textDocument: { uri: string; version: number | null }; edits: TextEdit[] }[] };
  files: { sha256?: string; byteEdits?: ByteEdit[] }[];
  count: number;
  notices: Notice[];
}

export interface DraftParams extends Pick<Excerpts, "text" | "rows"> {
  baseline?: string;
  skipped?: string[];
  written?: string;
}

export interface Saved extends Replacement {
  baseline: string;
  deletedRows: number;
  unwritten: number[];
}

export interface Tracked {
  state: string;
  ranges: Range[];
  lost: number;
  version: number | null;
  sha256?: string;
}

export interface Status {
  state: "indexing" | "ready" | "unindexed";
  files: number;
  watch: "events" | "polling";
  changes?: { whyPolling?: string };
  file?: { searched: boolean; reason: string; encoding: string };
}

interface Place {
  textDocument: { uri: string };
  position: Position;
}

export interface Requests {
  "findls/find": [Search & FindOptions, FindResult];
  "findls/occurrences": [Place & FindOptions & { scope?: Scope }, (FindResult & { word: string }) | null];
  "findls/next": [Place & { query: Query; backward: boolean; range?: Range; clip?: boolean }, Neighbor | null];
  "findls/replace": [Search & { replacement: string; preserveCase: boolean; byteEdits: boolean }, Replacement];
  "findls/excerpts": [(Search | { locations: Location[] }) & { limit?: number; context?: number }, Excerpts];
  "findls/writeBack": [DraftParams & { edited: string; automatic: boolean; byteEdits: boolean; deleteRows?: boolean; keepRows?: boolean }, Saved];
  "findls/written": [DraftParams, Pick<Excerpts, "text" | "rows">];
  "findls/track": [{ uri: string; state?: string; add?: Position[] }, Tracked];
  "findls/status": [{ uri?: string }, Status];
}

/** A text that is the same for queries that mean the same. */
export function queryKey({ pattern, regex, case: letterCase, wholeWord, within, conditions, typos, loose }: Query): string {
  const narrowed = (conditions ?? []).map(({ query, absent, per }) => [queryKey(query), !!absent, per ?? "line"]);
  return JSON.stringify([pattern, !!regex, letterCase ?? "sensitive", !!wholeWord, within?.toSorted() ?? [], narrowed, typos ?? 0, !!loose]);
}

/** The server and VS Code escape different characters in a URI. */
export function normalUri(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

function fromPosition({ line, character }: vscode.Position): Position {
  return { line, character };
}

export function fromRange(range: vscode.Range): Range {
  return { start: fromPosition(range.start), end: fromPosition(range.end) };
}

export function place(document: vscode.TextDocument, position: vscode.Position): Place {
  return { textDocument: { uri: document.uri.toString() }, position: fromPosition(position) };
}

export function scopeOf(document: vscode.TextDocument, range?: vscode.Range): Scope {
  return { uris: [document.uri.toString()], range: range && fromRange(range) };
}

/** The fields of a scope, or of findls/next, that keep matches inside a selection. */
export function clippedTo(selection: vscode.Range | undefined): Pick<Scope, "range" | "clip"> {
  return selection ? { range: fromRange(selection), clip: true } : {};
}

/** A selection, or with none the whole document. */
export function selectionScope(document: vscode.TextDocument, selection: vscode.Range | undefined): Scope {
  return { ...scopeOf(document), ...clippedTo(selection) };
}
