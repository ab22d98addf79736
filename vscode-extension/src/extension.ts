import * as vscode from "vscode";
import { activeEditor, type Commands, findCommands, lastQuery } from "./panel/commands";
import { wordQuery } from "./decorations/occurrences";
import { Panel } from "./panel/panel";
import { Server } from "./server/server";
import { explainFile, showMenu, StatusItem } from "./server/status";
import { messageOf, withoutLinks } from "./common/text";
import { Tools } from "./tools";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  running = server;
  const tools = new Tools(server, context);
  /** The word whose occurrences the panel lists. Its files have badges for as long as it does. */
  let listedWord: string | undefined;
  const panel = new Panel(context, server, {
    edit: (search, only) => tools.resultsEditor.open(search, only),
    searched({ pattern }) {
      if (listedWord !== undefined && pattern !== listedWord) {
        listedWord = undefined;
        tools.badges.show("listed", undefined);
      }
    },
  });
  const hasSearch = (): boolean => panel.isVisible() && panel.session.form.pattern !== "";

  const commands: Commands = {
    ...findCommands(server, panel),
    ...tools.commands,
    async occurrences() {
      const editor = activeEditor();
      const query = await wordQuery(server, editor);
      if (!query) {
        throw new Error("The cursor is not on a word.");
      }
      listedWord = query.pattern;
      tools.badges.show("listed", query);
      await panel.listWord(query.pattern);
    },
    // These take the panel's search if one is in sight, and otherwise the text at the cursor.
    editResults: () => (hasSearch() ? panel.act("edit") : tools.commands.editResults()),
    showMatchingLines: () => (hasSearch() ? tools.matchingLines.show(activeEditor().document, lastQuery(panel, undefined)) : tools.commands.showMatchingLines()),
    pinSearch: () => hasSearch() && tools.pins.toggle(lastQuery(panel, undefined)),
    explainFile: (uri?: vscode.Uri) => explainFile(server, uri),
    restart: () => server.restart(),
    showOutput: () => server.log.show(),
    showMenu,
  };
  context.subscriptions.push(server, panel, new StatusItem(server), tools);
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(`findls.${name}`, (...args: never[]) => reporting(() => run(...args))));
  }
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

/** Runs a command, and shows the user its failure. */
async function reporting(command: () => unknown): Promise<void> {
  try {
    await command();
  } catch (error) {
    void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
  }
}
