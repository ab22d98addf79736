// Words the state of a search for the panel.
import { contextLimit, type LiveResults } from "./liveResults";
import { type Form, isInEditor, type Message, type Offer } from "./messages";
import { isHint } from "../common/protocol";
import type { ResultList } from "./resultList";
import { withOwnSettings } from "../server/settings";
import { activeDetails } from "./options";
import { typosFor } from "./searchForm";
import { counted, withShortPaths } from "../common/text";

/** As in "3 of 128 in 12 files". The position counts from 1. */
export function summaryOf(form: Form, { answer, busy }: LiveResults, list: ResultList, position: number | undefined): string {
  const count = answer.count - list.dismissed.count;
  if (!form.pattern || (count === 0 && answer.error)) {
    return "";
  }
  if (count === 0) {
    return busy ? "Searching…" : "No results";
  }
  const plus = answer.more === "unknown" ? "+" : "";
  const total = count.toLocaleString("en") + plus;
  const matches = position ? `${position.toLocaleString("en")} of ${total}` : `${total} ${count === 1 ? "result" : "results"}`;
  const files = answer.fileCount - list.dismissed.fileCount;
  return isInEditor(form.where) ? matches : `${matches} in ${files.toLocaleString("en")}${plus} ${files === 1 && !plus ? "file" : "files"}`;
}

/** @param explainsNothing says to name what narrows a search that has found nothing. */
export function messagesOf(form: Form, { answer, busy }: LiveResults, list: ResultList, explainsNothing: boolean): Message[] {
  const messages: Message[] = [];
  if (answer.error) {
    messages.push({ severity: "error", text: withShortPaths(answer.error) });
  }
  if (list.dismissed.count > 0) {
    messages.push({ severity: "info", text: `${counted(list.dismissed.count, "result")} dismissed.`, button: { label: "Restore", action: "restoreDismissed" } });
  }
  if (list.dismissals.lostCount > 0 && answer.count > 0) {
    const text = `${counted(list.dismissals.lostCount, "dismissal")} cannot be followed, as the text has changed or moved. Look for it in the list before you replace.`;
    messages.push({ severity: "warning", text });
  }
  if (answer.more === "counted") {
    const listed = counted(list.hits.length + list.dismissed.count, "result");
    messages.push({ severity: "info", text: `The list has the first ${listed}. Replace All covers the rest too.` });
  }
  if (answer.context && answer.count > contextLimit) {
    messages.push({ severity: "info", text: `The first ${counted(contextLimit, "result")} have context.` });
  }
  const narrowing = [
    ...(form.matchCase ? ["Match case"] : []), ...(form.wholeWord ? ["Whole words"] : []),
    ...activeDetails(form).filter(({ narrows }) => narrows).map(({ label }) => label),
  ];
  if (explainsNothing && form.pattern && !busy && answer.count === 0 && !answer.error && narrowing.length > 0) {
    messages.push({ severity: "info", text: `The search is narrowed by: ${narrowing.join("; ")}.` });
  }
  return [...messages, ...answer.notices.filter(isHint).map(({ message }): Message => ({ severity: "warning", text: withOwnSettings(withShortPaths(message)) }))];
}

/** What the server has skipped or guessed. */
export function noticesOf({ answer }: LiveResults): string[] {
  return answer.notices.filter((notice) => !isHint(notice)).map(({ message }) => withOwnSettings(withShortPaths(message)));
}

/** The options that might find something, once a search has found nothing. */
export function offersOf(form: Form, { answer, busy }: LiveResults): Offer[] {
  if (!form.pattern || busy || answer.count > 0 || answer.error) {
    return [];
  }
  const helps: Record<Offer, boolean> = {
    typos: !form.regex && typosFor(form.pattern) > 0,
    loose: !form.regex && /[\s'"-]/.test(form.pattern),
    ignored: form.where === "workspace" || form.where === "folder",
  };
  return (["typos", "loose", "ignored"] as const).filter((offer) => helps[offer] && !form[offer]);
}
