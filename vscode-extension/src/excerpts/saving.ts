// Saves a draft: the server works out the edits, and this checks them, applies them, and keeps the baseline.
import * as vscode from "vscode";
import type { Saved } from "../common/protocol";
import { counted } from "../common/text";
import { applyChanges, changesOf, omissionsIn, type Outcome } from "../edits/apply";
import type { Server } from "../server/server";
import { type Draft, paramsOf, writeDraft } from "./draft";

export interface SaveResult extends Pick<Saved, "unwritten"> {
  outcome: Outcome;
  /** The rows that are deleted, and whose lines an automatic save has not deleted. */
  pendingDeletions: number;
}

/** Changes the draft in place, and stores it in its folder. */
export async function saveDraft(server: Server, draft: Draft, folder: string, edited: string, automatic: boolean): Promise<SaveResult> {
  const params = { ...paramsOf(draft), edited, automatic, byteEdits: true };
  let answer = await server.request("findls/writeBack", params);
  if (answer.deletedRows > 0 && !automatic) {
    const deleteRows = await askToDelete(answer.deletedRows);
    answer = await server.request("findls/writeBack", { ...params, deleteRows, keepRows: !deleteRows });
  }
  const changes = changesOf(answer);
  // Should the window close in the middle, the server will tell by their texts which files were written.
  Object.assign(draft, { saved: edited, baseline: answer.baseline, written: undefined, skipped: changes.map(({ uri }) => uri) });
  if (changes.length > 0) {
    await writeDraft(folder, draft);
  }
  const outcome = await applyChanges(changes.filter(({ uri }) => !draft.uncertain.includes(uri)));
  for (const { uri } of changes.filter((change) => draft.uncertain.includes(change.uri))) {
    outcome.skipped.push(uri);
    outcome.leftAlone.push(`${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}: an earlier save was interrupted; open the results again`);
  }
  outcome.leftAlone.push(...omissionsIn(answer.notices));
  Object.assign(draft, { skipped: outcome.skipped, leftAlone: outcome.leftAlone });
  await writeDraft(folder, draft);
  return { outcome, unwritten: answer.unwritten, pendingDeletions: automatic ? answer.deletedRows : 0 };
}

async function askToDelete(rows: number): Promise<boolean> {
  const lines = counted(rows, "line");
  const detail = `You have deleted ${counted(rows, "row")} from the results. Your other edits are written either way.`;
  const choice = await vscode.window.showWarningMessage(`Delete ${lines} from the files too?`, { modal: true, detail }, "Delete Lines", "Keep Lines");
  if (!choice) {
    throw new Error("You cancelled, and nothing was written.");
  }
  return choice === "Delete Lines";
}
