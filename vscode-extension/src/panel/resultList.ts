// The results as the panel lists them: a heading for each file, and in a tree for each folder; its matches; and their context.
import * as vscode from "vscode";
import type { Match } from "../common/protocol";
import { excerpt, nameOf } from "../common/text";
import type { Dismissals } from "../edits/dismissals";
import type { Answer } from "./liveResults";
import type { HeadingView, RowView } from "./messages";

/** The matches under one heading. With the best first, a file may have several groups. */
export interface Group {
  kind: "file" | "folder";
  /** A file's URI, or a folder's path. */
  key: string;
  name: string;
  hits: Hit[];
  parent?: Group;
  children: Group[];
  depth: number;
  /** Its place among the rows, or -1 while a heading above it is collapsed. */
  row: number;
}

/** A match that is listed. */
export interface Hit {
  kind: "match";
  uri: string;
  match: Match;
  group: Group;
  /** Its place among the hits, and among the rows, which is -1 while a heading above it is collapsed. */
  index: number;
  row: number;
}

/** A row that the cursor can be on. */
export type Item = Group | Hit;
export type Row = Item | { kind: "context"; group: Group; line: number; text: string };

const contextLines = 2;
// Characters before a match that its row shows.
const lead = 26;

export function hitsOf(item: Item): Hit[] {
  return item.kind === "match" ? [item] : item.hits;
}

export function idOf(row: Row): string {
  if (row.kind === "context") {
    return `context ${row.line} ${row.group.key}`;
  }
  const start = hitsOf(row)[0]?.match.range.start;
  return `${row.kind} ${start?.line ?? 0}:${start?.character ?? 0} ${keyOf(row)}`;
}

function keyOf(row: Row): string {
  return row.kind === "match" || row.kind === "context" ? row.group.key : row.key;
}

function lineOf(row: Row | undefined): number | undefined {
  return row?.kind === "match" ? row.match.range.start.line : row?.kind === "context" ? row.line : undefined;
}

function newGroup(kind: Group["kind"], key: string, name = ""): Group {
  return { kind, key, name, hits: [], children: [], depth: 0, row: -1 };
}

/** Puts files, which are in the order of their paths, under their folders. */
function asTree(files: Group[]): Group[] {
  const root = newGroup("folder", "");
  for (const file of files) {
    let parent = root;
    for (const name of nameOf(vscode.Uri.parse(file.key)).folder.split(/[/\\]/).filter(Boolean)) {
      const key = `${parent.key}${name}/`;
      const last = parent.children.at(-1);
      const folder = last?.key === key ? last : newGroup("folder", key, name);
      if (folder !== last) {
        parent.children.push(folder);
      }
      file.hits.forEach((hit) => folder.hits.push(hit));
      parent = folder;
    }
    parent.children.push(file);
  }
  return root.children.map(compacted);
}

/** A folder that holds nothing but one other folder shares a row with it. */
function compacted(group: Group): Group {
  const [only] = group.children;
  if (group.children.length === 1 && only?.kind === "folder") {
    return compacted({ ...only, name: `${group.name}/${only.name}` });
  }
  group.children = group.children.map(compacted);
  group.children.forEach((child) => (child.parent = group));
  return group;
}

export class ResultList {
  /** The keys of the headings that are collapsed. */
  readonly collapsed = new Set<string>();
  /** The ids of the selected rows, if the user has selected more than the cursor's. */
  readonly selected = new Set<string>();
  rows: Row[] = [];
  hits: Hit[] = [];
  /** The files that have a hit. */
  uris = new Set<string>();
  /** How many of the answer's matches and files are dismissed. */
  dismissed = { count: 0, fileCount: 0 };
  private isTree = false;
  private hasContext = false;

  constructor(readonly dismissals: Dismissals) {}

  build(answer: Answer, isTree: boolean): void {
    const files: Group[] = [];
    this.hits = [];
    for (const { uri, matches } of answer.files) {
      for (const match of this.dismissals.kept(uri, matches)) {
        let group = files.at(-1);
        if (group?.key !== uri) {
          group = newGroup("file", uri);
          files.push(group);
        }
        const hit: Hit = { kind: "match", uri, match, group, index: this.hits.length, row: -1 };
        group.hits.push(hit);
        this.hits.push(hit);
      }
    }
    this.uris = new Set(files.map(({ key }) => key));
    this.dismissed = {
      count: answer.files.reduce((sum, { matches }) => sum + matches.length, 0) - this.hits.length,
      fileCount: new Set(answer.files.map(({ uri }) => uri)).size - this.uris.size,
    };
    [this.rows, this.isTree, this.hasContext] = [[], isTree, answer.context !== undefined];
    (isTree ? asTree(files) : files).forEach((group) => this.addRows(group, answer.context));
  }

  find(id: string): Item | undefined {
    const row = this.rows.find((candidate) => id.endsWith(keyOf(candidate)) && idOf(candidate) === id);
    return row?.kind === "context" ? undefined : row;
  }

  /** The rows from one to another, in either order, but for those of context. */
  between(one: number, other: number): Item[] {
    return this.rows.slice(Math.min(one, other), Math.max(one, other) + 1).filter((row) => row.kind !== "context");
  }

  /** The selected rows if an item is one of them, and otherwise just that item. */
  selectionWith(item: Item): Item[] {
    return this.selected.has(idOf(item)) ? this.between(0, this.rows.length).filter((row) => this.selected.has(idOf(row))) : [item];
  }

  /** The heading of the file that a row is in. */
  fileAt(index: number): HeadingView | undefined {
    const row = this.rows[index];
    return row?.kind === "match" || row?.kind === "context" ? this.headingView(row.group) : undefined;
  }

  view(row: Row, index: number): RowView {
    if (row.kind !== "match" && row.kind !== "context") {
      return this.headingView(row);
    }
    const [id, line, lineAbove] = [idOf(row), lineOf(row) ?? 0, lineOf(this.rows[index - 1])];
    const common = { id, depth: row.group.depth + 1, line: line + 1, startsBlock: this.hasContext && lineAbove !== undefined && line > lineAbove + 1 };
    if (row.kind === "context") {
      return { ...common, kind: "context", text: row.text.trimStart().slice(0, 200).replaceAll("\t", " ") };
    }
    const { range, newText } = row.match;
    const { text, start, end } = excerpt(row.match, lead);
    return {
      ...common, kind: "match", selected: this.selected.has(id),
      before: text.slice(0, start), text: text.slice(start, end) + (range.end.line > range.start.line ? "↵" : ""), after: text.slice(end),
      newText: newText?.slice(0, 200).replace(/\r\n|\r|\n/g, "↵"),
    };
  }

  private headingView(group: Group): HeadingView {
    const { kind, key, depth, hits } = group;
    const { name, folder } = kind === "file" ? nameOf(vscode.Uri.parse(key)) : { name: group.name, folder: "" };
    const id = idOf(group);
    return { kind, id, depth, name, folder: this.isTree ? "" : folder, count: hits.length, collapsed: this.collapsed.has(key), selected: this.selected.has(id) };
  }

  private addRows(group: Group, contexts: Answer["context"]): void {
    group.depth = group.parent ? group.parent.depth + 1 : 0;
    group.row = this.rows.push(group) - 1;
    if (this.collapsed.has(group.key)) {
      return;
    }
    if (group.kind === "folder") {
      group.children.forEach((child) => this.addRows(child, contexts));
      return;
    }
    const context = contexts?.get(group.key);
    const shown = new Set(context && group.hits.map(({ match }) => match.range.start.line));
    const addContext = (first: number, last: number): void => {
      for (let line = first; context && line <= last; line++) {
        const text = context.get(line);
        if (text !== undefined && !shown.has(line)) {
          shown.add(line);
          this.rows.push({ kind: "context", group, line, text });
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
