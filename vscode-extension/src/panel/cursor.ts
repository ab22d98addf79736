import type * as vscode from "vscode";
import type { Move } from "./messages";
import { toRange } from "../common/protocol";
import { type Group, type Hit, hitsOf, type Item, type ResultList } from "./resultList";
import { type Spot, trackMatch } from "../common/tracking";

const rowsInAPage = 15;

/** Where the user is among the results. It is a place in a text, so it outlasts edits and new answers. */
export class Cursor {
  spot?: Spot;
  /** What the spot is: a match, a heading that starts with that match, or only a place. */
  on: "match" | "heading" | "place" = "place";
  /** The key of that heading. */
  private heading = "";
  /** The index of the hit that came first in the spot's file. It says where to go on once that file has none. */
  private groupStart = 0;

  constructor(private readonly list: ResultList) {}

  /** The hit at the spot. There is none if its text has changed, or if the list is cut short before it. */
  get hit(): Hit | undefined {
    const { spot } = this;
    if (!spot || this.on === "place") {
      return undefined;
    }
    const { line, character } = spot.range.start;
    return this.list.hits.find(({ uri, match: { range } }) => range.start.line === line && range.start.character === character && uri === spot.uri);
  }

  get row(): Item | undefined {
    const { hit } = this;
    if (!hit || (this.on === "match" && hit.row >= 0)) {
      return hit;
    }
    // It is on the heading that it was put on, or else on the nearest that is in sight.
    const headings = [];
    for (let above: Group | undefined = hit.group; above; above = above.parent) {
      headings.push(above);
    }
    const inSight = headings.filter(({ row }) => row >= 0);
    return inSight.find(({ key }) => key === this.heading) ?? inSight[0];
  }

  moveTo(row: Item): void {
    const [hit] = hitsOf(row);
    if (hit) {
      this.spot = { uri: hit.uri, range: toRange(hit.match.range) };
      this.on = row.kind === "match" ? "match" : "heading";
      this.heading = row.kind === "match" ? "" : row.key;
      this.groupStart = hit.group.hits[0]?.index ?? 0;
    }
  }

  /** Leaves the results for a place, or for none. */
  placeAt(spot: Spot | undefined): void {
    this.spot = spot;
    this.on = "place";
    this.groupStart = 0;
  }

  followEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (this.spot?.uri === document.uri.toString()) {
      this.spot = { uri: this.spot.uri, range: trackMatch(this.spot.range, contentChanges) };
    }
  }

  /** The hit after or before the cursor. It wraps around. */
  neighbor(backward: boolean): Hit | undefined {
    const { hits } = this.list;
    const { hit } = this;
    const isOnHit = hit !== undefined && this.on === "match";
    const next = hit ? hit.index + Number(isOnHit) : this.firstIndexFromSpot();
    const previous = (hit ? hit.index : next) - 1;
    return hits.at((backward ? previous : next) % hits.length);
  }

  /** The row that a key leads to. Context rows are passed over. */
  rowAfter(move: Exclude<Move, "left" | "right">): Item | undefined {
    const { rows } = this.list;
    const from = this.row?.row ?? -1;
    const wanted = { up: from - 1, down: from + 1, pageUp: from - rowsInAPage, pageDown: from + rowsInAPage, home: 0, end: rows.length - 1 }[move];
    const direction = move === "down" || move === "pageDown" ? 1 : -1;
    for (let at = Math.max(0, Math.min(rows.length - 1, wanted)); at >= 0 && at < rows.length; at += direction) {
      const row = rows[at];
      if (row && row.kind !== "context") {
        return row;
      }
    }
    return undefined;
  }

  private firstIndexFromSpot(): number {
    const { spot } = this;
    const inFile = this.list.hits.filter(({ uri }) => uri === spot?.uri);
    const last = inFile.at(-1);
    if (!spot || !last) {
      return Math.min(this.groupStart, this.list.hits.length);
    }
    const { line, character } = spot.range.start;
    const later = inFile.find(({ match: { range: { start } } }) => start.line > line || (start.line === line && start.character >= character));
    return later?.index ?? last.index + 1;
  }
}
