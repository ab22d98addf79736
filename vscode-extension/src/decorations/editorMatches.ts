import * as vscode from "vscode";
import { Latest } from "../common/latest";
import { type Query, scopeOf, selectionScope, toRange } from "../common/protocol";
import type { Server } from "../server/server";
import { messageOf } from "../common/text";
import { visibleMatches } from "./viewport";

// The ruler is some hundreds of pixels high. With more matches than this, it is
// cut into bands that each get an equal share, so that marks reach its end.
const rulerMarks = 1000;
const rulerBands = 20;

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);
const decoration = vscode.window.createTextEditorDecorationType;

/** A query's matches, drawn in one editor. */
export class EditorMatches implements vscode.Disposable {
  private readonly matches = decoration({ backgroundColor: color("editor.findMatchHighlightBackground"), outlineColor: color("editor.findMatchHighlightBorder"), outlineStyle: "dotted", outlineWidth: "1px" });
  private readonly current = decoration({ backgroundColor: color("editor.findMatchBackground"), outlineColor: color("focusBorder"), outlineStyle: "solid", outlineWidth: "1px" });
  private readonly area = decoration({ backgroundColor: color("editor.findRangeHighlightBackground") });
  private readonly ruler = decoration({ overviewRulerColor: color("editorOverviewRuler.findMatchForeground"), overviewRulerLane: vscode.OverviewRulerLane.Center });
  private readonly drawingView: Latest;
  private readonly drawingRuler: Latest;
  private readonly scrolling: vscode.Disposable;
  private shown?: { query: Query; within?: vscode.Range };

  constructor(private readonly server: Server, readonly editor: vscode.TextEditor) {
    const report = (error: unknown): void => server.log.debug(messageOf(error)); // the input shows the same error
    this.drawingView = new Latest(report);
    this.drawingRuler = new Latest(report);
    this.scrolling = vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => {
      if (textEditor === editor) {
        this.drawView();
      }
    });
  }

  show(query: Query, within?: vscode.Range): void {
    this.shown = { query, within };
    this.editor.setDecorations(this.area, within ? [within] : []);
    this.drawView();
    this.drawingRuler.run(async (token) => this.editor.setDecorations(this.ruler, await this.rulerRanges(query, within, token)), 80);
  }

  focus(range: vscode.Range | undefined): void {
    this.editor.setDecorations(this.current, range ? [range] : []);
  }

  dispose(): void {
    vscode.Disposable.from(this.matches, this.current, this.area, this.ruler, this.drawingView, this.drawingRuler, this.scrolling).dispose();
  }

  private drawView(): void {
    const { shown } = this;
    if (shown) {
      this.drawingView.run(async (token) => this.editor.setDecorations(this.matches, await visibleMatches(this.server, this.editor, shown.query, token, shown.within)));
    }
  }

  private async rulerRanges(query: Query, within: vscode.Range | undefined, token: vscode.CancellationToken): Promise<vscode.Range[]> {
    const { document } = this.editor;
    const find = async (range: vscode.Range, limit: number): Promise<{ ranges: vscode.Range[]; truncated: boolean }> => {
      const scope = within?.end.isEqual(range.end) ? selectionScope(document, range) : scopeOf(document, range); // a band's edge cuts no match
      const { files, truncated } = await this.server.request("findls/find", { query, scope, limit }, token);
      return { ranges: files.flatMap(({ matches }) => matches.map((match) => toRange(match.range))), truncated };
    };
    const whole = within ?? new vscode.Range(0, 0, document.lineCount, 0);
    const all = await find(whole, rulerMarks);
    if (!all.truncated) {
      return all.ranges;
    }
    const line = (band: number): number => whole.start.line + Math.floor((band * (whole.end.line + 1 - whole.start.line)) / rulerBands);
    const bands = Array.from({ length: rulerBands }, (_, band) => new vscode.Range(line(band), 0, line(band + 1), 0).intersection(whole) ?? [])
      .flat().filter((band) => !band.isEmpty);
    const found = await Promise.all(bands.map(async (band) => ({ band, ...(await find(band, rulerMarks / rulerBands)) })));
    // A band with more than its share is marked from its last known match to its end.
    return found.flatMap(({ band, ranges, truncated }) => (truncated ? [...ranges, band.with(ranges.at(-1)?.end)] : ranges));
  }
}
