// Builds the element for one row of the results.
import type { Action, HeadingView, RowView } from "../src/panel/messages";
import { element, icon, iconButton, isMac, post } from "./dom";
import { actAndLeave } from "./handOver";

// A webview cannot reach the user's icon theme, so a file's icon goes by its kind. Its colour sets the languages apart.
const fileIcons: [RegExp, icon: string, color: string][] = [
  [/\.(json[c5l]?)$/, "json", "yellow"],
  [/\.(md|mdx|markdown)$/, "markdown", "blue"],
  [/\.ipynb\b/, "notebook", "orange"],
  [/\.(ya?ml|toml|ini|cfg|conf|mod|lock)$|^\.|^(makefile|dockerfile|kconfig)/, "gear", "purple"],
  [/\.(sh|bash|zsh|fish|ps1|bat)$/, "terminal", "green"],
  [/\.(sql|csv|tsv)$/, "database", "green"],
  [/\.([cm]?jsx?|vue|svelte)$/, "file-code", "yellow"],
  [/\.(html?|xml|svg|rs|swift|kt|java|rb|s)$/, "file-code", "orange"],
  [/\.(h|hpp|hh|php)$/, "file-code", "purple"],
  [/\.(go|[cm]?tsx?|c|cc|cpp|cs|py|lua|s?css|less|dart|zig)$/, "file-code", "blue"],
];

function iconFor({ kind, name, collapsed }: HeadingView): HTMLElement {
  const [, file = "file", color = "plain"] = fileIcons.find(([pattern]) => pattern.test(name.toLowerCase())) ?? [];
  const node = icon(kind === "file" ? file : collapsed ? "folder" : "folder-opened");
  node.classList.add(kind === "file" ? color : "plain");
  return node;
}

export function rowElement(row: RowView): HTMLElement {
  const node = element("div", { class: `row ${row.kind}`, role: "treeitem", "aria-level": String(row.depth + 1) });
  node.style.setProperty("--depth", String(row.depth));
  node.classList.toggle("starts-block", "startsBlock" in row && row.startsBlock);
  if (row.kind === "context") {
    node.setAttribute("aria-label", `Line ${row.line}, context: ${row.text}`);
    node.append(element("span", { class: "number" }, String(row.line)), element("span", { class: "text" }, row.text));
    return node;
  }
  const act = (action: Action) => (): void => post({ type: "action", action, row: row.id });
  const replace = row.kind === "match" ? iconButton("replace", "Replace", act("replaceRow")) : iconButton("replace-all", `Replace in This ${row.kind === "file" ? "File" : "Folder"}`, act("replaceRow"));
  replace.classList.add("replace");
  const buttons = element("span", { class: "buttons" }, replace, iconButton("close", "Dismiss (Delete)", act("dismiss")));
  buttons.querySelectorAll("button").forEach((button) => (button.tabIndex = -1)); // the list's keys do the same
  node.dataset.vscodeContext = JSON.stringify({ webviewSection: "result", row: row.id, preventDefaultContextMenuItems: true });
  node.addEventListener("click", ({ shiftKey, ctrlKey, metaKey }) => act(shiftKey ? "extendTo" : (isMac ? metaKey : ctrlKey) ? "toggleSelected" : "select")());

  if (row.kind !== "match") {
    const path = row.folder ? `${row.folder}/${row.name}` : row.name;
    node.title = path;
    node.setAttribute("aria-label", `${path}, ${row.count} ${row.count === 1 ? "match" : "matches"}`);
    node.setAttribute("aria-expanded", String(!row.collapsed));
    node.append(icon(row.collapsed ? "chevron-right" : "chevron-down"), iconFor(row),
      element("span", { class: "text" }, element("span", { class: "name" }, row.name), " ", element("span", { class: "path" }, row.folder)),
      buttons, element("span", { class: "count" }, row.count.toLocaleString("en")));
    return node;
  }
  const line = row.before + row.text + row.after;
  const changed = row.newText === undefined ? [element("mark", {}, row.text)] : [element("del", {}, row.text), element("ins", {}, row.newText)];
  node.title = line;
  node.setAttribute("aria-label", `Line ${row.line}: ${line}${row.newText === undefined ? "" : `. ${row.text} becomes ${row.newText || "nothing"}`}`);
  node.addEventListener("dblclick", () => actAndLeave("open", row.id));
  const parts = [element("span", { class: "before" }, element("bdi", { dir: "ltr" }, row.before)), element("span", { class: "found" }, ...changed), element("span", { class: "after" }, row.after)];
  node.append(element("span", { class: "number" }, String(row.line)), element("span", { class: "text" }, ...parts), buttons);
  return node;
}
