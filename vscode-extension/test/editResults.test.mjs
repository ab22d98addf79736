import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, goTo, lenses, read, reload, root, save, screenshot, start, status, type } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

async function editResults(files) {
  await start(files);
  await code.command("findls: Edit Results");
  await eventually(code.activeTab, /findls-results$/);
  await eventually(lenses, /Save to write/);
}

const hasBackup = () => readdirSync(join(code.home, "data"), { recursive: true }).some((path) => /Backups.*findls-results./.test(path));

scenario("edited results are written back once, through saves, undo and a reload", async () => {
  await editResults({ "kiwi1.txt": "kiwi one\ntwo\nthree\n", "kiwi2.txt": "before\r\n😀 kiwi\r\n" });
  await eventually(code.lines, ["#1 == one/kiwi1.txt", "#1 1: kiwi one", "#1 2| two", "#1 3| three", "#2 == one/kiwi2.txt", "#2 1| before", "#2 2: 😀 kiwi"]);
  await eventually(() => code.marks("outline-style", "dotted"), 2);
  await screenshot("edit-results");
  await goTo("😀");
  await type("s\nlast");
  await goTo("kiwi one");
  await type("\nadded");
  await save();
  assert.deepEqual([read("kiwi1.txt"), read("kiwi2.txt")], ["kiwi one\nadded\ntwo\nthree\n", "before\r\n😀 kiwis\r\nlast\r\n"]);
  await goTo("three");
  await type("!");
  await save();
  assert.deepEqual([read("kiwi1.txt"), read("kiwi2.txt")], ["kiwi one\nadded\ntwo\nthree!\n", "before\r\n😀 kiwis\r\nlast\r\n"]);
  await code.press("Control+z", "Control+z");
  await eventually(async () => (await code.lines()).includes("added"), false);
  await save();
  assert.equal(read("kiwi1.txt").replace("one\n\n", "one\n"), "kiwi one\ntwo\nthree\n"); // the line break may be a step of its own

  await goTo("😀");
  await type("!");
  await code.catchUp();
  await eventually(hasBackup, true); // a browser cannot wait for it as it closes
  await reload();
  await code.page.locator(".tab.dirty", { hasText: "kiwi.findls-results" }).click(); // a browser may not have stored which tab was active
  await eventually(code.lines, /kiwis!/);
  await goTo("last");
  await save();
  assert.equal(read("kiwi2.txt"), "before\r\n😀 kiwis!\r\nlast\r\n");
  await goTo("😀");
  await code.press("F12");
  await eventually(code.activeTab, "kiwi2.txt");
  await eventually(code.cursor, /^Ln 2,/);
});

scenario("a row that is left alone stays unsaved in the results", async () => {
  await editResults({ "lime1.txt": "lime a\n", "lime2.txt": "lime b\n" });
  write(root, { "lime2.txt": "lime changed\n" });
  await goTo("lime b");
  await type("2");
  await goTo("lime a");
  await type("\nnew");
  await code.press("Control+s");
  await eventually(code.notifications, /lime2.txt, line 1: changed since/);
  await eventually(code.notifications, /still in this document/);
  await screenshot("left-alone");
  assert.deepEqual([read("lime1.txt"), read("lime2.txt")], ["lime a\nnew\n", "lime changed\n"]);
  assert.deepEqual(await dirtyTabs(), ["lime.findls-results"]);
  write(root, { "lime2.txt": "lime b\n" });
  await save();
  assert.deepEqual([read("lime1.txt"), read("lime2.txt")], ["lime a\nnew\n", "lime b2\n"]);

  await goTo("lime a");
  await code.press("Control+Shift+k", "Control+s"); // the added line now seems to belong to no row
  await eventually(code.notifications, /no row that it could follow/);
  await code.press("Control+z");
  await save();
  assert.equal(read("lime1.txt"), "lime a\nnew\n");
});

scenario("a saved line does not go in again when its row is deleted", async () => {
  await editResults({ "sloe.txt": "sloe\nbelow\n" });
  await goTo("below");
  await type("\nextra");
  await save();
  await goTo("below");
  await code.press("Control+Shift+k", "Control+s");
  await eventually(code.notifications, /saved with a row that is now deleted/);
  await code.press("Control+z");
  await save();
  assert.equal(read("sloe.txt"), "sloe\nbelow\nextra\n");
});

scenario("auto save and trimming change only what was typed, and results are never searched", async () => {
  await code.configure({ "files.autoSave": "afterDelay", "files.autoSaveDelay": 50, "files.trimTrailingWhitespace": true, "editor.formatOnSave": true, "files.insertFinalNewline": true });
  await editResults({ "plum1.txt": "plum\nend\n", "plum2.txt": "plum  \n" });
  await goTo("1: plum");
  await code.command("findls: Pin or Unpin");
  await goTo("1: plum");
  await code.page.keyboard.type("\nslowly typed line", { delay: 70 });
  await eventually(() => read("plum1.txt"), "plum\nslowly typed line\nend\n");
  await eventually(dirtyTabs, []);
  assert.equal(read("plum2.txt"), "plum  \n");
  await eventually(status, /plum 2,/);
  await code.command("findls: Unpin All");
  await code.configure({});
});
