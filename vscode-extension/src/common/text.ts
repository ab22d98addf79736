// Text from files and their names passes through here on its way to a widget
// that would take some of it for markup.
import * as vscode from "vscode";
import { cellOf } from "./notebooks";
import { isHint, type Match, type Notice } from "./protocol";

/** For labels in a quick pick or the status bar, where $(name) is an icon. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\([A-Za-z0-9-]+(?:~[A-Za-z]+)?\)/g, "\\$&");
}

/** For notifications and messages, where [label](command:...) is a link. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** The server's messages have whole paths, which leave a narrow widget no room for the rest. */
export function withShortPaths(message: string): string {
  const folders = vscode.workspace.workspaceFolders ?? [];
  for (const { uri, name } of folders) {
    const path = uri.path.replace(/^\/(\w):/, (_, drive: string) => `${drive.toUpperCase()}:`);
    message = message.replace(`${path}/`, () => (folders.length > 1 ? `${name}/` : ""));
  }
  return message;
}

/** The hints among some notices, for a notification or the message of a view; or "". */
export function hintsOf(notices: Notice[]): string {
  return withoutLinks(notices.filter(isHint).map(({ message }) => withShortPaths(message)).join(" · "));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

export function totalsOf(count: number, files: number): string {
  return count === 0 ? "No results" : `${counted(count, "result")} in ${counted(files, "file")}`;
}

/** An error's message, less the name of the request's field that it starts with. */
export function messageOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/^(?:query|scope)\.\w+: /, "");
}

/** A pattern on one short line. */
export function shortened(pattern: string, length = 24): string {
  const characters = Array.from(pattern.replace(/\r?\n/g, "⏎"));
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

export function nameOf(uri: vscode.Uri): { name: string; folder: string } {
  const cell = cellOf(uri);
  if (cell) {
    const { name, folder } = nameOf(cell.notebook.uri);
    return { name: `${name}, cell ${cell.index + 1}`, folder };
  }
  const path = uri.scheme === "file" ? vscode.workspace.asRelativePath(uri) : uri.path;
  const slash = Math.max(path.lastIndexOf("/"), process.platform === "win32" ? path.lastIndexOf("\\") : -1);
  return { name: path.slice(slash + 1), folder: path.slice(0, Math.max(0, slash)) };
}

/** A match's line without its indentation, and with the match within the first `lead` characters. */
export function excerpt(match: Match, lead: number): { text: string; start: number; end: number } {
  const { text, start, end } = match.preview ?? { text: "", start: 0, end: 0 };
  const before = Array.from(text.slice(0, start).trimStart());
  const kept = before.length > lead ? `…${before.slice(-lead).join("").replace(/^\S+\s+(?=\S)/, "")}` : before.join("");
  return { text: (kept + text.slice(start)).replaceAll("\t", " "), start: kept.length, end: kept.length + end - start };
}
