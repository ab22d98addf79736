// Turns what the panel's form says into a search.
import { isAbsolute, posix } from "node:path";
import * as vscode from "vscode";
import { searchExcludes } from "../server/settings";
import { tabUris } from "../common/tabs";
import { type Form, isInEditor } from "./messages";
import { documentsOf, withCells } from "../common/notebooks";
import { type Query, type Scope, type Search, selectionScope } from "../common/protocol";

/** A pattern needs four characters for each typo. */
export function typosFor(pattern: string): number {
  return Math.min(2, Math.floor(Array.from(pattern.normalize()).length / 4));
}

export function queryOf(form: Form): Query {
  const { regex } = form;
  const mode = form.matchCase ? "sensitive" : "insensitive";
  const conditions = form.conditions.filter(({ pattern }) => pattern).map(({ kind, pattern }) => ({
    query: { pattern, regex, case: mode } satisfies Query,
    absent: kind.endsWith("lacks"),
    per: kind.startsWith("file") ? ("file" as const) : ("line" as const),
  }));
  return {
    pattern: form.pattern,
    regex,
    case: mode,
    wholeWord: form.wholeWord,
    within: form.within ? [form.within] : undefined,
    typos: (form.typos && typosFor(form.pattern)) || undefined,
    loose: form.loose || undefined,
    conditions: conditions.length > 0 ? conditions : undefined,
  };
}

/** Splits at the commas that are outside braces. */
function splitList(text: string): string[] {
  const entries: string[] = [];
  let entry = "";
  let depth = 0;
  for (const character of text) {
    depth = Math.max(0, depth + Number(character === "{") - Number(character === "}"));
    if (character === "," && depth === 0) {
      entries.push(entry);
      entry = "";
    } else {
      entry += character;
    }
  }
  return [...entries, entry].map((each) => each.trim()).filter(Boolean);
}

/** Reads globs as VS Code's own fields do: at any depth, unless they start with ./ or are absolute. */
function globsOf(text: string): string[] {
  const roots = vscode.workspace.workspaceFolders ?? [];
  return splitList(process.platform === "win32" ? text.replaceAll("\\", "/") : text).flatMap((entry) => {
    const glob = entry.replace(/(?<=.)\/+$/, "");
    const [dot, first, ...rest] = glob.split("/");
    const root = dot === "." && roots.length > 1 ? roots.find(({ name }) => name === first) : undefined;
    if (root) {
      return [root.uri.fsPath.replaceAll("\\", "/"), ...rest].join("/");
    }
    if (dot === "..") {
      return roots.map(({ uri }) => posix.join(uri.fsPath.replaceAll("\\", "/"), glob));
    }
    if (dot === "." || dot === "~" || dot === "**" || isAbsolute(glob) || glob.startsWith("!")) {
      return glob;
    }
    const withExtension = glob.startsWith(".") ? `*${glob}` : glob;
    return glob.includes("/") ? `**/${withExtension}` : withExtension; // the server takes a plain name at any depth
  });
}

/** The folders that were chosen in the Explorer, by the text that stands for them in the form. */
const chosenFolders = new Map<string, vscode.Uri[]>();

export function folderText(folders: vscode.Uri[]): string {
  const nameOf = (uri: vscode.Uri): string => {
    const root = vscode.workspace.getWorkspaceFolder(uri);
    return root?.uri.toString() === uri.toString() ? root.name : vscode.workspace.asRelativePath(uri);
  };
  const text = folders.map(nameOf).join(", ");
  chosenFolders.set(text, folders);
  return text;
}

function resolveFolder(name: string): vscode.Uri[] {
  const roots = vscode.workspace.workspaceFolders ?? [];
  if (isAbsolute(name)) {
    return [vscode.Uri.file(name)];
  }
  const [first, ...rest] = name.split("/");
  const named = roots.length > 1 ? roots.find((root) => root.name === first) : undefined;
  return named ? [vscode.Uri.joinPath(named.uri, ...rest)] : roots.map(({ uri }) => vscode.Uri.joinPath(uri, name));
}

function isFile({ scheme }: vscode.Uri): boolean {
  return scheme === "file" || scheme === "untitled";
}

/** What "this file" and "the selection" stand for. */
export interface Place {
  editor?: vscode.TextEditor;
  selection?: { document: vscode.TextDocument; range: vscode.Range; hasOthers: boolean };
}

function scopeOf(form: Form, { editor, selection }: Place): Scope {
  if (form.where === "selection") {
    if (!selection || selection.range.isEmpty || selection.document.isClosed) {
      throw new Error("Select some text in an editor, and then choose Selection.");
    }
    return selectionScope(selection.document, selection.range);
  }
  if (form.where === "file") {
    if (!editor) {
      throw new Error("No text editor is active. VS Code keeps files over 50 MB from extensions: search their folder instead.");
    }
    return { uris: documentsOf(editor).map(({ uri }) => uri.toString()) };
  }
  const scope: Scope = { include: globsOf(form.include), exclude: globsOf(form.exclude), ...(form.ignored && { ignored: true, lift: searchExcludes() }) };
  if (form.where === "open") {
    scope.uris = [...new Set(tabUris().filter(isFile).map(String))];
  } else if (form.where === "folder") {
    scope.uris = (chosenFolders.get(form.folder) ?? splitList(form.folder).flatMap(resolveFolder)).map(String);
  }
  if (scope.uris?.length === 0) {
    throw new Error(form.where === "open" ? "No file is open." : "Type the folder to search.");
  }
  return withCells(scope);
}

export function omissionsOf({ where }: Form, { selection }: Place): string[] {
  if (where === "selection" && selection?.hasOthers) {
    return ["Only the primary selection is searched."];
  }
  const others = where === "open" ? tabUris().filter((uri) => !isFile(uri)) : [];
  return others.length > 0 ? [`Not searched, as they are no ordinary files: ${others.map(({ path }) => posix.basename(path)).join(", ")}.`] : [];
}

/** Throws an error that says what to do if there is nowhere to search. */
export function searchOf(form: Form, place: Place, near: string | undefined): Search {
  const ranked = form.bestFirst && !isInEditor(form.where);
  return { query: queryOf(form), scope: scopeOf(form, place), order: ranked ? "relevance" : undefined, near: ranked ? near : undefined };
}

/** The selected text, if it is on one line, or else the word at the cursor. */
export function seedOf(editor: vscode.TextEditor | undefined): string {
  const range = editor && (editor.selection.isEmpty ? editor.document.getWordRangeAtPosition(editor.selection.active) : editor.selection);
  return range?.isSingleLine ? (editor?.document.getText(range) ?? "") : "";
}

export function asPattern(text: string, regex: boolean): string {
  return regex ? text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&") : text;
}
