// What the tests of the tools share.
import { mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { code } from "./scenario.mjs";
import { eventually, write } from "./workbench.mjs";

export const root = join(code.home, "one");
export const read = (name) => readFileSync(join(root, name), "utf8");
export const status = () => code.texts(".statusbar-item");
export const lenses = async () => (await code.texts(".codelens-decoration")).join(" ");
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

export async function reload() {
  await code.page.reload();
  await code.page.locator('[id="findls.findls.findls.status"] .codicon-search').waitFor({ timeout: 120_000 });
}
