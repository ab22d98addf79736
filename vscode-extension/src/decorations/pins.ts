import * as vscode from "vscode";
import type { Count, Counts } from "./counts";
import { type Query, queryKey } from "../common/protocol";
import { Refresher } from "../common/refresher";
import type { Server } from "../server/server";
import { messageOf, shortened, totalsOf, withoutIcons } from "../common/text";
import { visibleMatches } from "./viewport";

// package.json declares this many colours. Further pins use them again.
const colors = 6;
const storageKey = "pins";
const drawDelay = 20;

interface Stored {
  version: number;
  pins: { query: Query; color: number }[];
}

/** Keeps some queries lit in every editor, and counts each across the workspace. */
export class Pins implements vscode.Disposable {
  private readonly pins = new Map<string, Pin>();
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly server: Server, private readonly counts: Counts, private readonly storage: vscode.Memento) {
    const draw = (): void => this.pins.forEach((pin) => pin.drawing.request());
    const { window, workspace } = vscode;
    this.subscriptions = [
      window.onDidChangeVisibleTextEditors(draw),
      window.onDidChangeTextEditorVisibleRanges(draw),
      workspace.onDidChangeTextDocument(({ document }) => window.visibleTextEditors.some((editor) => editor.document === document) && draw()),
      server.onStale(draw),
      counts.onCounted(() => this.pins.forEach((pin) => pin.showCount(counts.of(pin.query)))),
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
    this.counts.show(`pin ${key}`, query);
  }

  private remove(key: string): void {
    this.pins.get(key)?.dispose();
    this.pins.delete(key);
    this.counts.show(`pin ${key}`, undefined);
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
  summary = "";
  private readonly decoration: vscode.TextEditorDecorationType;
  // The colour has an item of its own, as text in that colour cannot be read on every status bar. An item's priority is its place.
  private readonly place = 4 - ++items / 1000;
  private readonly swatch = vscode.window.createStatusBarItem(`findls.pinColor.${items}`, vscode.StatusBarAlignment.Right, this.place + 0.0005);
  private readonly item = vscode.window.createStatusBarItem(`findls.pin.${items}`, vscode.StatusBarAlignment.Right, this.place);

  constructor(private readonly server: Server, readonly query: Query, readonly color: number) {
    const border = new vscode.ThemeColor(`findls.pin${color}Border`);
    this.decoration = vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor(`findls.pin${color}Background`),
      outlineColor: border, outlineStyle: "solid", outlineWidth: "1px", borderRadius: "2px",
      rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
    });
    this.item.name = "findls: Pin";
    Object.assign(this.swatch, { name: "findls: Pin's Colour", text: "$(circle-large-filled)", color: border, accessibilityInformation: { label: `Colour ${color}` } });
    this.swatch.show();
    this.item.command = this.swatch.command = { title: "Unpin", command: "findls.pin", arguments: [query] };
    this.describe("$(loading~spin)", "Counting");
    this.item.show();
    this.drawing = new Refresher((token) => this.draw(token), (error) => server.log.debug(messageOf(error)), drawDelay);
    this.drawing.request();
  }

  showCount(count: Count | undefined): void {
    if (count?.error !== undefined) {
      this.describe("$(error)", count.error);
    } else if (count?.byText) {
      const total = [...count.byText.values()].reduce((sum, inText) => sum + inText, 0);
      this.describe(total.toLocaleString("en"), totalsOf(total, count.byText.size), count.notices);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.drawing, this.decoration, this.swatch, this.item).dispose();
  }

  private async draw(token: vscode.CancellationToken): Promise<void> {
    await Promise.all(vscode.window.visibleTextEditors.map(async (editor) => {
      const ranges = await visibleMatches(this.server, editor, this.query, token);
      editor.setDecorations(this.decoration, ranges);
    }));
  }

  private describe(count: string, summary: string, notices: string[] = []): void {
    const name = shortened(this.query.pattern);
    this.summary = withoutIcons(summary);
    this.item.text = `${withoutIcons(name)} ${count}`;
    this.item.tooltip = [`${name}: ${summary}. Click to unpin.`, ...notices].join("\n");
  }
}
