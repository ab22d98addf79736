import * as vscode from "vscode";
import type { Badges } from "./badges";
import { type Query, queryKey } from "../common/protocol";
import { Refresher } from "../common/refresher";
import type { Server } from "../server/server";
import { messageOf, shortened, tally, withoutIcons } from "../common/text";
import { visibleMatches } from "./viewport";

// package.json declares this many colours. Further pins use them again.
const colors = 6;
const storageKey = "pins";
const drawDelay = 20;
const countDelay = 200;

interface Stored {
  version: number;
  pins: { query: Query; color: number }[];
}

/** Keeps some queries lit in every editor, and counts each across the workspace. */
export class Pins implements vscode.Disposable {
  private readonly pins = new Map<string, Pin>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server, private readonly badges: Badges, private readonly storage: vscode.Memento) {
    const draw = (): void => this.pins.forEach((pin) => pin.drawing.request());
    const { window, workspace } = vscode;
    this.subscriptions = [
      window.onDidChangeVisibleTextEditors(draw),
      window.onDidChangeTextEditorVisibleRanges(draw),
      workspace.onDidChangeTextDocument(({ document }) => window.visibleTextEditors.some((editor) => editor.document === document) && draw()),
      server.onStale(draw),
      server.onChange(() => this.pins.forEach((pin) => pin.counting.request())),
    ];
    const stored = storage.get<Stored>(storageKey);
    if (stored?.version === 1) {
      stored.pins.forEach(({ query, color }) => this.add(query, color));
    }
    this.announce();
  }

  /** Pins a query, or unpins it if it is pinned. */
  async toggle(query: Query): Promise<void> {
    const key = queryKey(query);
    if (!this.pins.has(key)) {
      await this.server.request("findls/find", { query, scope: { openOnly: true }, limit: 1 }); // fails if the pattern is bad
    }
    if (this.pins.has(key)) {
      this.remove(key);
    } else {
      this.add(query, this.leastUsedColor());
    }
    await this.store();
  }

  /** Asks which pin to take away. */
  async unpin(): Promise<void> {
    const each = [...this.pins].map(([key, pin]) => ({ label: withoutIcons(shortened(pin.query.pattern)), description: pin.summary, keys: [key] }));
    const choice = await vscode.window.showQuickPick([...each, { label: "$(clear-all) Unpin All", keys: [...this.pins.keys()] }], { title: "Unpin" });
    choice?.keys.forEach((key) => this.remove(key));
    await this.store();
  }

  async unpinAll(): Promise<void> {
    [...this.pins.keys()].forEach((key) => this.remove(key));
    await this.store();
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, ...this.pins.values()).dispose();
  }

  private add(query: Query, color: number): void {
    const key = queryKey(query);
    this.pins.set(key, new Pin(this.server, query, color));
    this.badges.show(`pin ${key}`, query);
  }

  private remove(key: string): void {
    this.pins.get(key)?.dispose();
    this.pins.delete(key);
    this.badges.show(`pin ${key}`, undefined);
  }

  private leastUsedColor(): number {
    const uses = Array.from({ length: colors }, (_, i) => [...this.pins.values()].filter(({ color }) => color === i + 1).length);
    return uses.indexOf(Math.min(...uses)) + 1;
  }

  private announce(): void {
    void vscode.commands.executeCommand("setContext", "findls.hasPins", this.pins.size > 0);
  }

  private async store(): Promise<void> {
    const stored: Stored = { version: 1, pins: [...this.pins.values()].map(({ query, color }) => ({ query, color })) };
    this.announce();
    await this.storage.update(storageKey, stored);
  }
}

let items = 0;

class Pin implements vscode.Disposable {
  readonly drawing: Refresher;
  readonly counting: Refresher;
  summary = "";
  private readonly decoration: vscode.TextEditorDecorationType;
  private readonly item = vscode.window.createStatusBarItem(`findls.pin.${++items}`, vscode.StatusBarAlignment.Right, 3);

  constructor(private readonly server: Server, readonly query: Query, readonly color: number) {
    const border = new vscode.ThemeColor(`findls.pin${color}Border`);
    this.decoration = vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor(`findls.pin${color}Background`),
      outlineColor: border, outlineStyle: "solid", outlineWidth: "1px", borderRadius: "2px",
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    });
    this.item.name = "findls: Pin";
    this.item.color = border;
    this.item.command = { title: "Unpin", command: "findls.pin", arguments: [query] };
    this.describe("$(loading~spin)", "Counting");
    this.item.show();
    this.drawing = new Refresher((token) => this.draw(token), (error) => server.log.debug(messageOf(error)), drawDelay);
    this.counting = new Refresher((token) => this.count(token), (error) => this.describe("$(error)", messageOf(error)), countDelay);
    this.drawing.request();
    this.counting.request();
  }

  dispose(): void {
    vscode.Disposable.from(this.drawing, this.counting, this.decoration, this.item).dispose();
  }

  private async draw(token: vscode.CancellationToken): Promise<void> {
    await Promise.all(vscode.window.visibleTextEditors.map(async (editor) => {
      const ranges = await visibleMatches(this.server, editor, this.query, token);
      editor.setDecorations(this.decoration, ranges);
    }));
  }

  private async count(token: vscode.CancellationToken): Promise<void> {
    const { count, fileCount, notices } = await this.server.request("findls/find", { query: this.query, scope: {}, totalsOnly: true }, token);
    this.describe(count.toLocaleString("en"), tally(count, fileCount), notices.map(({ message }) => message));
  }

  private describe(count: string, summary: string, notices: string[] = []): void {
    const name = shortened(this.query.pattern);
    this.summary = withoutIcons(summary);
    this.item.text = `$(pinned) ${withoutIcons(name)} ${count}`;
    this.item.tooltip = [`${name}: ${summary}. Click to unpin.`, ...notices].join("\n");
  }
}
