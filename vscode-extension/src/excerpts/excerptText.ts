// Reads the text of findls/excerpts, which docs/excerpts.md describes.
import type { Excerpts } from "../common/protocol";
import { shortened } from "../common/text";

/** The file and line numbers that start a row, which stay the same wherever the row is. */
export function keyOf(line: string): string | undefined {
  return /^(#\d+) +(\d+)[:|]/.exec(line)?.slice(1).join(" ");
}

export function prefixOf(line: string): string | undefined {
  return /^#\d+ +\d+[:|] /.exec(line)?.[0];
}

export function headingMarkOf(line: string): string | undefined {
  return /^#\d+ == /.exec(line)?.[0];
}

export function isGap(line: string): boolean {
  return /^#\d+ \.\.\.$/.test(line);
}

/** The columns of the matches in each line of an excerpt. */
export function marksByLine({ marks, rows }: Excerpts, lines: string[]): Map<number, [number, number][]> {
  const byLine = new Map<number, [number, number][]>();
  for (const { start, end } of marks) {
    for (let line = start.line; line <= end.line; line++) {
      const columns = byLine.get(line) ?? [];
      columns.push([line === start.line ? start.character : (rows[line]?.prefix ?? 0), line === end.line ? end.character : (lines[line]?.length ?? 0)]);
      byLine.set(line, columns);
    }
  }
  return byLine;
}

/** Tells of the lines that the server has cut to some 1,000 bytes, if there are any. */
export function cutLineNotices({ rows }: Excerpts, lines: string[]): string[] {
  const isCut = (text: string): boolean => (text.startsWith("…") || text.endsWith("…")) && Buffer.byteLength(text) > 200;
  return rows.some((row, i) => row && isCut(lines[i]?.slice(row.prefix) ?? "")) ? ["Lines over 16 KiB are shown in part, with … at the cut."] : [];
}

/** A pattern as part of a document's name. */
export function asName(pattern: string): string {
  return shortened(pattern).replace(/[/\\]/g, "∕");
}
