// The results as the panel lists them: a row for each file, its matches, and their context.
import * as vscode from "vscode";
import type { Dismissals } from "../edits/dismissals";
import type { Answer } from "./liveResults";
import type { RowView } from "./messages";
import type { Match } from "../common/protocol";
import { excerpt, nameOf } from "../common/text";

/** The matches of one file that stand together. With the best first, a file may have several groups. */
export interface Group {
  kind: "file";
  uri: string;
  hits: Hit[];
  /** Its place among the rows. */
  row: number;
}

/** A match that is listed. */
export interface Hit {
  kind: "match";
  uri: string;
  match: Match;
  group: Group;
  /** Its place among the hits, and among the rows, which is -1 while its file is collapsed. */
  index: number;
  row: number;
}

export type Row = Group | Hit | { kind: "context"; uri: string; line: number; text: string };

const contextLines = 2;
// Characters before a match that its row shows.
const lead = 16;

export function idOf(row: Row): string {
  if (row.kind === "context") {
    return `context ${row.line} ${row.uri}`;
  }
  const start = (row.kind === "file" ? row.hits[0] : row)?.match.range.start;
  return `${row.kind} ${start?.line ?? 0}:${start?.character ?? 0} ${row.uri}`;
}

export class ResultList {
  readonly collapsed = new Set<string>();
  rows: Row[] = [];
  hits: Hit[] = [];
  /** The files that have a hit. */
  uris = new Set<string>();
  /** How many of the answer's matches and files are dismissed. */
  dismissed = { count: 0, fileCount: 0 };

  constructor(readonly dismissals: Dismissals) {}

  build(answer: Answer): void {
    const groups: Group[] = [];
    this.hits = [];
    for (const { uri, matches } of answer.files) {
      for (const match of this.dismissals.kept(uri, matches)) {
        let group = groups.at(-1);
        if (group?.uri !== uri) {
          group = { kind: "file", uri, hits: [], row: -1 };
          groups.push(group);
        }
        const hit: Hit = { kind: "match", uri, match, group, index: this.hits.length, row: -1 };
        group.hits.push(hit);
        this.hits.push(hit);
      }
    }
    this.uris = new Set(groups.map(({ uri }) => uri));
    this.dismissed = {
      count: answer.files.reduce((sum, { matches }) => sum + matches.length, 0) - this.hits.length,
      fileCount: new Set(answer.files.map(({ uri }) => uri)).size - this.uris.size,
    };
    this.rows = [];
    groups.forEach((group) => this.addRows(group, answer.context?.get(group.uri)));
  }

  find(id: string): Group | Hit | undefined {
    const row = this.rows.find((candidate) => id.endsWith(candidate.uri) && idOf(candidate) === id);
    return row?.kind === "context" ? undefined : row;
  }

  view(row: Row): RowView {
    const id = idOf(row);
    switch (row.kind) {
      case "file":
        return { kind: "file", id, ...nameOf(vscode.Uri.parse(row.uri)), count: row.hits.length, collapsed: this.collapsed.has(row.uri) };
      case "context":
        return { kind: "context", id, line: row.line + 1, text: row.text.trimStart().slice(0, 200).replaceAll("\t", " ") };
      case "match": {
        const { range, newText } = row.match;
        const { text, start, end } = excerpt(row.match, lead);
        const matched = text.slice(start, end) + (range.end.line > range.start.line ? "↵" : "");
        const shownNewText = newText?.slice(0, 200).replace(/\r\n|\r|\n/g, "↵");
        return { kind: "match", id, line: range.start.line + 1, before: text.slice(0, start), text: matched, after: text.slice(end), newText: shownNewText };
      }
    }
  }

  private addRows(group: Group, context: Map<number, string> | undefined): void {
    group.row = this.rows.push(group) - 1;
    if (this.collapsed.has(group.uri)) {
      return;
    }
    const shown = new Set(context && group.hits.map(({ match }) => match.range.start.line));
    const addContext = (first: number, last: number): void => {
      for (let line = first; context && line <= last; line++) {
        const text = context.get(line);
        if (text !== undefined && !shown.has(line)) {
          shown.add(line);
          this.rows.push({ kind: "context", uri: group.uri, line, text });
        }
      }
    };
    group.hits.forEach((hit, i) => {
      const { start, end } = hit.match.range;
      const nextLine = group.hits[i + 1]?.match.range.start.line ?? Infinity;
      addContext(start.line - contextLines, start.line - 1);
      hit.row = this.rows.push(hit) - 1;
      addContext(start.line + 1, Math.min(end.line + contextLines, nextLine >= start.line ? nextLine - 1 : Infinity));
    });
  }
}

/** Rows as text for the clipboard, in the form that compilers and grep use. */
export function asText(hits: Hit[]): string {
  return hits.map(({ uri, match: { range, preview } }) =>
    `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}:${range.start.line + 1}:${range.start.character + 1}: ${preview?.text ?? ""}`).join("\n");
}
