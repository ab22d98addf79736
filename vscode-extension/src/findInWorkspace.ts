import * as vscode from "vscode";
import { Latest } from "./latest";
import { Preview } from "./preview";
import { type FileMatches, isHint, type Match, type Notice, type Search, toRange } from "./protocol";
import { type Action, Controls, hint } from "./queryInput";
import { replaceMatches } from "./replace";
import type { Shared } from "./shared";
import { counted, excerpt, hintsOf, messageOf, nameOf, tally, withoutIcons, withoutLinks, withShortPaths } from "./text";

// More than anyone scrolls through, and few enough to redraw on each key. The results view takes the rest.
const limit = 100;
// A redraw is dear, so results are shown before the search ends only if it takes longer than this.
const patience = 80;

interface Item extends vscode.QuickPickItem {
  location?: vscode.Location;
  /** A pattern from the history. */
  pattern?: string;
}

/**
 * A quick pick sorts the labels that hold the typed text, and cannot be told not
 * to. It sorts numbers by value, so numbering the labels keeps the server's order;
 * the zero-width spaces keep a label that starts or ends in the text from going first.
 */
function itemFor(number: number, uri: vscode.Uri, match: Match): Item {
  const { name, folder } = nameOf(uri);
  const { text, end } = excerpt(match, 20);
  const characters = Array.from(text.trimEnd());
  const width = Math.max(50, Math.min(end, 70));
  const shown = characters.length > width ? `${characters.slice(0, width).join("")}…` : characters.join("");
  return {
    label: `\u200b${number}\u2003${withoutIcons(shown)}\u200b`,
    description: withoutIcons(`${name}:${match.range.start.line + 1}\u2003${folder}`),
    alwaysShow: true,
    location: new vscode.Location(uri, toRange(match.range)),
  };
}

/** Every hint, or with none the first notice. */
function promptFor(notices: Notice[]): string | undefined {
  const others = notices.filter((notice) => !isHint(notice));
  const shown = hintsOf(notices) || withoutLinks(withShortPaths(others.shift()?.message ?? ""));
  const more = others.length > 0 ? ` (and ${counted(others.length, "more notice")}, in the side bar)` : "";
  return withoutIcons(shown + more) || undefined;
}

/** Splits at commas, but not those inside braces. */
function globList(text: string): string[] {
  return (text.match(/(?:\{[^}]*\}|[^,])+/g) ?? []).map((glob) => glob.trim()).filter(Boolean);
}

/** The picker that finds across the workspace, or in some folders, as you type. */
export class WorkspaceFind {
  private readonly picker = vscode.window.createQuickPick<Item>();
  private readonly controls: Controls;
  private readonly preview: Preview;
  private readonly searching = new Latest((error) => this.showError(error));
  private readonly subscriptions: vscode.Disposable[];
  private state: "picking" | "editing globs" | "done" = "picking";

  constructor(private readonly shared: Shared, private readonly folders?: vscode.Uri[]) {
    const { picker } = this;
    this.preview = new Preview(shared.server);
    this.controls = new Controls(picker, "workspace", this.actions());
    picker.value = shared.toggles.seed(vscode.window.activeTextEditor);
    picker.placeholder = "Text to find";
    this.subscriptions = [
      picker, this.preview, this.searching,
      picker.onDidChangeValue(() => this.search()),
      picker.onDidChangeActive(([item]) => item?.location && this.preview.show(item.location, this.current.query)),
      picker.onDidAccept(() => this.accept()),
      picker.onDidHide(() => this.hidden()),
      shared.server.onStale(() => this.search(picker.activeItems[0])),
    ];
    this.controls.show();
    this.search();
  }

  private get current(): Search {
    const { toggles, globs } = this.shared;
    return {
      query: toggles.query(this.picker.value),
      scope: { uris: this.folders?.map(String), include: globList(globs.include), exclude: globList(globs.exclude) },
    };
  }

  private actions(): Record<string, Action> {
    const { shared } = this;
    const changed = (): void => this.search();
    const globs = (name: "include" | "exclude", icon: string, tooltip: string): Action => ({
      run: () => void this.editGlobs(name),
      button: () => ({ icon, tooltip, checked: shared.globs[name] !== "" }),
    });
    return {
      ...shared.toggles.actions(changed),
      ...shared.history.actions(this.picker, changed),
      include: globs("include", "files", hint("Files to Include", "I")),
      exclude: globs("exclude", "exclude", hint("Files to Exclude", "X")),
      all: {
        run: () => this.finish(() => shared.results.show(this.current)),
        button: () => ({ icon: "list-tree", tooltip: hint("Show All in the Side Bar", "Enter") }),
      },
      replace: {
        run: () => this.finish(() => replaceMatches(shared, this.current)),
        button: () => ({ icon: "replace-all", tooltip: hint("Replace", "H") }),
      },
    };
  }

  private setTitle(summary: string): void {
    const { toggles, globs } = this.shared;
    const folders = this.folders ? ` under ${this.folders.map((uri) => nameOf(uri).name).join(", ")}` : "";
    this.picker.title = summary + toggles.where + folders + (globs.include && ` · ${globs.include}`) + (globs.exclude && ` · not ${globs.exclude}`);
  }

  /** Searches anew. After a change on disk, the focus stays on the item it was on. */
  private search(focused?: Item): void {
    const { picker } = this;
    picker.busy = picker.value !== "";
    if (!picker.value) {
      this.searching.cancel();
      this.setTitle("Find");
      picker.prompt = undefined;
      picker.items = this.shared.history.patterns.map((pattern) => ({ label: `$(history) ${withoutIcons(pattern)}`, pattern }));
      return;
    }
    this.searching.run(async (token) => {
      const items: Item[] = [];
      const files = new Set<string>();
      let drawn = false;
      let timer: NodeJS.Timeout | undefined;
      const draw = (): void => {
        if (!token.isCancellationRequested) {
          this.showItems(items, drawn ? picker.activeItems[0] : focused);
        }
        [drawn, timer] = [true, undefined];
      };
      const add = (found: FileMatches[]): void => {
        for (const file of found) {
          const uri = vscode.Uri.parse(file.uri);
          files.add(file.uri);
          file.matches.forEach((match) => items.push(itemFor(items.length + 1, uri, match)));
        }
        timer ??= setTimeout(draw, patience);
      };
      const search = this.shared.server.stream({ ...this.current, limit, previews: true }, token, add);
      const { count, truncated, notices } = await search.finally(() => clearTimeout(timer));
      draw();
      picker.busy = false;
      this.setTitle(truncated ? `The first ${counted(count, "result")}` : tally(count, files.size));
      picker.prompt = promptFor(notices);
    });
  }

  private showItems(items: Item[], focused: Item | undefined): void {
    this.picker.items = items;
    const same = focused && items.find((item) => item.description === focused.description && item.label === focused.label);
    if (same) {
      this.picker.activeItems = [same];
    }
  }

  private showError(error: unknown): void {
    this.picker.busy = false;
    this.picker.prompt = undefined;
    this.picker.items = [{ label: `$(error) ${withoutIcons(messageOf(error))}`, alwaysShow: true }];
    this.setTitle("Find");
  }

  private async editGlobs(name: "include" | "exclude"): Promise<void> {
    const { globs } = this.shared;
    this.state = "editing globs";
    const prompt = "Globs, with commas between: *.go, src/**/test. Without a slash one matches a name at any depth";
    globs[name] = (await vscode.window.showInputBox({ title: `Files to ${name}`, value: globs[name], prompt }))?.trim() ?? globs[name];
    this.state = "picking";
    this.controls.show();
    this.search();
  }

  private accept(): void {
    const { picker } = this;
    const pattern = picker.activeItems[0]?.pattern;
    if (pattern !== undefined && !picker.value) {
      picker.value = pattern;
      this.search();
      return;
    }
    this.searching.after(() => { // the list may still be that of the last key but one
      const [active] = picker.activeItems;
      const location = (active && picker.items.includes(active) ? active : picker.items[0])?.location;
      if (location) {
        this.finish(async () => {
          await vscode.window.showTextDocument(location.uri, { selection: location.range, preview: false });
          await this.shared.results.follow(this.current, location);
        }, location.uri);
      }
      return Promise.resolve();
    });
  }

  private finish(then: () => Promise<void>, chosen?: vscode.Uri): void {
    if (this.picker.value) {
      this.shared.history.add(this.picker.value);
      this.shared.lastQuery = this.current.query;
      this.close();
      void this.shared.reporting(async () => {
        await (chosen ? this.preview.closeTabs(chosen) : this.preview.restore());
        await then();
      });
    }
  }

  private hidden(): void {
    if (this.state === "picking") {
      this.close();
      void this.shared.reporting(() => this.preview.restore());
    }
  }

  private close(): void {
    this.state = "done";
    this.picker.hide();
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}
