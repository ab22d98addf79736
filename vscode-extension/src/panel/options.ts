// The words for a form's options. The page shows them, and the extension names them when a search finds nothing.
import type { ConditionKind, Form, Where } from "./messages";

export const places: Record<Where, string> = { selection: "Selection", file: "This file", open: "Open files", folder: "Folder", workspace: "Workspace" };
export const textKinds: Record<Form["within"], string> = { "": "Any text", code: "Code", comment: "Comments", string: "Strings" };
export const conditionKinds: Record<ConditionKind, string> = { "line has": "Line has", "line lacks": "Line lacks", "file has": "File has", "file lacks": "File lacks" };

export const checkboxes = {
  typos: "Allow typos",
  loose: "Loose spaces, quotes and hyphens",
  ignored: "Search ignored files too",
  bestFirst: "Best results first",
  context: "Context lines",
} as const;

export interface ActiveOption {
  label: string;
  /** The change that turns it off. */
  off: Partial<Form>;
  /** It makes the search find less. */
  narrows: boolean;
}

/** The options among the details that are on. */
export function activeDetails(form: Form): ActiveOption[] {
  const { where, within, include, exclude, conditions } = form;
  const narrowing: [label: string | false, off: Partial<Form>][] = [
    [where === "selection" && "In the selection", { where: "file" }],
    [where === "open" && "In open files", { where: "workspace" }],
    [where === "folder" && `In ${form.folder}`, { where: "workspace" }],
    [within !== "" && `Only ${textKinds[within].toLowerCase()}`, { within: "" }],
    [include !== "" && `Include ${include}`, { include: "" }],
    [exclude !== "" && `Exclude ${exclude}`, { exclude: "" }],
    ...conditions.map(({ kind, pattern }, i): [string | false, Partial<Form>] => [pattern !== "" && `${conditionKinds[kind]} ${pattern}`, { conditions: conditions.toSpliced(i, 1) }]),
  ];
  return [
    ...narrowing.flatMap(([label, off]) => (label ? [{ label, off, narrows: true }] : [])),
    ...Object.entries(checkboxes).flatMap(([name, label]) => (form[name as keyof typeof checkboxes] ? [{ label, off: { [name]: false }, narrows: false }] : [])),
  ];
}
