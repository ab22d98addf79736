import * as vscode from "vscode";
import { CloseAction, ErrorAction, type LanguageClientOptions, ProgressType, State } from "vscode-languageclient/node";
import { Client, locateServer } from "./client";
import { Documents, searchedSchemes } from "./documents";
import { notebookScope } from "./notebookScope";
import type { FileMatches, FindOptions, FindResult, Requests, Scope, Search } from "../common/protocol";
import { affectsServer, serverSettings } from "./settings";
import { messageOf, withoutLinks } from "../common/text";

export type Phase = { kind: "starting" | "running" } | { kind: "indexing"; percent: number } | { kind: "stopped"; reason: string };

/** The fields that any request may have. */
type Params = Partial<Search> & FindOptions & { uri?: string; textDocument?: { uri: string } };

// A server that crashes is started again, unless it does so this often.
const maxCrashes = 5;
const crashWindow = 3 * 60_000;

/** The findls process, from start to crash and restart. */
export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel("findls", { log: true });
  phase: Phase = { kind: "starting" };

  private readonly phaseChanged = new vscode.EventEmitter<void>();
  private readonly answersChanged = new vscode.EventEmitter<void>();
  private readonly textsChanged = new vscode.EventEmitter<vscode.TextDocument | undefined>();
  readonly onPhase = this.phaseChanged.event;
  /** Fires when a search may give another answer, other than after an edit. */
  readonly onStale = this.answersChanged.event;
  /** Fires when a search of the workspace may give another answer, for any reason. It names the document if an edit is the reason. */
  readonly onChange = this.textsChanged.event;

  private client: Promise<Client>;
  private crashes: number[] = [];
  private streams = 0;
  /** The latest client that has started, and what its server has of the documents. */
  private running?: Client;
  private readonly documents = new Documents(() => this.answersChanged.fire());
  /** Resolves when the latest request has been sent. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly context: vscode.ExtensionContext) {
    this.client = this.start();
    const onDocument = ({ uri }: vscode.TextDocument): unknown => searchedSchemes.includes(uri.scheme) && this.textsChanged.fire(undefined);
    this.subscriptions = [
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("findls.serverPath")) {
          this.restart();
        } else if (affectsServer(event)) {
          this.sendSettings();
        }
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.sendSettings()),
      vscode.workspace.onDidChangeTextDocument((event) => {
        this.documents.noteEdit(event);
        if (searchedSchemes.includes(event.document.uri.scheme)) {
          this.textsChanged.fire(event.document);
        }
      }),
      vscode.window.tabGroups.onDidChangeTabs(({ opened, closed }) => opened.length + closed.length > 0 && this.textsChanged.fire(undefined)),
      vscode.workspace.onDidOpenTextDocument(onDocument),
      vscode.workspace.onDidCloseTextDocument(onDocument),
      vscode.workspace.onDidOpenNotebookDocument(() => this.answersChanged.fire()),
      vscode.workspace.onDidCloseNotebookDocument(() => this.answersChanged.fire()),
      this.onStale(() => this.textsChanged.fire(undefined)),
    ];
  }

  /** Asks the server. In any scope, the cells of an open notebook take the place of its file. */
  async request<M extends keyof Requests>(method: M, params: Requests[M][0], token?: vscode.CancellationToken): Promise<Requests[M][1]> {
    const client = await this.client;
    const given = params as Params;
    const cells = given.scope && (await notebookScope(given.scope, (scope) => this.filesIn(client, scope)));
    const result = await this.send<Requests[M][1]>(client, method, { ...given, scope: cells?.scope }, token);
    if (token?.isCancellationRequested) {
      throw new vscode.CancellationError(); // the answer crossed the cancellation
    }
    const found = result as Partial<FindResult> | null;
    if (cells && found?.notices) {
      found.notices = found.notices.filter((notice) => !cells.isSpurious(notice));
    }
    return result;
  }

  /** Finds, and gives files to `found` as they arrive. */
  async stream(params: Search & FindOptions, token: vscode.CancellationToken, found: (files: FileMatches[]) => void): Promise<FindResult> {
    const partialResultToken = `results/${++this.streams}`;
    const listener = (await this.client).onProgress(new ProgressType<{ files: FileMatches[] }>(), partialResultToken, ({ files }) => {
      if (!token.isCancellationRequested) {
        found(files);
      }
    });
    try {
      return await this.request("findls/find", { ...params, partialResultToken }, token);
    } finally {
      listener.dispose();
    }
  }

  restart(): void {
    this.crashes = [];
    this.client = this.stop().then(() => this.start());
    this.client.catch(() => undefined); // start has reported it
  }

  async stop(): Promise<void> {
    await this.client.then((client) => client.dispose()).catch(() => undefined); // one that is not running needs no stopping
  }

  dispose(): void {
    this.documents.reset();
    vscode.Disposable.from(...this.subscriptions, this.phaseChanged, this.answersChanged, this.textsChanged).dispose();
  }

  private send<R>(client: Client, method: string, params: Params, token?: vscode.CancellationToken): Promise<R> {
    const { scope, textDocument, uri } = params;
    const named = [scope?.uris, textDocument?.uri, uri].flatMap((uris) => uris ?? []);
    return this.inTurn(client, named, scope !== undefined && !scope.uris, () => (token ? client.sendRequest<R>(method, params, token) : client.sendRequest<R>(method, params)));
  }

  /** Starts a request right after the server has the documents that it needs, and before the next request changes them. */
  private async inTurn<R>(client: Client, named: string[], searchesWorkspace: boolean, start: () => R): Promise<Awaited<R>> {
    const started = this.turn.then(async () => {
      for (const [method, params] of client === this.running ? this.documents.updates(named, searchesWorkspace) : []) {
        await client.sendNotification(method, params);
      }
      return { answer: start() };
    });
    this.turn = started.catch(() => undefined);
    return await (await started).answer;
  }

  private async filesIn(client: Client, scope: Scope): Promise<string[]> {
    const { files } = await this.send<FindResult>(client, "findls/find", { query: { pattern: "^", regex: true }, scope, countOnly: true });
    return files.map(({ uri }) => vscode.Uri.parse(uri).toString());
  }

  private notify(method: string, params: object): void {
    this.client.then((client) => client.sendNotification(method, params)).catch((error: unknown) => this.log.warn(`${method}: ${messageOf(error)}`));
  }

  private sendSettings(): void {
    this.notify("workspace/didChangeConfiguration", { settings: { findls: serverSettings() } });
    this.answersChanged.fire();
  }

  private enter(phase: Phase): void {
    this.phase = phase;
    this.phaseChanged.fire();
  }

  private start(): Promise<Client> {
    this.enter({ kind: "starting" });
    const started = this.launch();
    started.catch((error: unknown) => this.giveUp(messageOf(error)));
    return started;
  }

  private async launch(): Promise<Client> {
    const command = await locateServer(this.context);
    const client = new Client("findls", "findls", { command, args: ["serve"] }, this.clientOptions());
    client.onNotification("findls/filesChanged", () => this.answersChanged.fire());
    client.onNotification("findls/resync", ({ uri }: { uri: string }) => {
      this.documents.distrust(uri);
      this.answersChanged.fire();
    });
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running && this.phase.kind === "starting") {
        this.enter({ kind: "running" });
      }
    });
    await client.start().catch((error: unknown) => {
      throw new Error(`${command} did not start as a findls server (${messageOf(error)}). See the output, and check findls.serverPath.`);
    });
    if (client.isServerTooOld) {
      this.enter({ kind: "starting" }); // so that its end is not taken for a crash
      await client.dispose();
      throw new Error(`${command} is too old for this extension. Update it, or clear findls.serverPath to use the server that comes with the extension.`);
    }
    this.running = client;
    this.documents.reset();
    this.answersChanged.fire();
    return client;
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: searchedSchemes.map((scheme) => ({ scheme })),
      outputChannel: this.log,
      initializationOptions: serverSettings,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          this.crashed();
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
      middleware: {
        provideReferences: async (document, position, options, token, next) => this.inTurn(await this.client, [], true, () => next(document, position, options, token)),
        provideWorkspaceSymbols: async (query, token, next) => this.inTurn(await this.client, [], true, () => next(query, token)),
        handleWorkDoneProgress: (token, progress, next) => {
          if (progress.kind === "end") {
            next(token, progress); // lets the client forget the token
          }
          this.enter(progress.kind === "end" ? { kind: "running" } : { kind: "indexing", percent: progress.percentage ?? 0 });
        },
      },
    };
  }

  private crashed(): void {
    if (this.phase.kind === "starting" || this.phase.kind === "stopped") {
      return; // launch reports a server that never ran
    }
    this.crashes = [...this.crashes.filter((time) => time > Date.now() - crashWindow), Date.now()];
    if (this.crashes.length < maxCrashes) {
      this.log.warn("The server ended unexpectedly. Starting it again.");
      this.client = this.start();
      return;
    }
    const reason = "The findls server keeps crashing. See the output for the cause, then restart it.";
    this.client = Promise.reject(new Error(reason));
    this.client.catch(() => this.giveUp(reason));
  }

  private giveUp(reason: string): void {
    this.log.error(reason);
    this.enter({ kind: "stopped", reason });
    const actions: Record<string, [string, ...unknown[]]> = {
      Restart: ["findls.restart"],
      "Show Output": ["findls.showOutput"],
      Settings: ["workbench.action.openSettings", "findls.serverPath"],
    };
    void vscode.window.showErrorMessage(withoutLinks(reason), ...Object.keys(actions)).then((choice) => {
      const action = choice && actions[choice];
      return action && vscode.commands.executeCommand(...action);
    });
  }
}
