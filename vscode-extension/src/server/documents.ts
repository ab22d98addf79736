import * as vscode from "vscode";
import type { Client } from "./client";

/**
 * Guests are documents that are not synced, such as diffs, output and findls's own excerpts.
 * The server searches all that it has open, so it has a guest only while requests name it.
 */
export class Guests {
  private readonly visits = new Map<vscode.TextDocument, number>();
  /** The version of each guest that a server has. */
  private readonly sent = new WeakMap<Client, Map<vscode.TextDocument, number>>();

  add(document: vscode.TextDocument): vscode.Disposable {
    this.visits.set(document, (this.visits.get(document) ?? 0) + 1);
    return new vscode.Disposable(() => {
      const visits = (this.visits.get(document) ?? 1) - 1;
      if (visits > 0) {
        this.visits.set(document, visits);
      } else {
        this.visits.delete(document);
      }
    });
  }

  /** Sends the guests that a request names. Before a search of the whole workspace, closes all others. */
  async prepare(client: Client, named: string[], searchesWorkspace: boolean): Promise<void> {
    const sent = this.sent.get(client) ?? new Map<vscode.TextDocument, number>();
    this.sent.set(client, sent);
    for (const [document, version] of sent) {
      const uri = document.uri.toString();
      if (document.isClosed || (named.includes(uri) ? version !== document.version : searchesWorkspace)) {
        sent.delete(document);
        await client.sendNotification("textDocument/didClose", { textDocument: { uri } });
      }
    }
    for (const document of this.visits.keys()) {
      if (!sent.has(document) && !document.isClosed && named.includes(document.uri.toString())) {
        sent.set(document, document.version);
        await client.sendNotification("textDocument/didOpen", client.code2ProtocolConverter.asOpenTextDocumentParams(document));
      }
    }
  }
}
