import * as vscode from "vscode";
import { activeEditor, DocumentFind, selectAllInDocument, stepInDocument } from "./findInDocument";
import { WorkspaceFind } from "./findInWorkspace";
import { History } from "./history";
import { Occurrences, wordQuery } from "./occurrences";
import { Controls, Toggles } from "./queryInput";
import { replace } from "./replace";
import { Results } from "./results";
import type { ResultNode } from "./resultTree";
import { Server } from "./server";
import type { Shared } from "./shared";
import { explainFile, showMenu, StatusItem } from "./status";
import { messageOf, withoutLinks } from "./text";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  const results = new Results(server);
  const shared: Shared = {
    server, results, history: new History(context.workspaceState), toggles: new Toggles(), globs: { include: "", exclude: "" },
    async reporting(task) {
      try {
        await task?.();
      } catch (error) {
        void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
      }
    },
  };
  const commands: Record<string, (...args: never[]) => unknown> = {
    findInDocument: () => new DocumentFind(shared, activeEditor()),
    findInWorkspace: () => new WorkspaceFind(shared),
    findInFolder: (folder?: vscode.Uri, selected?: vscode.Uri[]) => new WorkspaceFind(shared, selected?.length ? selected : folder && [folder]),
    next: () => stepInDocument(shared, false),
    previous: () => stepInDocument(shared, true),
    selectAll: () => selectAllInDocument(shared),
    occurrences: () => listOccurrences(shared),
    replace: () => replace(shared),
    input: (action: string) => Controls.onKey(action),
    "results.next": () => results.step(false),
    "results.previous": () => results.step(true),
    "results.dismiss": (node?: ResultNode, selection?: ResultNode[]) => results.dismiss(node, selection),
    "results.copy": (node?: ResultNode, selection?: ResultNode[]) => results.copy(node, selection),
    "results.copyAll": () => results.copyAll(),
    "results.refresh": () => results.refresh(),
    "results.clear": () => results.follow(undefined),
    explainFile: (uri?: vscode.Uri) => explainFile(server, uri),
    restart: () => server.restart(),
    showOutput: () => server.log.show(),
    showMenu,
  };
  context.subscriptions.push(server, results, new StatusItem(server), new Occurrences(server));
  for (const [name, run] of Object.entries(commands)) {
    context.subscriptions.push(vscode.commands.registerCommand(`findls.${name}`, (...args: never[]) => shared.reporting(() => run(...args))));
  }
}

export function deactivate(): Promise<void> | undefined {
  return running?.stop();
}

async function listOccurrences({ server, results }: Shared): Promise<void> {
  const editor = activeEditor();
  const visit = server.visit(editor.document);
  const query = await wordQuery(server, editor).finally(() => void visit.dispose());
  if (!query) {
    throw new Error("The cursor is not on a word.");
  }
  await results.show({ query, scope: {} });
}
