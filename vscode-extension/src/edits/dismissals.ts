import type * as vscode from "vscode";
import { type Match, normalUri, toRange, type Tracked } from "../common/protocol";
import type { Server } from "../server/server";

/**
 * The results that the user has dismissed from the search for one pattern. They stay so whatever becomes of the
 * options, and while their text moves, or Replace All would change them. The server follows them through their texts.
 */
export class Dismissals {
  /** The pattern that is being searched for. Dismissals apply only to the one that they were made under. */
  pattern = "";

  private owner = "";
  private readonly files = new Set<string>();
  private readonly places = new Map<string, Tracked>();
  /** Each request starts from the state that the one before has left. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly server: Server) {}

  clear(): void {
    this.files.clear();
    this.places.clear();
  }

  /** Dismisses some matches of a file, or with none the whole file. */
  async add(uri: string, matches?: Match[]): Promise<void> {
    if (this.owner !== this.pattern) {
      this.clear();
      this.owner = this.pattern;
    }
    if (matches) {
      await this.track(normalUri(uri), matches);
    } else {
      this.files.add(normalUri(uri));
    }
  }

  /** Finds the dismissed matches in their texts as those are now. */
  async follow(): Promise<void> {
    await Promise.all(this.owner === this.pattern ? [...this.places.keys()].map((uri) => this.track(uri)) : []);
  }

  /** Whether the dismissals in a file were last followed in the very text that has this version or this hash. */
  areCurrentFor(uri: string, version: number | null, sha256: string | undefined): boolean {
    const tracked = this.owner === this.pattern ? this.places.get(normalUri(uri)) : undefined;
    return !tracked || (version === null ? sha256 !== undefined && sha256 === tracked.sha256 : version === tracked.version);
  }

  /** Returns those of a file's matches or edits that are not dismissed. */
  kept<T extends Pick<Match, "range">>(uri: string, items: T[]): T[] {
    if (this.owner !== this.pattern || this.files.size + this.places.size === 0) {
      return items;
    }
    const key = normalUri(uri);
    const byLine = new Map<number, vscode.Range[]>();
    for (const range of this.places.get(key)?.ranges ?? []) {
      byLine.set(range.start.line, [...(byLine.get(range.start.line) ?? []), toRange(range)]);
    }
    return this.files.has(key) ? [] : items.filter(({ range }) => !byLine.get(range.start.line)?.some((stretch) => stretch.contains(toRange(range).start)));
  }

  private track(uri: string, added?: Match[]): Promise<void> {
    const tracked = this.turn.then(async () => {
      const before = this.places.get(uri);
      const now = await this.server.request("findls/track", { uri, state: before?.state, add: added?.map(({ range }) => range.start) });
      if (added ?? (before && this.places.has(uri))) { // all may have been restored meanwhile
        this.places.set(uri, now);
      }
    });
    this.turn = tracked.catch(() => undefined);
    return tracked;
  }
}
