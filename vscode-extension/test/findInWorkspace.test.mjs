import assert from "node:assert/strict";
import { join } from "node:path";
import { currentRow, field, find, focused, isBusy, keys, messages, open, page, paste, pattern, retype, row, rows, summary, type, unfold } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, notebook, root, show } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

const fileNames = async () => (await page().locator(".rows .file .name").allTextContents()).sort();

scenario("find in the workspace: order, each folder's settings, and the list's keys", async () => {
  await code.open("start.txt");
  await find("w", "needle");
  await eventually(rows, [
    "notes.md one 1", "1 zebra needle $(error) [x](command:y)", "b.go one/src 2", "3 // a needle", "4 var needle = 1", "d.txt two/hidden 1", "1 needle да",
  ]);
  assert.equal(await summary(), "4 results in 3 files");
  await keys("Enter", "Enter");
  await eventually(summary, "2 of 4 in 3 files");
  await eventually(code.lines, /package b/);
  assert.match(await focused(), /^Find\./);
  await keys("Control+ArrowDown");
  await eventually(currentRow, /^4 var needle/);
  await keys("Enter");
  await code.page.locator(".monaco-editor.focused").waitFor();
  await eventually(code.cursor, "Ln 4, Col 11 (6 selected)");
  assert.deepEqual(await dirtyTabs(), []);
});

scenario("a click into the preview stays there", async () => {
  await find("w", "var last");
  await row("204").click();
  await code.page.locator(".view-line", { hasText: "last" }).click();
  await code.catchUp();
  await eventually(code.activeTab, "cat.go");
  await eventually(code.cursor, "Ln 204, Col 15");
  assert.equal(await summary(), "1 of 1 in 1 file");
});

scenario("globs, ignored files and open files", async () => {
  await code.open("b.go");
  await find("w", "needle");
  await keys("Alt+i");
  await type("*.{go,md}, *.c");
  await eventually(fileNames, ["b.go", "notes.md"]);
  await keys("Alt+x");
  await type("*.md");
  await eventually(summary, "2 results in 1 file");
  await retype("", "Files to include");
  await keys("Alt+g");
  await eventually(fileNames, /d.txt,ignored.log$/);
  await keys("Alt+g");
  await eventually(fileNames, ["b.go", "d.txt"]);
  await field("Where to search").selectOption("Open files");
  await eventually(fileNames, ["b.go"]);
  await show("../two/hidden/d.txt");
  await eventually(fileNames, ["b.go", "d.txt"]);
});

scenario("find in a folder from the Explorer, or in one that is typed", async () => {
  await code.open("b.go"); // the Explorer scrolls to it
  await code.page.getByRole("treeitem", { name: "src", exact: true }).click({ button: "right" });
  await code.page.getByRole("menuitem", { name: "Find in Folder with findls" }).click({ delay: 200 });
  await eventually(focused, /^Find\./);
  await unfold("Search Details");
  await eventually(() => field("Folders to search").inputValue(), "one/src");
  await retype("needle");
  await eventually(summary, "2 results in 1 file");
  await retype("two", "Folders to search");
  await eventually(fileNames, ["d.txt"]);
});

scenario("conditions narrow the results", async () => {
  await find("w", "needle");
  await keys("Alt+n");
  await type("var");
  await eventually(rows, ["b.go one/src 1", "4 var needle = 1"]);
  await field("Kind of condition").selectOption("File lacks");
  await eventually(fileNames, ["d.txt", "notes.md"]);
  await field("Remove This Condition").click();
  await eventually(summary, "4 results in 3 files");
});

scenario("with no result, it offers typos, loose and ignored files", async () => {
  write(root, { "many/offers.txt": "tamarind   paste\n", "many/offers.log": "persimmon\n" });
  await open("w");
  for (const [text, offer, file] of [["tamarnd", /typos/, "offers.txt"], ["tamarind paste", /other spaces/, "offers.txt"], ["persimmon", /ignored/, "offers.log"]]) {
    await retype(text);
    await eventually(summary, "No results");
    await page().locator(".offer", { hasText: offer }).click();
    await eventually(fileNames, [file]);
    assert.match(await focused(), /^Find\./);
    await page().locator(".chip").click();
  }
});

scenario("best first, and context lines", async () => {
  write(root, { "many/a.go": "// unmedlared\n", "many/z.go": "package z\n// above\nfunc medlar() {}\n// below\n" });
  await find("w", "medlar");
  await eventually(rows, /^a.go.*z.go/);
  await keys("Alt+b");
  await eventually(rows, /^z.go.*a.go/);
  await keys("Alt+t");
  await eventually(async () => (await rows()).slice(1, 5), ["1 package z", "2 // above", "3 func medlar() {}", "4 // below"]);
});

scenario("100,000 rows scroll to the end, with the total, truncation and notices in sight", async () => {
  await open("w");
  await paste("ab ab");
  await eventually(summary, "400,000 results in 1 file");
  await eventually(messages, /The list has the first 100,000 results/);
  await page().locator(".list").hover();
  await code.page.mouse.wheel(0, 3_000_000);
  await eventually(async () => (await rows()).at(-1), /^50000 /);
  assert.ok((await rows()).length < 100);
  await code.configure({ "findls.maxFileSize": 100_000 });
  await eventually(messages, /million.txt was skipped: larger than the findls.maxFileSize setting/);
  await code.command("findls: Clear Results");
  await eventually(async () => [await pattern(), await rows(), await messages()], ["", [], ""]);
});

scenario("hints and errors show for a pattern, a glob and a replacement", async () => {
  await code.open("lines.txt:1:1");
  await find("f", "\\<foo\\>", "Alt+r");
  await eventually(messages, /\\<.*\\b/);
  await retype("(f)oo");
  await eventually(messages, "");
  await retype("\\1", "Replace.");
  await eventually(messages, /\$1/);
  await keys("Alt+i");
  await paste("$(error)[x](command:y)");
  await eventually(messages, /\$\(error\)\[x\]\(command:y\)/);
  await retype("[a");
  await eventually(messages, /missing closing \] at character 1/);
  assert.deepEqual(await dirtyTabs(), []);
});

scenario("a file's text and name stay text", async () => {
  write(root, { "many/<img src=x>.txt": "<b>sorb</b><img src=x>\n" });
  await find("w", "sorb");
  await eventually(rows, ["<img src=x>.txt one/many 1", "1 <b>sorb</b><img src=x>"]);
  await keys("Tab");
  await type("<img src=y>");
  await eventually(rows, /sorb<img src=y>/);
  assert.equal(await page().locator("img, b").count(), 0);
});

scenario("a notebook's matches come once, by cell", async () => {
  write(root, { "many/cells.ipynb": notebook("loquat = 1", "print(loquat)") });
  await show("many/cells.ipynb");
  await eventually(() => code.texts(".notebookOverlay .view-line"), /print/);
  await find("w", "loquat");
  await eventually(rows, /^cells.ipynb[^/]*cell 1[^/]*.*,1 loquat = 1,cells.ipynb.*cell 2.*,1 print\(loquat\)$/);
  assert.match(await summary(), /^2 results/);
});

scenario("the arrows go through the history", async () => {
  await find("w", "zebra");
  await keys("Enter");
  await retype("needle");
  await keys("Enter");
  await eventually(summary, "1 of 4 in 3 files");
  await retype("draft");
  for (const [key, wanted] of [["ArrowUp", "needle"], ["ArrowUp", "zebra"], ["ArrowDown", "needle"], ["ArrowDown", "draft"]]) {
    await keys(key);
    await eventually(pattern, wanted);
  }
});

/** Puts an extension's state where VS Code keeps it for each workspace. It runs in the browser. */
async function storeState(state) {
  const { indexedDB } = globalThis;
  const done = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));
  for (const { name } of await indexedDB.databases()) {
    if (/^vscode-web-state-db-(?!global)/.test(name)) {
      const database = await done(indexedDB.open(name));
      const transaction = database.transaction("ItemTable", "readwrite");
      transaction.objectStore("ItemTable").put(JSON.stringify(state), "findls.findls");
      await new Promise((resolve) => (transaction.oncomplete = resolve));
      database.close();
    }
  }
}

scenario("the history that version 1 stored opens after a reload", async () => {
  await code.page.goto(`${code.url}healthz`); // a window that is open would write over it
  await code.page.evaluate(storeState, { history: ["stored last", "zebra"] });
  await code.load(join(code.home, "both.code-workspace"));
  await open("w");
  await eventually(isBusy, false);
  await keys("ArrowUp");
  await eventually(pattern, "stored last");
  await keys("ArrowUp");
  await eventually(summary, "1 result in 1 file");
});

scenario("it says why a file is not searched", async () => {
  await show("ignored.log");
  await eventually(code.lines, /needle/);
  await code.page.locator('[id="findls.findls.findls.status"]').click();
  await eventually(code.title, "findls");
  await code.press("ArrowDown", "Enter");
  await eventually(code.notifications, /^ignored.log is not searched: ignored by .*\.gitignore:1: \*\.log/);
});
