import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { cellScheme } from "../common/notebooks";
import { type Match, normalUri, toRange, type Tracked } from "../common/protocol";
import type { Server } from "../server/server";

/**
 * The results that the user has dismissed from the search for one pattern. They stay so whatever becomes of the
 * options, and while their text moves, or Replace All would change them. The server follows them through their texts.
 */
export class Dismissals implements vscode.Disposable {
  /** The pattern that is being searched for. Dismissals apply only to the one that they were made under. */
  pattern = "";

  private owner = "";
  private lost = 0;
  /** The scheme that each path was dismissed under. A notebook has one for its file, and another for its cells. */
  private readonly schemes = new Map<string, string>();
  private readonly renames = vscode.workspace.onDidRenameFiles(({ files }) => files.forEach(({ oldUri, newUri }) => this.rename(oldUri.toString(), newUri.toString())));
  private readonly files = new Set<string>();
  private readonly places = new Map<string, Tracked>();
  /** Each request starts from the state that the one before has left. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly server: Server) {}

  /** How many dismissed matches or files are not where they can be followed to. They may be among the results again. */
  get lostCount(): number {
    return this.owner === this.pattern ? this.lost : 0;
  }

  clear(): void {
    this.lost = 0;
    this.schemes.clear();
    this.files.clear();
    this.places.clear();
  }

  /** Dismisses some matches of a file, or with none the whole file. */
  async add(uri: string, matches?: Match[]): Promise<void> {
    if (this.owner !== this.pattern) {
      this.clear();
      this.owner = this.pattern;
    }
    const { path, scheme } = vscode.Uri.parse(uri);
    this.schemes.set(path, scheme);
    if (matches) {
      await this.track(normalUri(uri), matches);
    } else {
      this.files.add(normalUri(uri));
    }
  }

  /** Finds the dismissed matches in their texts as those are now. */
  async follow(): Promise<void> {
    if (this.owner === this.pattern) {
      await Promise.all([...this.places.keys()].map((uri) => this.track(uri)));
      const goneFiles = [...this.files].map((uri) => vscode.Uri.parse(uri)).filter(({ scheme, fsPath }) => scheme === "file" && !existsSync(fsPath));
      this.lost = [...this.places.values()].reduce((sum, { lost }) => sum + lost, goneFiles.length);
    }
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
    return this.files.has(key) || this.wasDismissedInOtherForm(key) ? [] : items.filter(({ range }) => !byLine.get(range.start.line)?.some((stretch) => stretch.contains(toRange(range).start)));
  }

  dispose(): void {
    this.renames.dispose();
  }

  /** A place cannot be followed between a notebook's JSON and its cells, so all of the notebook then counts as dismissed. */
  private wasDismissedInOtherForm(uri: string): boolean {
    const { path, scheme } = vscode.Uri.parse(uri);
    const dismissedAs = this.schemes.get(path) ?? scheme;
    return dismissedAs !== scheme && [dismissedAs, scheme].includes(cellScheme);
  }

  /** Follows a file or a folder that is renamed in the editor. */
  private rename(from: string, to: string): void {
    for (const uri of [...this.files, ...this.places.keys()].filter((old) => old === from || old.startsWith(`${from}/`))) {
      const [renamed, tracked] = [to + uri.slice(from.length), this.places.get(uri)];
      const { path, scheme } = vscode.Uri.parse(renamed);
      this.schemes.set(path, scheme);
      if (this.files.delete(uri)) {
        this.files.add(renamed);
      }
      if (tracked && this.places.delete(uri)) {
        this.places.set(renamed, tracked);
      }
    }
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
