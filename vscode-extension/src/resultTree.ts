// The nodes of the results view, and how each is drawn and copied.
import * as vscode from "vscode";
import { type FindResult, type Match, toRange } from "./protocol";
import { counted, excerpt, nameOf } from "./text";

export interface FileNode {
  kind: "file";
  id: string;
  uri: vscode.Uri;
  matches: MatchNode[];
}

export interface MatchNode {
  kind: "match";
  id: string;
  file: FileNode;
  match: Match;
}

export interface NoticeNode {
  kind: "notice";
  id: string;
  message: string;
}

export type ResultNode = FileNode | MatchNode | NoticeNode;

/** A match's id comes from its line's text and not its number, so it outlasts edits elsewhere. */
export function fileNodes(result: FindResult, dismissed: ReadonlySet<string>): FileNode[] {
  return result.files.flatMap(({ uri: spelled, matches }) => {
    const uri = vscode.Uri.parse(spelled);
    const file: FileNode = { kind: "file", id: uri.toString(), uri, matches: [] };
    const seen = new Map<string, number>();
    for (const match of matches) {
      const look = `${match.preview?.start ?? 0} ${match.preview?.text ?? ""}`;
      const copy = (seen.get(look) ?? 0) + 1;
      seen.set(look, copy);
      const id = `${file.id} ${copy} ${look}`;
      if (!dismissed.has(id)) {
        file.matches.push({ kind: "match", id, file, match });
      }
    }
    return file.matches.length > 0 && !dismissed.has(file.id) ? [file] : [];
  });
}

export function locationOf(node: MatchNode): vscode.Location {
  return new vscode.Location(node.file.uri, toRange(node.match.range));
}

/** The server's order, in which a place stays meaningful after its file has lost all its matches. */
export function compareLocations(a: vscode.Location, b: vscode.Location): number {
  const key = (uri: vscode.Uri): Buffer => Buffer.from(uri.scheme === "file" ? `0${uri.path}` : `1${uri.toString()}`);
  return Buffer.compare(key(a.uri), key(b.uri)) || a.range.start.compareTo(b.range.start);
}

// A tree takes no markup in a label or a plain tooltip, so nothing needs escaping.
export function treeItem(node: ResultNode, expanded: boolean): vscode.TreeItem {
  switch (node.kind) {
    case "notice":
      return { label: node.message, tooltip: node.message, iconPath: new vscode.ThemeIcon("warning") };
    case "file": {
      const { name, folder } = nameOf(node.uri);
      return {
        label: name,
        description: `${node.matches.length.toLocaleString("en")}${folder && ` · ${folder}`}`,
        tooltip: `${vscode.workspace.asRelativePath(node.uri)}: ${counted(node.matches.length, "result")}`,
        // Under another scheme it keeps its icon, but not the badges of other searches.
        resourceUri: node.uri.with({ scheme: "findls-result" }),
        iconPath: vscode.ThemeIcon.File,
        contextValue: "result",
        collapsibleState: expanded ? vscode.TreeItemCollapsibleState.Expanded : vscode.TreeItemCollapsibleState.Collapsed,
      };
    }
    case "match": {
      const { text, start, end } = excerpt(node.match, 14);
      const { uri, range } = locationOf(node);
      return {
        label: { label: text || " ", highlights: [[start, end]] },
        description: String(range.start.line + 1),
        tooltip: node.match.preview?.text.trim(),
        contextValue: "result",
        command: { title: "Open", command: "vscode.open", arguments: [uri, { selection: range }] },
      };
    }
  }
}

/** Lines of path:line:column: text. */
export function asText(node: ResultNode): string[] {
  if (node.kind !== "match") {
    return node.kind === "file" ? node.matches.flatMap(asText) : [node.message];
  }
  const { line, character } = node.match.range.start;
  return [`${vscode.workspace.asRelativePath(node.file.uri)}:${line + 1}:${character + 1}: ${node.match.preview?.text ?? ""}`];
}
