// A draft is an excerpt that the user edits. Saving never rewrites its text, so the cursor, undo and
// the rows that were left alone all survive. Its rows keep their first numbers, and the draft
// remembers what each has become in its file. It is kept on disk, to outlive a reload.
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Excerpts } from "../common/protocol";

export interface Draft {
  version: number;
  excerpts: Excerpts;
  /** The text as it was last saved. */
  saved: string;
  /** By URI and first line number, the lines that now stand in a row's place. */
  written: Record<string, Record<number, string[]>>;
  /** The files that a save is changing. If the window closes meanwhile, nobody knows whether it did. */
  uncertain: string[];
}

export async function readDraft(folder: string): Promise<Draft> {
  const draft = JSON.parse(await readFile(join(folder, "draft.json"), "utf8")) as Draft;
  if (draft.version !== 1) {
    throw new Error("These results were opened by a newer version of findls.");
  }
  return draft;
}

export async function writeDraft(folder: string, draft: Draft): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(join(folder, "draft.new"), JSON.stringify(draft));
  await rename(join(folder, "draft.new"), join(folder, "draft.json"));
}

/** The line of its file at which a row is now. */
export function currentLine(draft: Draft, uri: string, line: number): number {
  const above = Object.entries(draft.written[uri] ?? {}).filter(([number]) => Number(number) < line);
  return above.reduce((sum, [, lines]) => sum + lines.length - 1, line);
}
