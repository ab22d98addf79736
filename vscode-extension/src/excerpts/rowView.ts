import * as vscode from "vscode";
import { withoutIcons, withoutLinks } from "../common/text";

/** What a line of a document of results is. */
export interface Row {
  /** The length of what stands before the source line. */
  prefix: number;
  isHeading?: boolean;
  /** The columns at which matches start and end. */
  marks?: [number, number][];
  source?: { uri: string; line: number };
}

export interface Rows {
  rowAt(line: vscode.TextLine): Row | undefined;
  /** Where a row's line is by now, if it may have moved. */
  lineNow?(source: NonNullable<Row["source"]>): Promise<number | undefined>;
  summary: string;
  /** Stands on the last line. Unlike the summary it keeps up with a document that changes all the time. */
  footer?: string;
  /** What was cut short or skipped. */
  notices: string[];
}

// Lines past each edge of the view, so that a short scroll finds them drawn.
const margin = 100;

const color = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);
const decoration = vscode.window.createTextEditorDecorationType;

/** Draws the documents of one scheme as results, and lets Go to Definition jump from a row to its source. */
export class RowView implements vscode.CodeLensProvider, vscode.DefinitionProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.changed.event;
  private readonly prefixes = decoration({ color: color("editorLineNumber.foreground"), rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed });
  private readonly headings = decoration({ isWholeLine: true, fontWeight: "bold", color: color("textLink.foreground"), backgroundColor: color("editor.foldBackground") });
  private readonly footer = decoration({ after: { color: color("editorCodeLens.foreground"), fontStyle: "italic" } });
  private readonly matches = decoration({
    backgroundColor: color("editor.findMatchHighlightBackground"), outlineColor: color("editor.findMatchHighlightBorder"), outlineStyle: "dotted", outlineWidth: "1px",
  });
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly scheme: string, private readonly rowsOf: (uri: vscode.Uri) => Rows | undefined) {
    this.subscriptions = [
      this.changed, this.prefixes, this.headings, this.footer, this.matches,
      vscode.languages.registerCodeLensProvider({ scheme }, this),
      vscode.languages.registerDefinitionProvider({ scheme }, this),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => textEditor.document.uri.scheme === scheme && this.draw()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => document.uri.scheme === scheme && this.draw()),
    ];
  }

  refresh(): void {
    this.draw();
    this.changed.fire();
  }

  provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    const rows = this.rowsOf(uri);
    const lens = (title: string, tooltip: string): vscode.CodeLens => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), { title, tooltip, command: "" });
    const oneLine = (text: string): string => withoutIcons(text.replace(/\s+/g, " "));
    return rows ? [...rows.notices.map((notice) => lens(`$(warning) ${oneLine(notice)}`, notice)), lens(oneLine(rows.summary), rows.summary)] : [];
  }

  async provideDefinition(document: vscode.TextDocument, position: vscode.Position): Promise<vscode.Location | undefined> {
    const rows = this.rowsOf(document.uri);
    const row = rows?.rowAt(document.lineAt(position));
    if (!row?.source) {
      return undefined;
    }
    const line = (await rows?.lineNow?.(row.source)) ?? row.source.line;
    return new vscode.Location(vscode.Uri.parse(row.source.uri), new vscode.Position(line, Math.max(0, position.character - row.prefix)));
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const rows = editor.document.uri.scheme === this.scheme ? this.rowsOf(editor.document.uri) : undefined;
      if (rows) {
        this.drawIn(editor, rows);
      }
    }
  }

  private drawIn(editor: vscode.TextEditor, rows: Rows): void {
    const prefixes: vscode.Range[] = [];
    const headings: vscode.Range[] = [];
    const matches: vscode.Range[] = [];
    let next = 0;
    for (const { start, end } of editor.visibleRanges) {
      const last = Math.min(editor.document.lineCount - 1, end.line + margin);
      for (next = Math.max(next, start.line - margin); next <= last; next++) {
        const line = editor.document.lineAt(next);
        const row = rows.rowAt(line);
        if (row?.isHeading) {
          headings.push(line.range);
        } else if (row) {
          prefixes.push(new vscode.Range(next, 0, next, row.prefix));
          row.marks?.forEach(([from, to]) => matches.push(new vscode.Range(line.lineNumber, from, line.lineNumber, to)));
        }
      }
    }
    const { range } = editor.document.lineAt(editor.document.lineCount - 1);
    editor.setDecorations(this.footer, rows.footer ? [{ range, renderOptions: { after: { contentText: rows.footer } } }] : []);
    editor.setDecorations(this.prefixes, prefixes);
    editor.setDecorations(this.headings, headings);
    editor.setDecorations(this.matches, matches);
  }
}

/** The line above the document has little room, and scrolls away. */
export function warnOf(notices: string[]): void {
  if (notices.length > 0) {
    void vscode.window.showWarningMessage(withoutLinks(notices.join(" · ")), "OK"); // with a button it shows whole
  }
}
