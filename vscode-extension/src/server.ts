import * as vscode from "vscode";
import { CloseAction, ErrorAction, type LanguageClientOptions, ProgressType, State } from "vscode-languageclient/node";
import { Client, locateServer, syncedSchemes } from "./client";
import { withoutClip } from "./clip";
import type { FileMatches, FindOptions, FindResult, Requests, Search } from "./protocol";
import { affectsServer, serverSettings } from "./settings";
import { messageOf, withoutLinks } from "./text";

export type Phase = { kind: "starting" | "running" } | { kind: "indexing"; percent: number } | { kind: "stopped"; reason: string };

// A server that crashes is started again, unless it does so this often.
const maxCrashes = 5;
const crashWindow = 3 * 60_000;

/** The findls process, from start to crash and restart. */
export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel("findls", { log: true });
  phase: Phase = { kind: "starting" };

  private readonly phaseChanged = new vscode.EventEmitter<void>();
  private readonly answersChanged = new vscode.EventEmitter<void>();
  readonly onPhase = this.phaseChanged.event;
  /** Fires when a search may give another answer, other than after an edit. */
  readonly onStale = this.answersChanged.event;

  private client: Promise<Client>;
  private crashes: number[] = [];
  private streams = 0;
  private readonly guests = new Map<vscode.TextDocument, number>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly context: vscode.ExtensionContext) {
    this.client = this.start();
    this.subscriptions = [
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("findls.serverPath")) {
          this.restart();
        } else if (affectsServer(event)) {
          this.sendSettings();
        }
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.sendSettings()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (this.guests.has(document)) {
          this.reopen(document);
        }
      }),
    ];
  }

  async request<M extends keyof Requests>(method: M, params: Requests[M][0], token?: vscode.CancellationToken): Promise<Requests[M][1]> {
    const client = await this.client;
    const sent = client.supports("clip") ? params : withoutClip(params);
    const result = await (token ? client.sendRequest<Requests[M][1]>(method, sent, token) : client.sendRequest<Requests[M][1]>(method, sent));
    if (token?.isCancellationRequested) {
      throw new vscode.CancellationError(); // the answer crossed the cancellation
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

  /** Makes sure that the server knows a document of any scheme, until the result is disposed. */
  visit(document: vscode.TextDocument): vscode.Disposable {
    if (syncedSchemes.includes(document.uri.scheme)) {
      return new vscode.Disposable(() => undefined);
    }
    this.guests.set(document, (this.guests.get(document) ?? 0) + 1);
    this.reopen(document);
    return new vscode.Disposable(() => {
      const visits = (this.guests.get(document) ?? 1) - 1;
      if (visits > 0) {
        this.guests.set(document, visits);
      } else {
        this.guests.delete(document);
        this.notify("textDocument/didClose", { textDocument: { uri: document.uri.toString() } });
      }
    });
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
    vscode.Disposable.from(...this.subscriptions, this.phaseChanged, this.answersChanged).dispose();
  }

  private notify(method: string, params: object): void {
    this.client.then((client) => client.sendNotification(method, params)).catch((error: unknown) => this.log.warn(`${method}: ${messageOf(error)}`));
  }

  private sendSettings(): void {
    this.notify("workspace/didChangeConfiguration", { settings: { findls: serverSettings() } });
    this.answersChanged.fire();
  }

  private reopen(document: vscode.TextDocument): void {
    const uri = document.uri.toString();
    this.notify("textDocument/didClose", { textDocument: { uri } });
    // The text is read as it is sent, so that no edit falls between the two.
    this.client
      .then((client) => client.sendNotification("textDocument/didOpen", client.code2ProtocolConverter.asOpenTextDocumentParams(document)))
      .catch((error: unknown) => this.log.warn(`${uri}: ${messageOf(error)}`));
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
      vscode.workspace.textDocuments.filter((document) => document.uri.toString() === uri).forEach((document) => this.reopen(document));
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
    this.guests.forEach((_, document) => this.reopen(document));
    this.answersChanged.fire();
    return client;
  }

  private clientOptions(): LanguageClientOptions {
    return {
      documentSelector: syncedSchemes.map((scheme) => ({ scheme })),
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
