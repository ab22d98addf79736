// What the extension and the panel's webview tell each other. The webview owns the
// form and draws rows. The extension owns the results, and the cursor among them.

export type Where = "selection" | "file" | "open" | "folder" | "workspace";
export type ConditionKind = "line has" | "line lacks" | "file has" | "file lacks";

export interface Form {
  pattern: string;
  replacement: string;
  /** The rows show their new text. An empty replacement alone does not say so. */
  previewing: boolean;
  matchCase: boolean;
  wholeWord: boolean;
  regex: boolean;
  preserveCase: boolean;
  typos: boolean;
  loose: boolean;
  within: "" | "code" | "comment" | "string";
  where: Where;
  folder: string;
  include: string;
  exclude: string;
  ignored: boolean;
  conditions: { kind: ConditionKind; pattern: string }[];
  bestFirst: boolean;
  context: boolean;
}

export const emptyForm: Form = {
  pattern: "", replacement: "", previewing: false, matchCase: false, wholeWord: false, regex: false, preserveCase: false,
  typos: false, loose: false, within: "", where: "workspace", folder: "", include: "", exclude: "", ignored: false,
  conditions: [], bestFirst: false, context: false,
};

/** Whether a search is in the active editor alone. */
export function isInEditor(where: Where): boolean {
  return where === "selection" || where === "file";
}

export type RowView =
  | { kind: "file"; id: string; name: string; folder: string; count: number; collapsed: boolean }
  | { kind: "match"; id: string; line: number; before: string; text: string; after: string; newText?: string }
  | { kind: "context"; id: string; line: number; text: string };

/** An option that may find something where a search has found nothing. */
export type Offer = "typos" | "loose" | "ignored";

export interface Message {
  severity: "error" | "warning" | "info";
  text: string;
  button?: { label: string; action: Action };
}

export interface PanelState {
  summary: string;
  busy: boolean;
  messages: Message[];
  offers: Offer[];
  rowCount: number;
  /** Some of the rows, from the one numbered first. */
  first: number;
  rows: RowView[];
  /** The row that the cursor is on, or -1. */
  cursor: number;
  /** A row to scroll to. */
  reveal?: number;
}

export type Move = "up" | "down" | "pageUp" | "pageDown" | "home" | "end" | "left" | "right";

/** What the user does. Those that concern a row take the one at the cursor, unless they name another. */
export type Action =
  | Move | "next" | "previous" | "select" | "open" | "dismiss" | "copy"
  | "replaceAndGoOn" | "replaceRow" | "replaceAll" | "undo" | "restoreDismissed" | "all" | "edit" | "leave";

export type ToExtension =
  | { type: "ready" }
  /** If it answers a ShowMessage, it starts a new search even if it is the same as the last. */
  | { type: "form"; form: Form; anew: boolean }
  | { type: "focus"; focused: boolean }
  /** The answer to "mayLeave" if the user still wants to go to the editor. */
  | { type: "left" }
  | { type: "scroll"; first: number; count: number }
  | { type: "action"; action: Action; row?: string };

export interface ShowMessage {
  type: "show";
  patch: Partial<Form>;
  /** Text from the editor for the pattern. What the user has typed since the shortcut wins over it. */
  seed?: string;
  field?: "pattern" | "replacement";
}

export type ToWebview =
  | ShowMessage
  | { type: "state"; state: PanelState }
  | { type: "history"; patterns: string[] }
  | { type: "key"; name: string }
  /** One change to the form, or one action, has had its effect. */
  | { type: "finished" }
  | { type: "mayLeave" }
  | { type: "windowLeft" };
