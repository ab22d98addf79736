import * as vscode from "vscode";
import { cellOf } from "../common/notebooks";
import { normalUri, type Query, queryKey, type Scope } from "../common/protocol";
import { Refresher } from "../common/refresher";
import { counted, messageOf, shortened } from "../common/text";
import { searchedSchemes } from "../server/documents";
import type { Server } from "../server/server";

const countDelay = 200;
// VS Code drops some of the files of a longer event.
const maxNamedFiles = 250;

/** How often each text of the workspace matches a query. */
export interface Count {
  query: Query;
  /** By URI. It is undefined until the first count has ended. */
  byText?: Map<string, number>;
  notices: string[];
  error?: string;
}

/**
 * Keeps count of some queries across the workspace, and shows that as badges in the Explorer.
 * After an edit it counts only the edited document again.
 */
export class Counts implements vscode.FileDecorationProvider, vscode.Disposable {
  private readonly badgesChanged = new vscode.EventEmitter<vscode.Uri[] | undefined>();
  readonly onDidChangeFileDecorations = this.badgesChanged.event;
  private readonly counted = new vscode.EventEmitter<void>();
  readonly onCounted = this.counted.event;

  /** The key of each source's query, and the count for each such key. */
  private readonly sources = new Map<string, string>();
  private readonly counts = new Map<string, Count>();
  private badges = new Map<string, vscode.FileDecoration>();
  /** What is to be counted again: some documents, or everything. */
  private outdated: Set<string> | "all" = new Set();
  private readonly counting: Refresher;
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server) {
    this.counting = new Refresher((token) => this.count(token), (error) => server.log.warn(messageOf(error)), countDelay);
    this.subscriptions = [
      this.badgesChanged, this.counted, this.counting,
      vscode.window.registerFileDecorationProvider(this),
      server.onChange((document) => {
        if (!document) {
          this.outdated = "all";
        } else if (this.outdated !== "all" && searchedSchemes.includes(document.uri.scheme)) {
          this.outdated.add(document.uri.toString());
        }
        if (this.counts.size > 0) {
          this.counting.request();
        }
      }),
    ];
  }

  /** Sets the query of one source, such as a pin, or takes it away. */
  show(source: string, query: Query | undefined): void {
    if (query) {
      this.sources.set(source, queryKey(query));
      this.counts.set(queryKey(query), this.of(query) ?? { query, notices: [] });
    } else if (!this.sources.delete(source)) {
      return;
    }
    const inUse = new Set(this.sources.values());
    [...this.counts.keys()].filter((key) => !inUse.has(key)).forEach((key) => this.counts.delete(key));
    this.counting.request();
  }

  of(query: Query): Count | undefined {
    return this.counts.get(queryKey(query));
  }

  provideFileDecoration(uri: vscode.Uri): vscode.FileDecoration | undefined {
    return this.badges.get(uri.toString());
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private async count(token: vscode.CancellationToken): Promise<void> {
    const { outdated } = this;
    this.outdated = new Set();
    for (const count of [...this.counts.values()]) {
      const uris = outdated === "all" || !count.byText ? undefined : [...outdated];
      if (uris?.length !== 0) {
        await this.recount(count, { uris }, token);
      }
    }
    this.counted.fire();
    this.drawBadges();
  }

  private async recount(count: Count, scope: Scope, token: vscode.CancellationToken): Promise<void> {
    try {
      const { files, notices } = await this.server.request("findls/find", { query: count.query, scope, countOnly: true }, token);
      const byText = (scope.uris && count.byText) ?? new Map<string, number>();
      scope.uris?.forEach((uri) => byText.delete(uri));
      files.forEach((file) => byText.set(normalUri(file.uri), file.count));
      Object.assign(count, { byText, error: undefined, notices: scope.uris ? count.notices : notices.map(({ message }) => message) });
    } catch (error) {
      Object.assign(count, { byText: undefined, error: messageOf(error) });
    }
  }

  private drawBadges(): void {
    const byFile = new Map<string, Map<string, number>>();
    for (const { query, byText } of this.counts.values()) {
      for (const [uri, count] of byText ?? []) {
        const file = uri.startsWith("file:") ? uri : (cellOf(vscode.Uri.parse(uri))?.notebook.uri.toString() ?? uri);
        const byPattern = byFile.get(file) ?? new Map<string, number>();
        byFile.set(file, byPattern.set(query.pattern, (byPattern.get(query.pattern) ?? 0) + count));
      }
    }
    const before = this.badges;
    this.badges = new Map([...byFile].map(([file, byPattern]) => [file, badgeOf(byPattern)]));
    // Badges flicker as they are asked for again, so only those that differ are named.
    const changed = [...new Set([...before.keys(), ...this.badges.keys()])].filter((file) => before.get(file)?.tooltip !== this.badges.get(file)?.tooltip);
    if (changed.length > 0) {
      this.badgesChanged.fire(changed.length > maxNamedFiles ? undefined : changed.map((file) => vscode.Uri.parse(file)));
    }
  }
}

function badgeOf(byPattern: Map<string, number>): vscode.FileDecoration {
  const total = [...byPattern.values()].reduce((sum, count) => sum + count, 0);
  const tooltip = [...byPattern].map(([pattern, count]) => `${counted(count, "occurrence")} of ${shortened(pattern)}`).join(", ");
  return { badge: total < 100 ? String(total) : "…", tooltip }; // a badge has room for two characters
}
