// What the user can do to the results. Each action takes them as current: see ActiveSearch.settled.
import * as vscode from "vscode";
import { toRange } from "../common/protocol";
import { trackMatch } from "../common/tracking";
import type { ReplaceJob, Replacer } from "../edits/replacing";
import type { ActiveSearch } from "./activeSearch";
import { isInEditor, type Move } from "./messages";
import { asText, type Group, type Hit, hitsOf, idOf, type Item } from "./resultList";

export async function step(search: ActiveSearch, backward: boolean, focus: "panel" | "editor"): Promise<void> {
  await search.advance(backward);
  search.keepPlace();
  await search.showMatch(focus);
}

export function toggleCollapsed(search: ActiveSearch, group: Group): void {
  if (!search.list.collapsed.delete(group.key)) {
    search.list.collapsed.add(group.key);
  }
  search.list.selected.clear();
  search.cursor.moveTo(group);
  search.relist();
}

/** Collapses every file, or if none shows a match, expands all again. */
export function collapseAll(search: ActiveSearch): void {
  const { list } = search;
  if (list.rows.some(({ kind }) => kind === "match")) {
    list.uris.forEach((uri) => list.collapsed.add(uri));
  } else {
    list.collapsed.clear();
  }
  search.relist();
}

/** Moves through the list, as the arrow keys do in any tree. */
export function move(search: ActiveSearch, direction: Move): void {
  const { row } = search.cursor;
  if (direction !== "left" && direction !== "right") {
    const next = search.cursor.rowAfter(direction);
    if (next) {
      search.moveTo(next);
    }
    return;
  }
  const above = row?.kind === "match" ? row.group : row?.parent;
  if (row && row.kind !== "match" && search.list.collapsed.has(row.key) === (direction === "right")) {
    toggleCollapsed(search, row);
  } else if (above && direction === "left") {
    search.moveTo(above);
  }
}

/** Selects the rows from where the selection began up to one, as Shift does. */
export function extendSelection(search: ActiveSearch, to: Item | undefined): void {
  const { list, cursor } = search;
  const from = cursor.row;
  const selection = from ? list.selectionWith(from) : [];
  const anchor = (selection[0] === from ? selection.at(-1) : selection[0]) ?? to;
  if (to && anchor) {
    select(search, list.between(anchor.row, to.row), to);
  }
}

/** Adds a row to the selection or takes it out, as Ctrl does. */
export function toggleSelected(search: ActiveSearch, item: Item): void {
  const { list, cursor } = search;
  const selection = cursor.row ? list.selectionWith(cursor.row) : [];
  const others = selection.filter((other) => other !== item);
  select(search, others.length < selection.length ? others : [...others, item], others.length < selection.length ? (others.at(-1) ?? item) : item);
}

export function select(search: ActiveSearch, items: Item[], cursor: Item): void {
  search.list.selected.clear();
  items.forEach((item) => search.list.selected.add(idOf(item)));
  search.cursor.moveTo(cursor);
  search.relist();
}

/** The matches of some rows, by file. A file that is there as a whole has undefined, which also stands for its matches past the list's end. */
function matchesByFile(items: Item[]): Map<string, Hit[] | undefined> {
  const files = new Map<string, Hit[] | undefined>();
  for (const item of items) {
    if (item.kind !== "match") {
      item.hits.forEach(({ uri }) => files.set(uri, undefined));
    } else if (files.has(item.uri)) {
      files.get(item.uri)?.push(item);
    } else {
      files.set(item.uri, [item]);
    }
  }
  return files;
}

export async function dismiss(search: ActiveSearch, items: Item[]): Promise<void> {
  const { hits, dismissals, selected } = search.list;
  const [files, gone] = [matchesByFile(items), new Set(items.flatMap(hitsOf))];
  const stays = (hit: Hit): boolean => !gone.has(hit) && (!files.has(hit.uri) || files.get(hit.uri) !== undefined);
  const [first] = gone;
  const successor = hits.slice(first?.index).find(stays) ?? hits.findLast(stays);
  for (const [uri, dismissed] of files) {
    await dismissals.add(uri, dismissed?.map(({ match }) => match));
  }
  selected.clear();
  if (successor) {
    search.cursor.moveTo(items[0]?.kind === "match" ? successor : successor.group);
  }
  search.relist();
}

export async function copy(items: Item[]): Promise<void> {
  await vscode.env.clipboard.writeText(asText([...new Set(items.flatMap(hitsOf))]));
}

export function restoreDismissed(search: ActiveSearch): void {
  search.list.dismissals.clear();
  search.relist();
}

/** The replacement that the form asks for, unless there is no search or it has a mistake. */
export function jobOf({ request, form, results, list }: ActiveSearch): ReplaceJob | undefined {
  const { replacement, preserveCase, where } = form;
  return request && !results.answer.error ? { ...request, replacement, preserveCase, dismissals: list.dismissals, inEditor: isInEditor(where) } : undefined;
}

/** Replaces the cursor's match, and goes to the next. With no match under the cursor it only goes to one. It returns what it did in words. */
export async function replaceAndGoOn(replacer: Replacer, search: ActiveSearch): Promise<string | undefined> {
  const job = jobOf(search);
  const current = search.currentMatch;
  if (job && current) {
    await search.showMatch("panel"); // the edit is to be seen
  }
  // The next match is chosen first, since the new text may match too.
  await search.advance(false);
  search.keepPlace();
  const next = search.cursor.spot;
  const replaced = job && current && (await replacer.replaceOne(job, current));
  if (replaced?.edit && next && next.uri === current?.uri) {
    search.resumeAt({ uri: next.uri, range: trackMatch(next.range, [{ range: toRange(replaced.edit.range), text: replaced.edit.newText }]) });
  }
  if (replaced) {
    search.invalidate();
    await search.settled();
  }
  await search.showMatch("panel");
  return replaced?.report;
}

/** Replaces the matches of some rows, or with none all matches. It returns what it did in words. */
export async function replaceMany(replacer: Replacer, search: ActiveSearch, items?: Item[]): Promise<string | undefined> {
  const job = jobOf(search);
  const only = items && new Map([...matchesByFile(items)].map(([uri, hits]) => [uri, hits?.map(({ match }) => match.range)]));
  const report = job && (await replacer.replaceAll(job, only));
  search.list.selected.clear();
  search.invalidate();
  return report;
}
