// Which text counts, and what a replacement may change.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { clickInRow, confirm, field, find, keys, messages, open, page, replace, retype, row, rows, summary, type } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, notebook, read, root, show, start } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

scenario("a file that was once shown does not outlive its deletion, or its ignore rule", async () => {
  await start({ "trust/olive.log": "olive\n" });
  await code.command("View: Close Editor");
  write(root, { "trust/a.txt": "olive a\n", "trust/b.txt": "olive b\n", "trust/c.txt": "olive c\n" });
  await find("w", "olive", "Alt+w");
  await row("olive c").click();
  await eventually(code.tabs, ["c.txt"]);
  await row("olive a").click();
  await eventually(code.tabs, ["a.txt"]);
  await retype("fir", "Replace.");
  rmSync(join(root, "trust/c.txt"));
  await eventually(summary, /2 (results )?in 2 files/);
  await field("Replace All").click();
  await confirm("Replace 2 matches in 2 files with “fir”?");
  await eventually(messages, /^Replaced 2 matches in 2 files\./);
  assert.deepEqual([read("trust/b.txt"), read("trust/olive.log"), existsSync(join(root, "trust/c.txt"))], ["fir b\n", "olive\n", false]);
});

scenario("a file in a legacy encoding is found and replaced in, whatever the editor has made of it", async () => {
  write(root, { "trust/latin.txt": Buffer.from("teak caf\xe9\n", "latin1") });
  await replace("w", "teak", "日");
  await clickInRow("latin.txt", "Replace in This File");
  await eventually(messages, /Nothing was replaced. Left alone: one\/trust\/latin.txt: it is in windows-1252, which lacks/);
  await retype("café");
  await retype("thé", "Replace.");
  await clickInRow("latin.txt", "Replace in This File");
  await eventually(() => read("trust/latin.txt", "latin1"), "teak th\xe9\n");
});

scenario("a file that changes while the dialog is open is left alone, also by empty matches", async () => {
  write(root, { "trust/ends/1.txt": "abc\n", "trust/ends/2.txt": "abc\n" });
  await replace("w", "(?<=abc)", ";", "Alt+r");
  await keys("Control+Alt+Enter");
  await confirm("Replace 2 matches in 2 files with “;”?", () => write(root, { "trust/ends/2.txt": "rewritten\n" }));
  await eventually(messages, /^Replaced 1 match in 1 file. Left alone: one\/trust\/ends\/2.txt has changed/);
  assert.deepEqual([read("trust/ends/1.txt"), read("trust/ends/2.txt")], ["abc;\n", "rewritten\n"]);
});

scenario("a replacement changes no other byte, and saves nobody's unsaved edits", async () => {
  await code.configure({ "files.trimTrailingWhitespace": true, "files.insertFinalNewline": true, "editor.formatOnSave": true });
  const files = { "trust/typed.txt": "ebony\n", "trust/mixed.txt": "a ebony  \r\nb\nc\r\n", "trust/cr.txt": "ebony\rb\n", "trust/ugly.json": '{"a":\n\n[ "ebony"]}' };
  await start(files);
  await type("unsaved ");
  await show("trust/mixed.txt");
  await replace("w", "ebony", "");
  await keys("Control+Alt+Enter");
  await confirm("Delete 4 matches in 4 files?");
  await eventually(messages, "Deleted 4 matches in 4 files, not yet saved in 1 file. Undo");
  assert.deepEqual(Object.keys(files).map((name) => read(name)), ["ebony\n", "a   \r\nb\nc\r\n", "\rb\n", '{"a":\n\n[ ""]}']);
  assert.deepEqual(await dirtyTabs(), ["typed.txt"]);

  write(root, { "trust/cr.txt": "changed since\n" });
  await page().getByRole("button", { name: "Undo" }).click();
  await eventually(messages, /^Restored 3 matches in 3 files.* Left alone: one\/trust\/cr.txt has changed/);
  assert.deepEqual(Object.keys(files).map((name) => read(name)), Object.values({ ...files, "trust/cr.txt": "changed since\n" }));
  await show("trust/typed.txt");
  await eventually(code.lines, ["unsaved ebony", ""]);
});

scenario("in the workspace, replacing one match writes it, and goes on to the next", async () => {
  write(root, { "trust/one.txt": "holly holly holly\r\nend\n" });
  await replace("w", "holly", "holly-tree");
  await keys("F3", "Enter", "Enter");
  await eventually(() => read("trust/one.txt"), "holly-tree holly-tree holly\r\nend\n");
  await eventually(code.cursor, "Ln 1, Col 28 (5 selected)");
  assert.deepEqual(await dirtyTabs(), []);
});

scenario("dismissals outlast options, globs, the shortcut and a re-indent, until they are restored", async () => {
  write(root, { "trust/spared.txt": "{\ncedar();\nother();\ncedar();\n}\n" });
  await find("w", "cedar");
  await eventually(summary, "2 results in 1 file");
  await clickInRow(/^4/, /^Dismiss/);
  await keys("Alt+c", "Alt+w", "Alt+i");
  await type("*.txt");
  await open("w");
  write(root, { "trust/spared.txt": "top\n{\n\tcedar();\n\tother();\n\tcedar();\n}\n" });
  await eventually(rows, ["spared.txt one/trust 1", "3 cedar();"]);
  await eventually(messages, "1 result dismissed. Restore");
  await page().getByRole("button", { name: "Restore" }).click();
  await eventually(summary, /2 (results )?in 1 file/);
});

scenario("a dismissal stays on its line among thousands of equal ones", async () => {
  write(root, { "trust/many.txt": "maple\n".repeat(1500) });
  await replace("w", "maple", "birch");
  await eventually(summary, "1,500 results in 1 file");
  await keys("Control+ArrowDown", "End", "Delete");
  await eventually(messages, /^1 result dismissed/);
  await keys("Alt+c");
  await eventually(summary, /1,499 (results )?in 1 file/);
  await keys("Control+Alt+Enter");
  await eventually(() => read("trust/many.txt"), `${"birch\n".repeat(1499)}maple\n`);
});

scenario("a dismissal follows a rename in the editor, and the panel says when it has lost one", async () => {
  await start({ "trust/before.txt": "laurel kept\nlaurel\n" });
  await find("w", "laurel");
  await clickInRow("kept", /^Dismiss/);
  await eventually(messages, /^1 result dismissed/);
  await code.command("File: Reveal Active File in Explorer View");
  await code.page.locator(".explorer-folders-view .monaco-list:focus .monaco-list-row.focused", { hasText: "before.txt" }).waitFor();
  await code.press("F2");
  await code.page.locator(".explorer-folders-view input").fill("after.txt");
  await code.press("Enter");
  await eventually(code.activeTab, "after.txt");
  await code.page.locator('.activitybar [aria-label^="findls"]').first().click();
  await eventually(rows, ["after.txt one/trust 1", "2 laurel"]);
  renameSync(join(root, "trust/after.txt"), join(root, "trust/outside.txt"));
  await eventually(messages, /^1 dismissal cannot be followed/);
});

scenario("a notebook keeps its dismissals when it is opened, and is its file again once it is closed", async () => {
  write(root, { "trust/n.ipynb": notebook("myrtle = 1", "print(myrtle)") });
  await find("w", "myrtle");
  await clickInRow("print", /^Dismiss/);
  await eventually(messages, /^1 result dismissed/);
  await show("trust/n.ipynb");
  await eventually(messages, /^2 results dismissed/);
  await code.command("View: Close Editor");
  await eventually(rows, /^n.ipynb one\/trust 1,1 /);
});
