// What a user of VS Code's own search expects of the panel.
import assert from "node:assert/strict";
import { field, find, isBusy, keys, leave, messages, open, page, pattern, replace, retype, row, rows, summary, type } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, goTo, read, reload, root, start } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

const titleButton = (name) => code.page.locator(`.sidebar .title-actions [aria-label^="${name}"]`);

scenario("finding in a file leaves the workspace's search alone, and Escape gives the side bar back", async () => {
  await start({ "habit/apart.txt": "top\nneedle\n" });
  await find("f", "needle");
  await eventually(summary, "1 of 1");
  await leave();
  await code.page.locator(".explorer-folders-view").waitFor();
  await find("f", "needle");
  await goTo("top");
  await keys("Escape");
  await code.page.locator(".explorer-folders-view").waitFor();

  await find("w", "var", "Alt+c");
  await keys("Alt+n");
  await type("needle");
  await eventually(summary, "1 result in 1 file");
  await leave();
  await find("f", "TOP");
  await eventually(summary, "1 of 1");
  await leave();
  await eventually(async () => [await pattern(), await rows()], ["var", ["b.go one/src 1", "4 var needle = 1"]]);

  await keys("Control+b");
  await code.page.locator(".part.sidebar").waitFor({ state: "hidden" });
  await find("f", "top");
  await leave();
  await code.page.locator(".part.sidebar").waitFor({ state: "hidden" });
});

scenario("include and exclude count as VS Code's own fields do", async () => {
  const names = ["http/a.go", "net/http/b.go", "net/http/internal/c.go", "net/http/d.s", "internal/e.go", "f.s", "net/g.txt"];
  write(root, Object.fromEntries(names.map((name, i) => [name, "juniper\n".repeat(2 ** i)]))); // so each set of files has its own total
  const globs = ["internal/**", "http/", "http/*.go", ".s", "./one/http", "./one/net/http/*.go", "*.{s,txt}, internal", "net"];
  const cases = globs.flatMap((glob) => [[glob, ""], ["", glob]]);
  const counts = [];
  await find("w", "juniper");
  await keys("Alt+i");
  for (const [include, exclude] of cases) {
    await field("Files to include").fill(include);
    await field("Files to exclude").fill(exclude);
    await eventually(isBusy, false);
    counts.push(await summary());
  }
  await field("Files to include").fill("../one/http"); // with several folders, VS Code's own field finds nothing for this
  await field("Files to exclude").fill("");
  await eventually(summary, "1 result in 1 file");
  await code.command("Search: Find in Files");
  const builtIn = code.page.locator(".search-view");
  await builtIn.locator(".search-container textarea").fill("juniper");
  await builtIn.getByRole("button", { name: "Toggle Search Details" }).click();
  for (const [i, [include, exclude]] of cases.entries()) {
    await builtIn.locator(".file-types.includes input").fill(include);
    await builtIn.locator(".file-types.excludes input").fill(exclude);
    await code.press("Enter");
    await eventually(async () => [include, exclude, /^\d+ results? in \d+ files?/.exec(await builtIn.locator(".messages").innerText())?.[0]], [include, exclude, counts[i]]);
  }
  await code.command("Search: Clear Search Results");
});

scenario("ignored files include those of search.exclude, and an empty result says what narrows it", async () => {
  write(root, { "node_modules/x/i.js": "hornbeam\n" });
  await find("w", "hornbeam", "Alt+c");
  await keys("Alt+i");
  await type("*.js");
  await eventually(messages, /narrowed by: Match case; Include \*\.js\./);
  await keys("Alt+g");
  await eventually(rows, ["i.js one/node_modules/x 1", "1 hornbeam"]);
});

scenario("a reload keeps the form, and a pattern that was only read is in the history", async () => {
  await find("w", "zebra", "Alt+w");
  await keys("Alt+i");
  await type("*.md");
  await eventually(summary, "1 result in 1 file");
  await code.catchUp();
  await reload();
  await open("w");
  await eventually(summary, "1 result in 1 file");
  assert.deepEqual([await pattern(), await field("Files to include").inputValue(), await field("Match Whole Word").getAttribute("aria-pressed")], ["zebra", "*.md", "true"]);
  await retype("other");
  await code.command("findls: Search History...");
  await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "zebra" }).click();
  await eventually(pattern, "zebra");
});

scenario("results fold, make a tree, and keep their file's heading in sight", async () => {
  write(root, { "tree/a/one.txt": "sequoia\n", "tree/b/two.txt": "sequoia\n".repeat(90) });
  await find("w", "sequoia");
  await eventually(summary, "91 results in 2 files");
  await page().locator(".list").hover();
  await code.page.mouse.wheel(0, 600);
  await eventually(() => page().locator(".sticky .name").allInnerTexts(), ["two.txt"]);
  await titleButton("Collapse").click();
  await eventually(rows, ["one.txt one/tree/a 1", "two.txt one/tree/b 90"]);
  await titleButton("View as Tree").click();
  await eventually(rows, ["one/tree 91", "a 1", "one.txt 1", "b 90", "two.txt 90"]);
});

scenario("a row with a replacement opens a diff, and several rows are replaced or dismissed together", async () => {
  write(root, { "habit/rows.txt": "cypress a\ncypress b\ncypress c\ncypress d\ncypress e\n" });
  await replace("w", "cypress", "yew");
  await row("yew a").click();
  await eventually(() => code.texts(".monaco-diff-editor .editor.modified .view-lines:not(.line-delete) > .view-line"), /yew a,yew b/);
  await row("yew c").click({ modifiers: ["Control"] });
  await eventually(() => page().locator('[aria-selected="true"]').count(), 2);
  await keys("Delete");
  await eventually(messages, /^2 results dismissed/);
  await row("yew d").click();
  await row("yew e").click({ modifiers: ["Shift"] });
  await keys("Control+Shift+1");
  await eventually(() => read("habit/rows.txt"), "cypress a\ncypress b\ncypress c\nyew d\nyew e\n");
  assert.deepEqual(await dirtyTabs(), []);
  await keys("Control+Alt+Enter");
  await eventually(async () => (await code.texts(".tab")).filter((tab) => tab.includes("Preview")), []);
});

scenario("notices take one line, which unfolds and closes", async () => {
  await code.configure({ "findls.maxFileSize": 100_000 });
  await find("w", "needle");
  const notices = page().locator(".notices");
  await eventually(messages, /million.txt was skipped/);
  const { height } = await notices.boundingBox();
  assert.ok(height < 25);
  await notices.locator("summary").click();
  assert.ok((await notices.boundingBox()).height > height);
  await field("Close the Notices").click();
  await type("s");
  await eventually(summary, "No results");
  assert.equal(await notices.count(), 0);
});
