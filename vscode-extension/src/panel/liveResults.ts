import * as vscode from "vscode";
import { Latest } from "../common/latest";
import { inCellOrder } from "../common/notebooks";
import type { FileMatches, FindOptions, Notice, Search } from "../common/protocol";
import type { Dismissals } from "../edits/dismissals";
import type { Server } from "../server/server";
import { messageOf } from "../common/text";

// Each key gets a short answer at once. The rest is fetched when the typing pauses.
const firstLimit = 1000;
const fullLimit = 100_000;
const pause = 300;
// Edits and changes on disk come in bursts.
const followDelay = 120;
// Results are shown before a search ends only if it takes longer than this.
const patience = 100;
// Context takes a second search, with several lines for each match.
export const contextLimit = 5000;

export interface Wanted {
  search: Search;
  preview?: Pick<FindOptions, "replacement" | "preserveCase">;
  context: boolean;
}

export interface Answer {
  files: FileMatches[];
  /** Of all matches, listed or not. While `more` is "unknown", of those listed. */
  count: number;
  fileCount: number;
  more: "none" | "unknown" | "counted";
  notices: Notice[];
  /** Why there are no results, or none with new text. */
  error?: string;
  /** The lines around the matches, by URI and number. */
  context?: Map<string, Map<number, string>>;
}

const nothing: Answer = { files: [], count: 0, fileCount: 0, more: "none", notices: [] };

/** The answer to a search, which it keeps current by searching again. */
export class LiveResults implements vscode.Disposable {
  answer = nothing;
  busy = false;
  /** The search that is being answered. */
  wanted?: Wanted;

  private readonly searching = new Latest((error) => this.finish({ ...nothing, error: messageOf(error) }));
  private readonly completing = new Latest((error) => this.finish({ ...this.answer, error: messageOf(error) }));
  private limit = firstLimit;
  private stale = false;
  private timer?: NodeJS.Timeout;

  /**
   * @param describe gives the search as it is by now, or undefined for none. It may throw.
   * @param changed is told of each new answer, and whether the search has ended.
   */
  constructor(
    private readonly server: Server,
    private readonly dismissals: Dismissals,
    private readonly describe: () => Wanted | undefined,
    private readonly changed: (ended: boolean) => void,
  ) {}

  /** Starts on another search. */
  restart(): void {
    this.limit = firstLimit;
    this.refresh(true);
  }

  /** Notes that the answer may be out of date. If somebody is looking, it is soon renewed. */
  invalidate(watched: boolean): void {
    this.stale = true;
    if (watched) {
      this.refreshSoon();
    }
  }

  refreshSoon(): void {
    // A long list takes long to fetch, so it follows less closely.
    this.timer ??= setTimeout(() => this.refresh(), followDelay + Math.min(this.answer.count, this.limit) / 100);
  }

  /** Resolves once the answer is that to the latest search, and sees all edits so far. */
  async settled(): Promise<void> {
    if (this.stale) {
      this.refresh();
    }
    for (let awaited; awaited !== this.searching.settled; ) {
      awaited = this.searching.settled;
      await awaited;
    }
  }

  /** Searches again. The old answer stays until there is a new one, which only a new search shows in parts. */
  refresh(inParts = false): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.stale = false;
    this.busy = true;
    this.completing.cancel();
    this.wanted = undefined;
    this.searching.run(async (token) => {
      const wanted = (this.wanted = this.describe());
      const answer = wanted ? await this.fetch(wanted, this.limit, token, inParts) : nothing;
      this.finish(answer);
      if (wanted && answer.more === "unknown") {
        this.completing.run((later) => this.complete(wanted, later), pause);
      }
    });
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.searching.dispose();
    this.completing.dispose();
  }

  private finish(answer: Answer): void {
    this.answer = answer;
    this.busy = false;
    this.changed(true);
  }

  private async complete(wanted: Wanted, token: vscode.CancellationToken): Promise<void> {
    const answer = await this.fetch(wanted, fullLimit, token, false);
    this.limit = fullLimit;
    this.finish(answer);
    if (answer.more === "unknown") {
      const { count, fileCount } = await this.server.request("findls/find", { ...wanted.search, totalsOnly: true }, token);
      this.finish({ ...answer, count, fileCount, more: "counted" });
    }
  }

  private async fetch(wanted: Wanted, limit: number, token: vscode.CancellationToken, inParts: boolean): Promise<Answer> {
    let answer: Answer;
    try {
      answer = await this.find({ ...wanted.search, ...wanted.preview, limit }, token, inParts);
    } catch (error) {
      if (!messageOf(error).startsWith("replacement: ")) {
        throw error;
      }
      // A replacement that is half typed must not take the results away.
      answer = { ...(await this.find({ ...wanted.search, limit }, token, inParts)), error: messageOf(error) };
    }
    if (answer.more === "unknown" && limit === fullLimit && this.answer.more === "counted" && !inParts) {
      const { count, fileCount } = await this.server.request("findls/find", { ...wanted.search, totalsOnly: true }, token);
      answer = { ...answer, count, fileCount, more: "counted" };
    }
    await this.dismissals.follow();
    if (token.isCancellationRequested) {
      throw new vscode.CancellationError();
    }
    return wanted.context ? { ...answer, context: await this.context(wanted.search, Math.min(limit, contextLimit), token) } : answer;
  }

  private async find(params: Search & FindOptions, token: vscode.CancellationToken, inParts: boolean): Promise<Answer> {
    const files: FileMatches[] = [];
    const showSoFar = (): void => {
      if (!token.isCancellationRequested) {
        const count = files.reduce((sum, file) => sum + file.count, 0);
        this.answer = { ...nothing, files: [...files], count, fileCount: new Set(files.map(({ uri }) => uri)).size, more: "unknown" };
        this.changed(false);
      }
    };
    const timer = inParts ? setInterval(showSoFar, patience) : undefined;
    try {
      const { count, fileCount, truncated, notices } = await this.server.stream({ ...params, previews: true }, token, (found) => found.forEach((file) => files.push(file)));
      return { files: params.order ? files : inCellOrder(files), count, fileCount, more: truncated ? "unknown" : "none", notices };
    } finally {
      clearInterval(timer);
    }
  }

  private async context(search: Search, limit: number, token: vscode.CancellationToken): Promise<Answer["context"]> {
    const scope = { ...search.scope, checkDisk: false }; // nobody edits these lines, and each key asks for them
    const { text, rows } = await this.server.request("findls/excerpts", { ...search, scope, limit }, token);
    const context = new Map<string, Map<number, string>>();
    text.split("\n").forEach((line, i) => {
      const row = rows[i];
      if (row) {
        context.set(row.uri, (context.get(row.uri) ?? new Map<number, string>()).set(row.line, line.slice(row.prefix)));
      }
    });
    return context;
  }
}
