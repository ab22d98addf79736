import * as vscode from "vscode";
import { cellOf } from "../common/notebooks";
import { type Query, queryKey } from "../common/protocol";
import { Refresher } from "../common/refresher";
import type { Server } from "../server/server";
import { counted, messageOf, shortened } from "../common/text";

const countDelay = 200;
// VS Code drops some of the files of a longer event.
const maxNamedFiles = 250;

/** Shows in the Explorer how often each file matches some queries. */
export class Badges implements vscode.FileDecorationProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri[] | undefined>();
  readonly onDidChangeFileDecorations = this.changed.event;
  private readonly queries = new Map<string, Query>();
  private readonly counting: Refresher;
  private readonly subscriptions: vscode.Disposable[];
  private counts: { pattern: string; byFile: Map<string, number> }[] = [];

  constructor(private readonly server: Server) {
    this.counting = new Refresher((token) => this.count(token), (error) => server.log.warn(messageOf(error)), countDelay);
    this.subscriptions = [
      this.changed, this.counting,
      vscode.window.registerFileDecorationProvider(this),
      server.onChange(() => this.queries.size > 0 && this.counting.request()),
    ];
  }

  /** Sets the query of one source, such as a pin, or takes it away. */
  show(source: string, query: Query | undefined): void {
    if (query) {
      this.queries.set(source, query);
      this.counting.request();
    } else if (this.queries.delete(source)) {
      this.counting.request();
    }
  }

  provideFileDecoration(uri: vscode.Uri): vscode.FileDecoration | undefined {
    return this.badgeOf(uri.toString());
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private badgeOf(file: string): vscode.FileDecoration | undefined {
    const found = this.counts.map(({ pattern, byFile }) => ({ pattern, count: byFile.get(file) ?? 0 })).filter(({ count }) => count > 0);
    const total = found.reduce((sum, { count }) => sum + count, 0);
    const tooltip = found.map(({ pattern, count }) => `${counted(count, "occurrence")} of ${shortened(pattern)}`).join(", ");
    // A badge has room for two characters.
    return total > 0 ? { badge: total < 100 ? String(total) : "…", tooltip } : undefined;
  }

  private async count(token: vscode.CancellationToken): Promise<void> {
    const distinct = new Map([...this.queries.values()].map((query) => [queryKey(query), query]));
    const counts = [];
    for (const query of distinct.values()) {
      const byFile = new Map<string, number>();
      try {
        const { files } = await this.server.request("findls/find", { query, scope: {}, countOnly: true }, token);
        for (const { uri, count } of files) {
          const parsed = vscode.Uri.parse(uri);
          const file = (cellOf(parsed)?.notebook.uri ?? parsed).toString();
          byFile.set(file, (byFile.get(file) ?? 0) + count);
        }
      } catch (error) {
        this.server.log.debug(messageOf(error)); // the query's source shows the same error
      }
      counts.push({ pattern: query.pattern, byFile });
    }
    // Badges flicker as they are asked for again, so only those that differ are named.
    const files = [...new Set([...this.counts, ...counts].flatMap(({ byFile }) => [...byFile.keys()]))];
    const before = files.map((file) => this.badgeOf(file)?.tooltip);
    this.counts = counts;
    const changed = files.filter((file, i) => this.badgeOf(file)?.tooltip !== before[i]);
    if (changed.length > 0) {
      this.changed.fire(changed.length > maxNamedFiles ? undefined : changed.map((file) => vscode.Uri.parse(file)));
    }
  }
}
