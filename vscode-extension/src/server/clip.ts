// Keeps requests in a selection safe on a server that lacks the feature "clip".
import { type Replacement, type Scope, toRange } from "../common/protocol";

export function withoutClip(params: object): object {
  const { scope } = params as { scope?: Scope };
  return { ...params, clip: undefined, scope: scope && { ...scope, clip: undefined } };
}

/** Such a server takes an empty match at the start of the line after the selected ones as inside them. */
export function dropEditAtEnd(replacement: Replacement, scope: Scope): void {
  const selection = scope.range && toRange(scope.range);
  const edits = replacement.edit.documentChanges[0]?.edits ?? [];
  const last = edits.at(-1);
  if (selection && !selection.isSingleLine && selection.end.character === 0 && last && toRange(last.range).start.isEqual(selection.end)) {
    edits.pop();
    replacement.count--;
    if (edits.length === 0) {
      replacement.edit.documentChanges = [];
    }
  }
}
