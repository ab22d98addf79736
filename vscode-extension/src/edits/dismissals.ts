import type * as vscode from "vscode";
import { type FileMatches, type Match, type Replacement, toRange } from "../common/protocol";
import { trackMatch } from "../common/tracking";

interface Dismissal {
  range: vscode.Range;
  /** The text around the match, by which it is found again after a change on disk. Unknown after an edit. */
  surroundings?: string;
  /** An edit has taken its text, as a cut or a reload does, so its range says little until it is found again. */
  isLost?: boolean;
}

function surroundingsOf({ preview }: Match): string {
  return preview ? `${preview.start} ${preview.text}` : "";
}

function keyOf({ line, character }: { line: number; character: number }): string {
  return `${line}:${character}`;
}

/** The results that the user has dismissed. They stay so while their text moves, or Replace All would change them. */
export class Dismissals {
  private readonly files = new Set<string>();
  private readonly matches = new Map<string, Dismissal[]>();

  clear(): void {
    this.files.clear();
    this.matches.clear();
  }

  add(uri: string, match?: Match): void {
    if (match) {
      this.matches.set(uri, [...(this.matches.get(uri) ?? []), { range: toRange(match.range), surroundings: surroundingsOf(match) }]);
    } else {
      this.files.add(uri);
    }
  }

  followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    for (const dismissal of this.matches.get(document.uri.toString()) ?? []) {
      const isFindable = dismissal.surroundings !== undefined;
      dismissal.isLost ||= isFindable && contentChanges.some(({ range }) => !range.isEmpty && range.contains(dismissal.range));
      dismissal.range = trackMatch(dismissal.range, contentChanges);
      if (!dismissal.isLost) {
        dismissal.surroundings = undefined;
      }
    }
  }

  /** Finds each dismissed match among new results: the nearest one with the same surroundings. */
  followResults(files: FileMatches[]): void {
    for (const [uri, dismissals] of this.matches) {
      const free = new Set(files.filter((file) => file.uri === uri).flatMap(({ matches }) => matches));
      for (const dismissal of dismissals) {
        const { start } = dismissal.range;
        const distance = (match: Match): number => Math.abs(match.range.start.line - start.line);
        const alike = [...free].filter((match) => surroundingsOf(match) === dismissal.surroundings).sort((a, b) => distance(a) - distance(b));
        const found = alike[0] ?? (dismissal.isLost ? undefined : [...free].find((match) => keyOf(match.range.start) === keyOf(start)));
        if (found) {
          free.delete(found);
          dismissal.isLost = false;
          dismissal.range = toRange(found.range);
          dismissal.surroundings = surroundingsOf(found);
        }
      }
    }
  }

  /** Returns those of a file's matches or edits that are not dismissed. */
  kept<T extends Pick<Match, "range">>(uri: string, items: T[]): T[] {
    if (this.files.has(uri)) {
      return [];
    }
    const starts = new Set(this.matches.get(uri)?.filter(({ isLost }) => !isLost).map(({ range }) => keyOf(range.start)));
    return starts.size === 0 ? items : items.filter(({ range }) => !starts.has(keyOf(range.start)));
  }
}

type Edit = Replacement["edit"]["documentChanges"][number]["edits"][number];

/** A replacement with only some of its edits. */
export function narrowed(replacement: Replacement, keep: (uri: string, edits: Edit[]) => Edit[]): Replacement {
  const result: Replacement = { edit: { documentChanges: [] }, files: [], count: 0, notices: replacement.notices };
  replacement.edit.documentChanges.forEach(({ textDocument, edits }, i) => {
    const kept = new Set(keep(textDocument.uri, edits));
    if (kept.size > 0) {
      result.edit.documentChanges.push({ textDocument, edits: [...kept] });
      result.files.push({ oldTexts: edits.flatMap((edit, j) => (kept.has(edit) ? [replacement.files[i]?.oldTexts[j] ?? ""] : [])) });
      result.count += kept.size;
    }
  });
  return result;
}
