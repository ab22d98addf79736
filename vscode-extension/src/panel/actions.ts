// What the user can do to the results. Each action takes them as current: see Session.settled.
import * as vscode from "vscode";
import type { Applied } from "../edits/apply";
import type { Move } from "./messages";
import { replaceAll, type ReplaceJob, replaceOne } from "../edits/replacing";
import { asText, type Group, type Hit } from "./resultList";
import type { Server } from "../server/server";
import type { Session } from "./session";
import { counted } from "../common/text";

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

export function dismiss(session: Session, row: Group | Hit): void {
  const { hits, dismissals } = session.list;
  const stays = (hit: Hit): boolean => (row.kind === "file" ? hit.uri !== row.uri : hit !== row);
  const index = hitsOf(row)[0]?.index ?? 0;
  const successor = hits.slice(index).find(stays) ?? hits.slice(0, index).findLast(stays);
  dismissals.add(row.uri, row.kind === "match" ? row.match : undefined);
  if (successor) {
    session.cursor.moveTo(row.kind === "file" ? successor.group : successor);
  }
  session.relist();
}

export async function copy(rows: (Group | Hit)[]): Promise<void> {
  await vscode.env.clipboard.writeText(asText(rows.flatMap(hitsOf)));
}

/** The replacement that the form asks for, unless there is no search or it has a mistake. */
function jobOf(server: Server, session: Session): ReplaceJob | undefined {
  const { search, form, results, list } = session;
  if (!search || results.answer.error) {
    return undefined;
  }
  return { server, query: search.query, scope: search.scope, replacement: form.replacement, preserveCase: form.preserveCase, dismissals: list.dismissals };
}

/** Replaces the cursor's match, and goes to the next. With no match under the cursor it only goes to one. */
export async function replaceAndGoOn(server: Server, session: Session): Promise<void> {
  const job = jobOf(server, session);
  const current = session.currentMatch;
  if (job && current) {
    await session.showMatch("panel"); // the edit is to be seen, and to be undone, in its editor
  }
  // The next match is chosen first, since the new text may match too.
  await session.advance(false);
  session.keepPlace();
  if (job && current) {
    await replaceOne(job, current);
    await session.settled();
  }
  await session.showMatch("panel");
}

/** Replaces all in one file, or everywhere. It returns a line that says what was done. */
export async function replaceMany(server: Server, session: Session, onlyIn?: string): Promise<string | undefined> {
  const job = jobOf(server, session);
  const applied: Applied | undefined = job && (await replaceAll(job, onlyIn));
  if (applied?.count === 0) {
    return "Nothing was replaced.";
  }
  return applied && `Replaced ${counted(applied.count, "match", "matches")} in ${counted(applied.files, "file")}.`;
}
