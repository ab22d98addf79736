import * as vscode from "vscode";
import { Badges } from "./decorations/badges";
import { MatchingLines } from "./excerpts/matchingLines";
import { Occurrences, wordQuery } from "./decorations/occurrences";
import { Pins } from "./decorations/pins";
import type { Query } from "./common/protocol";
import { ResultsEditor } from "./excerpts/resultsEditor";
import type { Server } from "./server/server";

/** What works beside the search itself, and its commands. */
export class Tools implements vscode.Disposable {
  readonly badges: Badges;
  readonly pins: Pins;
  readonly resultsEditor: ResultsEditor;
  readonly matchingLines: MatchingLines;
  private readonly occurrences: Occurrences;

  readonly commands = {
    editResults: async () => this.resultsEditor.open({ query: await this.queryAtCursor(), scope: {} }),
    showMatchingLines: async () => this.matchingLines.show(editorInUse().document, await this.queryAtCursor()),
    // A menu passes a URI, where a pin in the status bar or a key binding passes a query.
    pin: async (given?: Query | vscode.Uri) => this.pins.toggle(given && "pattern" in given ? given : await this.queryAtCursor()),
    unpin: () => this.pins.unpin(),
    unpinAll: () => this.pins.unpinAll(),
    takeOverKeys: () => takeOverKeys(true),
    giveBackKeys: () => takeOverKeys(false),
  };

  constructor(private readonly server: Server, context: vscode.ExtensionContext) {
    this.badges = new Badges(server);
    this.occurrences = new Occurrences(server, this.badges);
    this.pins = new Pins(server, this.badges, context.workspaceState);
    this.resultsEditor = new ResultsEditor(server, context);
    this.matchingLines = new MatchingLines(server);
  }

  /** The query for the selected text, or else for the word at the cursor. */
  async queryAtCursor(): Promise<Query> {
    const editor = editorInUse();
    if (!editor.selection.isEmpty) {
      return { pattern: editor.document.getText(editor.selection) };
    }
    const query = await wordQuery(this.server, editor);
    if (!query) {
      throw new Error("Select some text, or put the cursor on a word.");
    }
    return query;
  }

  dispose(): void {
    vscode.Disposable.from(this.badges, this.occurrences, this.pins, this.resultsEditor, this.matchingLines).dispose();
  }
}

function editorInUse(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    throw new Error("Open a text file first. VS Code keeps those over 50 MB from extensions.");
  }
  return editor;
}

async function takeOverKeys(on: boolean): Promise<void> {
  await vscode.workspace.getConfiguration("findls").update("takeOverKeys", on || undefined, vscode.ConfigurationTarget.Global);
  vscode.window.setStatusBarMessage(on ? "The search keys now open findls" : "The search keys are VS Code's again", 5000);
}
