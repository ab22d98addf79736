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

/** The globs of one of the user's settings, as the server gets them. */
function globsIn(name: "files.exclude" | "search.exclude" | "findls.exclude", folder: vscode.Uri): string[] {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  if (name === "findls.exclude") {
    return settings.get<string[]>(name, []);
  }
  // What search.exclude says about a glob overrules files.exclude. A glob with a "when" clause is not applied.
  const merged: Record<string, unknown> = { ...settings.get<object>("files.exclude"), ...settings.get<object>("search.exclude") };
  const applied = Object.entries(settings.get<object>(name, {})).filter(([glob, on]) => on === true && merged[glob] === true);
  return applied.map(([glob]) => (glob.includes("/") ? glob : `/${glob}`)); // VS Code's globs all start at the folder
}

const excludeSettings = ["files.exclude", "search.exclude", "findls.exclude"] as const;

function excludes(folder: vscode.Uri): string[] {
  return excludeSettings.flatMap((name) => globsIn(name, folder));
}

function inAnyFolder(name: (typeof excludeSettings)[number]): string[] {
  return [...new Set((vscode.workspace.workspaceFolders ?? []).flatMap(({ uri }) => globsIn(name, uri)))];
}

export function searchExcludes(): string[] {
  return inAnyFolder("search.exclude");
}

/** A message of the server's, with the user's own settings and options in place of the server's. */
export function withOwnSettings(message: string): string {
  return message
    .replace(/("(?:[^"\\]|\\.)*") in the (?:exclude|folders) setting/, (whole, quoted: string) => {
      const name = excludeSettings.find((each) => inAnyFolder(each).some((glob) => JSON.stringify(glob) === quoted));
      return name ? `${name === "findls.exclude" ? quoted : quoted.replace(/^"\/(?=[^/]*$)/, '"')} in the setting ${name}` : whole;
    })
    .replace(/set scope\.ignored to true, .*?--no-ignore\)/, "turn on “Search ignored files too”")
    .replace(/\b(followSymlinks|maxFileSize)\b/g, "findls.$1");
}

function encodings(folder: vscode.Uri): Record<string, string> {
  const settings = vscode.workspace.getConfiguration(undefined, folder);
  const encoding = settings.get("files.encoding", "utf8");
  // Unless it guesses, the editor reads every file with no byte order mark this way.
  const fixed = !encoding.startsWith("utf8") && !settings.get<boolean>("files.autoGuessEncoding");
  return { ...(fixed ? { "*": encoding } : {}), ...settings.get<Record<string, string>>("findls.encodings") };
}
