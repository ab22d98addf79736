// What the extension and the panel's page tell each other.
//
// The page owns the forms. The extension never changes one: it asks the page to, and searches for whatever form the
// page sends next. The extension owns the results, and the cursor among them.

export type Where = "selection" | "file" | "open" | "folder" | "workspace";
export type ConditionKind = "line has" | "line lacks" | "file has" | "file lacks";

export interface Form {
  pattern: string;
  replacement: string;
  /** The replacement's field is unfolded, and the rows show their new text. */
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
  tree: boolean;
  /** The rarer options are unfolded. */
  details: boolean;
}

/** Finding in the active editor and searching many files each have a form and results of their own. */
export type Mode = "editor" | "workspace";
export type Forms = Record<Mode, Form>;
/** What is missing from these is as in an empty form. */
export type StoredForms = Partial<Record<Mode, Partial<Form>>>;

const emptyForm: Form = {
  pattern: "", replacement: "", previewing: false, matchCase: false, wholeWord: false, regex: false, preserveCase: false,
  typos: false, loose: false, within: "", where: "workspace", folder: "", include: "", exclude: "", ignored: false,
  conditions: [], bestFirst: false, context: false, tree: false, details: false,
};

export const emptyForms: Forms = { editor: { ...emptyForm, where: "file" }, workspace: emptyForm };

/** Whether a search is in the active editor alone. */
export function isInEditor(where: Where): boolean {
  return where === "selection" || where === "file";
}

export function modeOf(where: Where): Mode {
  return isInEditor(where) ? "editor" : "workspace";
}

interface RowBase {
  id: string;
  /** How many headings it is under. */
  depth: number;
  selected?: boolean;
}

export type HeadingView = RowBase & { kind: "file" | "folder"; name: string; folder: string; count: number; collapsed: boolean };

export type RowView =
  | HeadingView
  | (RowBase & { kind: "match"; line: number; startsBlock: boolean; before: string; text: string; after: string; newText?: string })
  | (RowBase & { kind: "context"; line: number; startsBlock: boolean; text: string });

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
  /** What the server has skipped or guessed. */
  notices: string[];
  offers: Offer[];
  rowCount: number;
  /** Some of the rows, from the one numbered first. */
  first: number;
  rows: RowView[];
  /** The file that the first of those rows is in. */
  fileAtFirst?: HeadingView;
  /** The row that the cursor is on, or -1. */
  cursor: number;
  /** A row to scroll to. */
  reveal?: number;
}

export type Move = "up" | "down" | "pageUp" | "pageDown" | "home" | "end" | "left" | "right";

/** What the user does. Those that concern rows take the selected ones, unless they name another. */
export type Action =
  | Move | "next" | "previous" | "select" | "open" | "dismiss" | "copy"
  | "extendUp" | "extendDown" | "extendTo" | "toggleSelected" | "selectAllRows"
  | "replaceAndGoOn" | "replaceRow" | "replaceAll" | "undo" | "restoreDismissed" | "all" | "edit" | "leave";

export type ToExtension =
  | { type: "ready" }
  /** With `anew` it answers an OpenRequest, and starts a new search even if the form is as it was. */
  | { type: "form"; form: Form; anew: boolean; putAside?: Partial<Form> }
  | { type: "focus"; focused: boolean }
  /** The page was to take the focus, and has not got it. */
  | { type: "needsFocus" }
  /** A key in the page goes on to VS Code, which may run a command for it. */
  | { type: "shortcut" }
  /** The answer to "mayLeave" if the user still wants to go to the editor. */
  | { type: "left" }
  | { type: "scroll"; first: number; count: number }
  | { type: "action"; action: Action; row?: string };

/** Asks the page to show one of its forms, with some values changed. */
export interface OpenRequest {
  type: "open";
  mode: Mode;
  patch: Partial<Form>;
  /** The field that is to take the keys. With none, the focus stays where it is. */
  field?: "pattern" | "replacement";
  /** The patch lasts only until the next request for a field. */
  isTemporary?: boolean;
  /** A native input has taken the keys while the page was loading. "resume" will bring its text. */
  awaitsTyped?: boolean;
}

export type ToWebview =
  | OpenRequest
  | { type: "restore"; forms: StoredForms; mode: Mode }
  /** Shows the other form, with its results as they are. */
  | { type: "switch"; mode: Mode }
  /** The answer to "focus". Any request that came with the focus has been sent by now. */
  | { type: "resume"; selectsPattern: boolean; typed?: string }
  | { type: "state"; state: PanelState }
  | { type: "history"; patterns: string[] }
  | { type: "key"; name: string }
  /** One change to the form, or one action, has had its effect. */
  | { type: "finished" }
  | { type: "mayLeave" };
