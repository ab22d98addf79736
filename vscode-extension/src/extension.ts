import * as vscode from "vscode";
import type { Query } from "./common/protocol";
import { messageOf, withoutLinks } from "./common/text";
import { Counts } from "./decorations/counts";
import { Occurrences, wordQuery } from "./decorations/occurrences";
import { Pins } from "./decorations/pins";
import { MatchingLines } from "./excerpts/matchingLines";
import { ResultsEditor } from "./excerpts/resultsEditor";
import { activeEditor, type Commands, findCommands, lastQuery } from "./panel/commands";
import { Panel } from "./panel/panel";
import { giveBackKeys, takeOverKeys } from "./searchKeys";
import { Server } from "./server/server";
import { activeFile, explainFile, showMenu, StatusItem } from "./server/status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  const counts = new Counts(server);
  const pins = new Pins(server, counts, context.workspaceState);
  const resultsEditor = new ResultsEditor(server, context);
  const matchingLines = new MatchingLines(server);
  /** The word whose occurrences the panel lists. Its files have badges for as long as it does. */
  let listedWord: string | undefined;
  const panel = new Panel(context, server, {
    edit: (search, only) => resultsEditor.open(search, only).then(noteToolUsed),
    searched({ pattern }) {
      if (listedWord !== undefined && pattern !== listedWord) {
        listedWord = undefined;
        counts.show("listed", undefined);
      }
    },
  });
  const panelQuery = (): Query | undefined => (panel.isVisible() && panel.search.form.pattern ? lastQuery(panel, undefined) : undefined);

  const commands: Commands = {
    ...findCommands(server, panel),
    async occurrences() {
      const query = await wordQuery(server, activeEditor());
      if (!query) {
        throw new Error("The cursor is not on a word.");
      }
      await panel.listWord(query.pattern);
      listedWord = query.pattern;
      counts.show("listed", query);
    },
    // These two take the panel's search if one is in sight, and otherwise the text at the cursor.
    editResults: async () => (panelQuery() ? panel.act("edit") : resultsEditor.open({ query: await queryAtCursor(server), scope: {} }).then(noteToolUsed)),
    async showMatchingLines() {
      // A file over 50 MB has a tab and no editor that an extension can see. The server reads it from disk.
      const file = activeFile();
      const query = panelQuery() ?? (await (vscode.window.activeTextEditor ? queryAtCursor(server) : askForQuery()));
      await (query && matchingLines.show(file, query).then(noteToolUsed));
    },
    // A menu passes a URI, where a pin in the status bar or a key binding passes a query.
    pin: async (given?: Query | vscode.Uri) => pins.toggle(given && "pattern" in given ? given : await queryAtCursor(server)).then(noteToolUsed),
    pinSearch: () => panelQuery() && pins.toggle(lastQuery(panel, undefined)).then(noteToolUsed),
    unpin: () => pins.unpin(),
    unpinAll: () => pins.unpinAll(),
    takeOverKeys,
    giveBackKeys,
    explainFile: (uri?: vscode.Uri) => explainFile(server, uri ?? activeFile()),
    restart: () => server.restart(),
    showOutput: () => server.log.show(),
    showMenu,
  };
  context.subscriptions.push(server, panel, new StatusItem(server), counts, new Occurrences(server, counts), pins, resultsEditor, matchingLines);
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(`findls.${name}`, (...args: never[]) => reporting(() => run(...args))));
  }
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

/** The query for the word at the cursor, or for the selected text unless that is just this word. */
async function queryAtCursor(server: Server): Promise<Query> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error("Search for something in the findls panel first, or put the cursor on a word in a file.");
  }
  const [word, selected] = [await wordQuery(server, editor), editor.document.getText(editor.selection)];
  if (selected !== "" && selected !== word?.pattern) {
    return { pattern: selected };
  }
  if (!word) {
    throw new Error("Select some text, or put the cursor on a word.");
  }
  return word;
}

async function askForQuery(): Promise<Query | undefined> {
  const pattern = await vscode.window.showInputBox({ title: "Show Matching Lines", prompt: "The text that a line must hold, in any case" });
  return pattern ? { pattern, case: "insensitive" } : undefined;
}

/** Ticks off the walkthrough's step, which a command that fails must not do. */
function noteToolUsed(): void {
  void vscode.commands.executeCommand("setContext", "findls.hasUsedTool", true);
}

/** Runs a command, and shows the user its failure. */
async function reporting(command: () => unknown): Promise<void> {
  try {
    await command();
  } catch (error) {
    void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
  }
}
