// Replaces some or all results of a search. The edits always come fresh from the
// server, and never from the rows, which may be a moment old.
import * as vscode from "vscode";
import { type Applied, applyReplacement } from "./apply";
import { dropEditAtEnd } from "../server/clip";
import type { Spot } from "../common/tracking";
import { type Dismissals, narrowed } from "./dismissals";
import { fromRange, type Query, type Replacement, type Scope, toRange } from "../common/protocol";
import type { Server } from "../server/server";
import { counted } from "../common/text";

export interface ReplaceJob {
  server: Server;
  query: Query;
  scope: Scope;
  replacement: string;
  preserveCase: boolean;
  dismissals: Dismissals;
}

async function editsIn({ server, query, replacement, preserveCase }: ReplaceJob, scope: Scope): Promise<Replacement> {
  const edits = await server.request("findls/replace", { query, scope, replacement, preserveCase });
  dropEditAtEnd(edits, scope);
  return edits;
}

function fileScope({ scope }: ReplaceJob, uri: string): Scope {
  return { uris: [uri], range: scope.range, clip: scope.clip };
}

/** Replaces one match, if it still is one. */
export async function replaceOne(job: ReplaceJob, { uri, range }: Spot): Promise<Applied> {
  const editAtSpot = async (scope: Scope): Promise<Replacement> =>
    narrowed(await editsIn(job, scope), (_, edits) => edits.filter((edit) => toRange(edit.range).isEqual(range)));
  let edit = await editAtSpot({ uris: [uri], range: fromRange(range), clip: job.scope.clip });
  if (edit.count === 0) { // a pattern with \K needs the text before its match
    edit = await editAtSpot(fileScope(job, uri));
  }
  return applyReplacement(edit, job.server.log);
}

/** Replaces the matches that are not dismissed, in one file or everywhere. It gives undefined if the user backs out. */
export async function replaceAll(job: ReplaceJob, onlyIn?: string): Promise<Applied | undefined> {
  const edits = narrowed(await editsIn(job, onlyIn ? fileScope(job, onlyIn) : job.scope), (uri, all) => job.dismissals.kept(uri, all));
  const changes = edits.edit.documentChanges;
  const paths = new Set(changes.map(({ textDocument }) => vscode.Uri.parse(textDocument.uri).path)); // a notebook's cells are one file
  if (paths.size > 1) {
    const question = `Replace ${counted(edits.count, "match", "matches")} in ${counted(paths.size, "file")}?`;
    const detail = "Undo in any of these files takes it all back.";
    if (!(await vscode.window.showInformationMessage(question, { modal: true, detail }, "Replace"))) {
      return undefined;
    }
  }
  const applied = await applyReplacement(edits, job.server.log);
  await showForUndo(changes.map(({ textDocument }) => textDocument.uri).filter((uri) => !applied.skipped.has(uri)));
  return applied;
}

/** Undo works from an editor on one of the changed files, so there must be one. */
async function showForUndo(changed: string[]): Promise<void> {
  const [first] = changed;
  if (first && !changed.includes(vscode.window.activeTextEditor?.document.uri.toString() ?? "")) {
    await vscode.commands.executeCommand("vscode.open", vscode.Uri.parse(first), { preserveFocus: true, preview: true });
  }
}
