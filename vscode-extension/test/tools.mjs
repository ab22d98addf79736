// What the tests share: the files of the workspace, and what the window shows of them.
import { mkdirSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { code, eventually, write } from "./workbench.mjs";

export const root = join(code.home, "one");
export const read = (name, encoding = "utf8") => readFileSync(join(root, name), encoding);
export const status = () => code.texts(".statusbar-item");
export const lenses = async () => (await code.texts(".codelens-decoration")).join(" ");
export const found = () => code.marks("outline-style", "dotted");
export const machine = (settings) => code.configure(settings, "Preferences: Open Remote Settings (JSON)");
export const notebook = (...sources) => JSON.stringify({
  nbformat: 4, nbformat_minor: 2, metadata: {},
  cells: sources.map((source) => ({ cell_type: "code", execution_count: null, metadata: {}, outputs: [], source: [source] })),
});
export const takesOverKeys = () => /"findls.takeOverKeys": ?true/.test(read("../data/User/settings.json"));
export const dirtyTabs = () => code.tabs(".tab.dirty");

/** Opens a file by its whole path, as Quick Open may not have listed a new one yet. */
export async function show(name) {
  await code.press("F1");
  await code.input.fill(join(root, name));
  await code.page.locator(".quick-input-list .label-name").getByText(basename(name), { exact: true }).first().click();
  await eventually(code.activeTab, basename(name));
}

/** Writes some files, and opens the first. */
export async function start(files) {
  write(root, files);
  await show(Object.keys(files)[0]);
  await eventually(code.cursor, "Ln 1, Col 1");
}

/** Writes some files, and opens the results for the first word of the first. */
export async function editResults(files) {
  await start(files);
  await code.command("findls: Edit Results");
  await eventually(code.activeTab, /findls-results$/);
  await eventually(lenses, /Save to write/);
}

/** Clicks a button of the dialog that asks a question. */
export async function answer(question, button) {
  await eventually(async () => (await code.texts(".dialog-message-text"))[0], question);
  await code.page.locator(".dialog-buttons .monaco-button", { hasText: button }).click();
}

export async function screenshot(name) {
  mkdirSync("../.cache/screenshots", { recursive: true });
  await code.page.screenshot({ path: `../.cache/screenshots/${name}.png` });
}

/** Puts the cursor at the end of the line that holds a text. */
export async function goTo(text) {
  await code.page.locator(".editor-group-container.active .view-line").filter({ hasText: text }).first().click({ position: { x: 2, y: 8 } });
  await code.press("End");
}

export const type = (text) => code.page.keyboard.type(text);

export async function save() {
  await code.press("Control+s");
  await eventually(dirtyTabs, []);
}

export async function reload() {
  await Promise.all([code.page.waitForEvent("load"), code.command("Developer: Reload Window")]);
  await code.page.locator('[id="findls.findls.findls.status"] .codicon-search').waitFor({ timeout: 120_000 });
}

/** The ids of the servers that this test's VS Code has started. */
export function servers() {
  return readdirSync("/proc").filter((pid) => {
    try {
      return readlinkSync(`/proc/${pid}/exe`).startsWith(join(code.home, "extensions"));
    } catch {
      return false;
    }
  }).map(Number);
}

/** Takes some steps while the extension can do nothing, as when another one keeps their process busy. */
export async function whileBusy(steps) {
  const host = Number(/^PPid:\s+(\d+)/m.exec(readFileSync(`/proc/${servers()[0]}/status`, "utf8"))[1]);
  process.kill(host, "SIGSTOP");
  try {
    await steps();
  } finally {
    process.kill(host, "SIGCONT");
  }
}
