import assert from "node:assert/strict";
import { appendFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { confirm, find, messages, replace } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, goTo, lenses, notebook, read, reload, root, screenshot, show, start, status, takesOverKeys } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

const pins = async () => (await code.texts('[id^="findls.findls.findls.pin."]')).sort();
const footer = () => code.page.locator(".editor-group-container.active .view-line span[class*=TextEditorDecorationType]")
  .evaluateAll((spans) => spans.map((span) => globalThis.getComputedStyle(span, "::after").content).find((text) => text.includes("matching"))?.slice(1, -1));
const lit = () => code.marks("outline-style", "solid");
const badges = () => code.page.locator('.explorer-folders-view .monaco-icon-label[aria-label*="occurrence"]').count();

scenario("matching lines follow a file as it grows, and lead back to it", async () => {
  await start({ "server.txt": `ERROR $(error) first\n${"fine\n".repeat(9)}an ERROR\n` });
  await code.command("findls: Show Matching Lines");
  await eventually(code.lines, ["1: ERROR $(error) first", "11: an ERROR", ""]);
  appendFileSync(join(root, "server.txt"), `fine\nERROR again\nERROR ${"x".repeat(20_000)}\n`);
  await eventually(code.lines, /13: ERROR again,14: ERROR x/);
  await eventually(lenses, /shown in part/);
  await eventually(footer, /^4 matching lines/);
  await eventually(() => code.marks("outline-style", "dotted"), 4);
  await screenshot("matching-lines");
  await goTo("again");
  await code.press("F12");
  await eventually(code.activeTab, "server.txt");
  await eventually(code.cursor, "Ln 13, Col 12");
});

scenario("matching lines outlast a rotation and a reload, and narrow their own file", async () => {
  await start({ "rotated.log": "WARN disk\nWARN net\nfine disk\n".repeat(100) });
  await code.command("findls: Show Matching Lines");
  await eventually(code.activeTab, /findls-lines$/);
  await code.press("Control+End");
  await eventually(footer, "200 matching lines");
  renameSync(join(root, "rotated.log"), join(root, "rotated.1.log"));
  write(root, { "rotated.log": "WARN disk\nfine disk\nWARN net\n" });
  await eventually(code.lines, ["1: WARN disk", "3: WARN net", ""]);
  await code.catchUp();
  await reload();
  await eventually(code.lines, ["1: WARN disk", "3: WARN net", ""]);
  await goTo("disk");
  await code.command("findls: Show Matching Lines");
  await eventually(code.activeTab, /^disk in rotated.log/);
  await eventually(code.lines, ["1: WARN disk", ""]);
});

scenario("matching lines come from the disk for a log that VS Code keeps from extensions", async () => {
  write(root, { "huge.log": `${`${"fine ".repeat(200)}\n`.repeat(55_000)}PANIC at last\n` });
  await find("w", "PANIC");
  await show("huge.log");
  await code.page.getByText("Open Anyway").waitFor();
  await code.command("findls: Show Matching Lines");
  await eventually(code.lines, ["55001: PANIC at last", ""]);
  rmSync(join(root, "huge.log"));
});

scenario("a pinned word that is selected is unpinned, not pinned again", async () => {
  await start({ "pinned.txt": "kumquat kumquat\n" });
  await code.command("findls: Pin or Unpin");
  await eventually(pins, ["kumquat 2"]);
  await goTo("kumquat");
  await code.page.keyboard.type(" kumquat");
  await eventually(pins, ["kumquat 3"]);
  await code.press("Control+Shift+ArrowLeft");
  await code.command("findls: Pin or Unpin");
  await eventually(pins, []);
});

scenario("a notebook counts as one file in a replacement", async () => {
  write(root, { "count/n.ipynb": notebook("lychee = 1", "lychee", "lychee"), "count/a.txt": "lychee\n" });
  await show("count/n.ipynb");
  await eventually(() => code.texts(".notebookOverlay .view-line"), /lychee/);
  await replace("w", "lychee", "longan");
  await code.press("Control+Alt+Enter");
  await confirm("Replace 4 matches in 2 files with “longan”?");
  await eventually(messages, /^Replaced 4 matches in 2 files, not yet saved in 1 file/);
});

scenario("matching lines say when there are more", async () => {
  await code.open("million.txt:1:1");
  await code.command("findls: Show Matching Lines");
  await eventually(lenses, /stops at 100,000 matches/);
});

scenario("pins stay lit, counted and badged, and the cursor gives no badge", async () => {
  await start({ "date1.txt": "date yuzu date\n", "date2.txt": "date\n" });
  await eventually(status, /3 in 2 files/);
  await code.catchUp();
  assert.equal(await badges(), 0);
  await code.open("date1.txt:1:1");
  await code.command("findls: Pin or Unpin");
  await eventually(pins, ["date 3"]);
  await code.open("date1.txt:1:7");
  await code.command("findls: Pin or Unpin");
  await eventually(lit, 3);
  await eventually(badges, 2);
  write(root, { "date2.txt": "date date yuzu\n" });
  await eventually(pins, ["date 4", "yuzu 2"]);
  await code.command("View: Split Editor Right");
  await show("date2.txt");
  await eventually(lit, 6);
  await eventually(badges, 2);
  await screenshot("pins");
  await code.page.locator('[id^="findls.findls.findls.pin."]').filter({ hasText: "yuzu" }).click();
  await eventually(pins, ["date 4"]);
  await eventually(lit, 4);
  await code.catchUp();
  await reload();
  await eventually(pins, ["date 4"]);
  await code.command("View: Close All Editor Groups"); // which of them come back depends on when VS Code last saved its state
  await show("date2.txt");
  await eventually(lit, 2);
  await code.command("findls: Unpin All");
  await eventually(lit, 0);
  await eventually(badges, 0);
});

scenario("an open notebook is searched by cell, each match once", async () => {
  write(root, { "books/[a].ipynb": notebook("guava = 1", "print(guava)"), "other/[a].ipynb": notebook("guava = 3"), "other/note.txt": "guava\n" });
  for (const name of ["other/[a].ipynb", "books/[a].ipynb"]) {
    await show(name);
    await eventually(() => code.texts(".notebookOverlay .view-line"), name.startsWith("books") ? /print/ : /guava = 3/);
  }
  await show("other/note.txt");
  await eventually(status, /4 in 4 files/);
  await code.command("findls: Edit Results");
  await eventually(async () => (await code.lines()).filter((line) => line.includes("==")).map((line) => line.slice(6)),
    ["one/other/note.txt", "one/books/[a].ipynb, cell 1", "one/books/[a].ipynb, cell 2", "one/other/[a].ipynb, cell 1"]);
  await goTo("guava = 1");
  await code.press("0", "Control+s");
  await eventually(dirtyTabs, ["[a].ipynb"]);
  await code.command("File: Save All Files");
  await eventually(() => JSON.parse(read("books/[a].ipynb")).cells[0].source, ["guava = 10"]);
});

scenario("the walkthrough takes over the keys and gives them back", async () => {
  await code.command("Welcome: Open Walkthrough...");
  await code.input.fill("findls");
  await eventually(code.items, /Get Started with findls/);
  await code.press("Enter");
  await code.page.getByText("Edit results, filter a log, pin a word").click();
  await code.page.locator(".getting-started-step.expanded").getByText("Edit Results", { exact: true }).click();
  await eventually(code.notifications, /./);
  assert.equal(await code.page.locator(".getting-started-step.expanded .complete").count(), 0);
  await code.page.getByText("Take over the search keys").click();
  await code.page.getByText("Take Over the Keys").click();
  await eventually(code.title, "Take Over the Search Keys");
  await code.press("Enter");
  await eventually(takesOverKeys, true);
  await screenshot("walkthrough");
  await code.page.getByText("Give them back at any time").click();
  await code.page.getByText("Give Back the Keys").click();
  await eventually(takesOverKeys, false);
  // The page takes the focus when it ticks off a step, which would close the clean-up's palette.
  await code.page.locator(".tab.active").click({ button: "middle" });
  await eventually(code.tabs, []);
});
