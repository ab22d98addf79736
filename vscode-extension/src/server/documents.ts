// Keeps the server's documents in step with the editor's.
//
// The server searches a document in place of its file, so it gets only those that the user has in view or
// has changed. VS Code also keeps a document open for minutes after its tab is gone, and even after its file is.
// Edits are noted as they happen, and sent just before a request.
import * as vscode from "vscode";
import { cellScheme, cellUris, openNotebooks } from "../common/notebooks";
import { fromRange } from "../common/protocol";
import { tabUris } from "../common/tabs";

/** The documents that a search of the workspace covers. Diffs, output and the like would clutter its results. */
export const searchedSchemes = ["file", "untitled", cellScheme];

// Past this many unsent edits, it is cheaper to send the whole text again.
const maxUnsentEdits = 5000;

type Notification = [method: string, params: object];

/** What the server has of a document. */
interface Sent {
  languageId: string;
  modified: boolean;
  /** The edits since, or undefined if the document must be opened anew. */
  unsent?: vscode.TextDocumentContentChangeEvent[];
  watcher?: vscode.Disposable;
}

/** Calls a function when a file is written, deleted or made again. */
export function watchFile(uri: vscode.Uri, changed: () => void): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(vscode.Uri.joinPath(uri, ".."), "*"));
  const onFile = (file: vscode.Uri): unknown => file.toString() === uri.toString() && changed();
  return vscode.Disposable.from(watcher, watcher.onDidChange(onFile), watcher.onDidCreate(onFile), watcher.onDidDelete(onFile));
}

export class Documents {
  private readonly sent = new Map<vscode.TextDocument, Sent>();

  /** @param onFileChange hears of the documents' files, since the server does not watch one that is ignored or outside the workspace. */
  constructor(private readonly onFileChange: () => void) {}

  /** Forgets all that was sent, for a new server. */
  reset(): void {
    this.sent.forEach(({ watcher }) => void watcher?.dispose());
    this.sent.clear();
  }

  noteEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const sent = this.sent.get(document);
    if (sent?.unsent) {
      sent.unsent = sent.unsent.length + contentChanges.length > maxUnsentEdits ? undefined : sent.unsent.concat(contentChanges);
    }
  }

  /** Has a document opened anew, as the server has lost track of it. */
  distrust(uri: string): void {
    this.sent.forEach((sent, document) => document.uri.toString() === uri && (sent.unsent = undefined));
  }

  /**
   * Returns what the server must be told before a request, and takes that as told.
   * @param named has the URIs that the request names. Such a document is sent whatever its scheme.
   */
  updates(named: string[], searchesWorkspace: boolean): Notification[] {
    const inView = new Set([...tabUris(), ...vscode.window.visibleTextEditors.map(({ document }) => document.uri), ...openNotebooks().flatMap(cellUris)].map(String));
    const isWanted = (document: vscode.TextDocument): boolean => {
      const { uri } = document;
      if (!searchedSchemes.includes(uri.scheme)) {
        return named.includes(uri.toString()) || (this.sent.has(document) && !searchesWorkspace);
      }
      return uri.scheme === "untitled" || document.isDirty || inView.has(uri.toString());
    };
    const wanted = new Set(vscode.workspace.textDocuments.filter(isWanted));
    const updates: Notification[] = [];
    for (const [document, { languageId, unsent, watcher }] of this.sent) {
      if (!wanted.has(document) || !unsent || languageId !== document.languageId) {
        this.sent.delete(document);
        watcher?.dispose();
        updates.push(["textDocument/didClose", { textDocument: { uri: document.uri.toString() } }]);
      }
    }
    for (const document of wanted) {
      const { languageId, version, isDirty: modified } = document;
      const textDocument = { uri: document.uri.toString(), version, modified };
      const sent = this.sent.get(document);
      if (!sent?.unsent) {
        updates.push(["textDocument/didOpen", { textDocument: { ...textDocument, languageId, text: document.getText() } }]);
      } else if (sent.unsent.length > 0 || sent.modified !== modified) {
        const contentChanges = sent.unsent.map(({ range, text }) => ({ range: fromRange(range), text }));
        updates.push(["textDocument/didChange", { textDocument, contentChanges }]);
      }
      const watcher = sent?.watcher ?? (document.uri.scheme === "file" ? watchFile(document.uri, this.onFileChange) : undefined);
      this.sent.set(document, { languageId, modified, unsent: [], watcher });
    }
    return updates;
  }
}
