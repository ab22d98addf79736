// Turns VS Code's settings into the server's.
import * as vscode from "vscode";

const sharedNames = ["useIgnoreFiles", "followSymlinks", "maxFileSize", "cacheSize", "diskCache", "cacheDir", "fallbackEncoding", "watch", "references", "workspaceSymbols"];

export function affectsServer(event: vscode.ConfigurationChangeEvent): boolean {
  return ["findls", "search.exclude", "files.exclude", "files.encoding", "files.autoGuessEncoding"].some((name) => event.affectsConfiguration(name));
}

export function serverSettings(): Record<string, unknown> {
  const findls = vscode.workspace.getConfiguration("findls");
  const folders = vscode.workspace.workspaceFolders ?? [];
  return {
    ...Object.fromEntries(sharedNames.map((name) => [name, findls.get(name)])),
    folders: Object.fromEntries(folders.map(({ uri }) => [uri.toString(), { exclude: excludes(uri), encodings: encodings(uri) }])),
  };
}

function excludes(folder: vscode.Uri): string[] {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const builtIn = { ...settings.get<object>("files.exclude"), ...settings.get<object>("search.exclude") };
  // VS Code's globs all start at the folder. One with a "when" clause is not applied.
  const anchored = Object.entries(builtIn).flatMap(([glob, on]) => (on !== true ? [] : glob.includes("/") ? glob : `/${glob}`));
  return [...anchored, ...settings.get<string[]>("findls.exclude", [])];
}

function encodings(folder: vscode.Uri): Record<string, string> {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const encoding = settings.get("files.encoding", "utf8");
  // Unless it guesses, the editor reads every file with no byte order mark this way.
  const fixed = !encoding.startsWith("utf8") && !settings.get<boolean>("files.autoGuessEncoding");
  return { ...(fixed ? { "*": encoding } : {}), ...settings.get<Record<string, string>>("findls.encodings") };
}
