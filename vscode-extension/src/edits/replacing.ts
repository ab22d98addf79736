// Replaces some or all results of a search, and takes replacements back. The edits
// always come fresh from the server, and never from the rows, which may be a moment old.
import * as vscode from "vscode";
import { fromRange, normalUri, type Query, type Replacement, type Scope, type TextEdit, toRange } from "../common/protocol";
import type { Range } from "vscode-languageclient/node";
import { counted, shortened } from "../common/text";
import type { Spot } from "../common/tracking";
import type { Server } from "../server/server";
import { applyChanges, changesOf, describe, fileOf, omissionsIn, type Outcome, type TextChange, warnOfLeftAlone } from "./apply";
import type { Dismissals } from "./dismissals";

export interface ReplaceJob {
  query: Query;
  scope: Scope;
  replacement: string;
  preserveCase: boolean;
  dismissals: Dismissals;
  /** The search is in the active editor, whose document takes the edits and stays unsaved. */
  inEditor: boolean;
}

/** What is to be replaced, and what is left out of that already. */
interface Plan {
  answer: Replacement;
  leftAlone: string[];
}

const maxUndos = 100;

export class Replacer {
  /** For each replacement, the changes that take it back. The latest is last. */
  private undos: TextChange[][] = [];
  /** How many replacements have been made and not undone. */
  undoDepth = 0;

  constructor(private readonly server: Server) {}

  /** Replaces one match, if it still is one. It returns what it did in words, and the edit if that was made. */
  async replaceOne(job: ReplaceJob, { uri, range }: Spot): Promise<{ report: string; edit?: TextEdit }> {
    const isAtSpot = (edit: TextEdit): boolean => toRange(edit.range).isEqual(range);
    let plan = await this.plan(job, { uris: [uri], range: fromRange(range), clip: job.scope.clip }, isAtSpot);
    if (plan.answer.count === 0) { // a pattern with \K needs the text before its match
      plan = await this.plan(job, fileScope(job, uri), isAtSpot);
    }
    const outcome = await this.apply(plan);
    return { report: reportOf("Replaced", outcome), edit: outcome.count > 0 ? plan.answer.edit.documentChanges[0]?.edits[0] : undefined };
  }

  /** The edits that would be made to one text. */
  async editsIn(job: ReplaceJob, uri: string): Promise<TextEdit[]> {
    return (await this.plan({ ...job, inEditor: true }, fileScope(job, uri))).answer.edit.documentChanges[0]?.edits ?? [];
  }

  /**
   * Replaces the matches that are not dismissed. It gives undefined if the user backs out.
   * @param only has the files to replace in, if not all, each with its matches, if not all.
   */
  async replaceAll(job: ReplaceJob, only?: Map<string, Range[] | undefined>): Promise<string | undefined> {
    const chosen = new Map([...(only ?? [])].map(([uri, ranges]) => [normalUri(uri), ranges && new Set(ranges.map(keyOf))]));
    const plan = await this.plan(job, only ? fileScope(job, ...only.keys()) : job.scope, (edit, uri) => chosen.get(normalUri(uri))?.has(keyOf(edit.range)) ?? true);
    const files = new Set(changesOf(plan.answer).map(({ uri }) => fileOf(uri))).size;
    if (files > 1 && !(await confirm(job.replacement, plan.answer.count, files))) {
      return undefined;
    }
    return reportOf(job.replacement === "" ? "Deleted" : "Replaced", await this.apply(plan));
  }

  /** Takes the latest replacement back, on disk too. It returns what it did in words. */
  async undo(): Promise<string> {
    const changes = this.undos.pop();
    if (!changes) {
      return "There is no replacement to undo.";
    }
    this.undoDepth--;
    const outcome = await applyChanges(changes);
    warnOfLeftAlone(outcome.leftAlone, this.server.log);
    return reportOf("Restored", outcome);
  }

  private async plan(job: ReplaceJob, scope: Scope, isWanted: (edit: TextEdit, uri: string) => boolean = () => true): Promise<Plan> {
    const { query, replacement, preserveCase, dismissals } = job;
    const whole = await this.server.request("findls/replace", { query, scope, replacement, preserveCase, byteEdits: !job.inEditor });
    await dismissals.follow();
    const answer: Replacement = { edit: { documentChanges: [] }, files: [], count: 0, notices: [] };
    const leftAlone = omissionsIn(whole.notices);
    whole.edit.documentChanges.forEach(({ textDocument, edits }, i) => {
      const file = whole.files[i] ?? {};
      const kept = new Set(dismissals.kept(textDocument.uri, edits).filter((edit) => isWanted(edit, textDocument.uri)));
      if (!dismissals.areCurrentFor(textDocument.uri, textDocument.version, file.sha256)) {
        leftAlone.push(`${vscode.workspace.asRelativePath(vscode.Uri.parse(textDocument.uri))} has changed`);
      } else if (kept.size > 0) {
        answer.edit.documentChanges.push({ textDocument, edits: [...kept] });
        answer.files.push({ ...file, byteEdits: file.byteEdits?.filter((_, j) => kept.has(edits[j] as TextEdit)) });
        answer.count += kept.size;
      }
    });
    return { answer, leftAlone };
  }

  private async apply({ answer, leftAlone }: Plan): Promise<Outcome> {
    const outcome = await applyChanges(changesOf(answer));
    outcome.leftAlone.push(...leftAlone);
    warnOfLeftAlone(outcome.leftAlone, this.server.log);
    if (outcome.inverse.length > 0) {
      this.undos = [...this.undos, outcome.inverse].slice(-maxUndos);
      this.undoDepth++;
    }
    return outcome;
  }
}

function fileScope({ scope }: ReplaceJob, ...uris: string[]): Scope {
  return { uris, range: scope.range, clip: scope.clip };
}

function keyOf({ start, end }: Range): string {
  return `${start.line}:${start.character}-${end.line}:${end.character}`;
}

async function confirm(replacement: string, count: number, files: number): Promise<boolean> {
  const verb = replacement === "" ? "Delete" : "Replace";
  const question = `${verb} ${counted(count, "match", "matches")} in ${counted(files, "file")}${replacement && ` with “${shortened(replacement, 80)}”`}?`;
  const detail = "The files are saved. One with unsaved edits is changed only in its editor. Undo in the panel takes it all back.";
  return (await vscode.window.showInformationMessage(question, { modal: true, detail }, verb)) !== undefined;
}

function reportOf(verb: string, outcome: Outcome): string {
  const done = outcome.count > 0 ? `${verb} ${describe(outcome, "match", "matches")}` : `Nothing was ${verb.toLowerCase()}.`;
  return outcome.leftAlone.length > 0 ? `${done} Left alone: ${outcome.leftAlone[0] ?? ""}${outcome.leftAlone.length > 1 ? `, and ${outcome.leftAlone.length - 1} more` : ""}.` : done;
}
