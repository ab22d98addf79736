// Edits a file's bytes. VS Code's own way, through a document, would give the file one
// kind of line ending, run the user's formatters on it, and open a tab for it at an undo.
import { createHash } from "node:crypto";
import { closeSync, fstatSync, ftruncateSync, openSync, readFileSync, writeSync } from "node:fs";
import type { ByteEdit } from "../common/protocol";

/** Edits to a file, and the hash of the bytes that they are for. */
export interface Patch {
  sha256: string;
  byteEdits: ByteEdit[];
}

export function hashOf(content: Uint8Array | string): string {
  return createHash("sha256").update(content).digest("hex");
}

function patched(before: Buffer, byteEdits: ByteEdit[]): { after: Buffer; inverse: ByteEdit[] } {
  const pieces: Buffer[] = [];
  const inverse: ByteEdit[] = [];
  let at = 0;
  let growth = 0;
  for (const [offset, length, base64] of byteEdits) {
    const inserted = Buffer.from(base64, "base64");
    pieces.push(before.subarray(at, offset), inserted);
    inverse.push([offset + growth, inserted.length, before.toString("base64", offset, offset + length)]);
    at = offset + length;
    growth += inserted.length - length;
  }
  return { after: Buffer.concat([...pieces, before.subarray(at)]), inverse };
}

function overwrite(descriptor: number, content: Buffer, from: number): void {
  for (let at = from; at < content.length; ) {
    at += writeSync(descriptor, content, at, content.length - at, at);
  }
  ftruncateSync(descriptor, content.length);
}

/**
 * Checks a file and writes it, with no pause between the two. It is written in place, which keeps its links and its owner.
 * @param written has the patches of this run so far, by their files' identities. A file may have two names.
 * @returns the patch that takes it back.
 * @throws an error whose message goes on from the file's name.
 */
export function patchFile(path: string, patch: Patch, written: Map<string, string>): Patch | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r+"); // which never creates it
    const { dev, ino, mode } = fstatSync(descriptor, { bigint: true });
    const identity = `${dev} ${ino}`;
    const before = readFileSync(descriptor);
    if (hashOf(before) !== patch.sha256) {
      if (written.get(identity) === JSON.stringify(patch)) {
        return undefined;
      }
      throw new Error("has changed");
    }
    if ((mode & 0o222n) === 0n) {
      throw new Error("is read-only");
    }
    const { after, inverse } = patched(before, patch.byteEdits);
    const from = patch.byteEdits[0]?.[0] ?? 0;
    try {
      overwrite(descriptor, after, from);
    } catch (error) {
      overwrite(descriptor, before, from); // as on a full disk, where the old bytes still have their room
      throw error;
    }
    written.set(identity, JSON.stringify(patch));
    return { sha256: hashOf(after), byteEdits: inverse };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const known: Record<string, string> = { ENOENT: "is gone", EACCES: "is read-only", EPERM: "is read-only", EROFS: "is read-only" };
    throw code ? new Error(known[code] ?? `cannot be written (${message})`) : error;
  } finally {
    if (descriptor !== undefined) {
      closeSync(descriptor);
    }
  }
}
