// A draft is an excerpt that the user edits. Saving never rewrites its text, so the cursor, undo and the edits that
// were left alone all survive. The server's baseline says what has been written. It is kept on disk, to outlive a reload.
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { DraftParams, Excerpts } from "../common/protocol";

export interface Draft extends Pick<DraftParams, "baseline" | "skipped" | "written"> {
  version: 2;
  excerpts: Excerpts;
  /** The document's text at its last save. */
  saved: string;
  /** What that save left alone, in words. */
  leftAlone: string[];
  /** The files that are never written, since nobody knows what a save of version 1 did to them. */
  uncertain: string[];
}

/** Version 1 had no baseline. It kept, by URI and first line number, the lines that stood in a row's place. */
interface DraftVersion1 extends Pick<Draft, "excerpts" | "saved" | "uncertain"> {
  version: 1;
  written: Partial<Record<string, Partial<Record<number, string[]>>>>;
}

function migrate({ excerpts, saved, uncertain, written }: DraftVersion1): Draft {
  const lines = excerpts.text.split("\n").map((line, i) => {
    const row = excerpts.rows[i];
    const block = row && written[row.uri]?.[row.line];
    return block ? line.slice(0, row.prefix) + block.join("\n") : line;
  });
  return { version: 2, excerpts, saved, uncertain, leftAlone: [], written: `${lines.join("\n")}\n` };
}

export async function readDraft(folder: string): Promise<Draft> {
  const stored = JSON.parse(await readFile(join(folder, "draft.json"), "utf8")) as { version: number };
  if (stored.version > 2) {
    throw new Error("These results were opened by a newer version of findls.");
  }
  return stored.version === 1 ? migrate(stored as DraftVersion1) : (stored as Draft);
}

export async function writeDraft(folder: string, draft: Draft): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  await writeFile(join(folder, "draft.new"), JSON.stringify(draft));
  await rename(join(folder, "draft.new"), join(folder, "draft.json"));
}

export function paramsOf({ excerpts: { text, rows }, baseline, skipped, written }: Draft): DraftParams {
  return { text, rows, baseline, skipped, written };
}
