// What the user can do to the results. Each action takes them as current: see Session.settled.
import * as vscode from "vscode";
import { isInEditor, type Move } from "./messages";
import type { ReplaceJob, Replacer } from "../edits/replacing";
import { asText, type Group, type Hit } from "./resultList";
import type { Session } from "./session";
import { toRange } from "../common/protocol";
import { trackMatch } from "../common/tracking";

export async function step(session: Session, backward: boolean, focus: "panel" | "editor"): Promise<void> {
  await session.advance(backward);
  session.keepPlace();
  await session.showMatch(focus);
}

export function toggleCollapsed(session: Session, group: Group): void {
  if (!session.list.collapsed.delete(group.uri)) {
    session.list.collapsed.add(group.uri);
  }
  session.cursor.moveTo(group);
  session.relist();
}

/** Moves through the list, as the arrow keys do in any tree. */
export function move(session: Session, direction: Move): void {
  const { row } = session.cursor;
  if (direction !== "left" && direction !== "right") {
    const next = session.cursor.rowAfter(direction);
    if (next) {
      session.moveTo(next);
    }
    return;
  }
  if (row?.kind === "file" && session.list.collapsed.has(row.uri) === (direction === "right")) {
    toggleCollapsed(session, row);
  } else if (row?.kind === "match" && direction === "left") {
    session.moveTo(row.group);
  }
}

function hitsOf(row: Group | Hit): Hit[] {
  return row.kind === "file" ? row.hits : [row];
}

export async function dismiss(session: Session, row: Group | Hit): Promise<void> {
  const { hits, dismissals } = session.list;
  const stays = (hit: Hit): boolean => (row.kind === "file" ? hit.uri !== row.uri : hit !== row);
  const index = hitsOf(row)[0]?.index ?? 0;
  const successor = hits.slice(index).find(stays) ?? hits.slice(0, index).findLast(stays);
  await dismissals.add(row.uri, row.kind === "match" ? [row.match] : undefined);
  if (successor) {
    session.cursor.moveTo(row.kind === "file" ? successor.group : successor);
  }
  session.relist();
}

export async function copy(rows: (Group | Hit)[]): Promise<void> {
  await vscode.env.clipboard.writeText(asText(rows.flatMap(hitsOf)));
}

export function restoreDismissed(session: Session): void {
  session.list.dismissals.clear();
  session.relist();
}

/** The replacement that the form asks for, unless there is no search or it has a mistake. */
function jobOf({ search, form, results, list }: Session): ReplaceJob | undefined {
  const { replacement, preserveCase, where } = form;
  return search && !results.answer.error ? { ...search, replacement, preserveCase, dismissals: list.dismissals, inEditor: isInEditor(where) } : undefined;
}

/** Replaces the cursor's match, and goes to the next. With no match under the cursor it only goes to one. It returns what it did in words. */
export async function replaceAndGoOn(replacer: Replacer, session: Session): Promise<string | undefined> {
  const job = jobOf(session);
  const current = session.currentMatch;
  if (job && current) {
    await session.showMatch("panel"); // the edit is to be seen
  }
  // The next match is chosen first, since the new text may match too.
  await session.advance(false);
  session.keepPlace();
  const next = session.cursor.spot;
  const replaced = job && current && (await replacer.replaceOne(job, current));
  if (replaced?.edit && next && next.uri === current?.uri) {
    session.resumeAt({ uri: next.uri, range: trackMatch(next.range, [{ range: toRange(replaced.edit.range), text: replaced.edit.newText }]) });
  }
  if (replaced) {
    session.invalidate();
    await session.settled();
  }
  await session.showMatch("panel");
  return replaced?.report;
}

/** Replaces all in one file, or everywhere. It returns what it did in words. */
export async function replaceMany(replacer: Replacer, session: Session, onlyIn?: string): Promise<string | undefined> {
  const job = jobOf(session);
  const report = job && (await replacer.replaceAll(job, onlyIn));
  session.invalidate();
  return report;
}
