import assert from "node:assert/strict";
import { chmodSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scenario } from "./scenario.mjs";
import { answer, dirtyTabs, editResults, goTo, lenses, read, reload, root, save, screenshot, status, type } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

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
  await eventually(code.notifications, /^Changed 1 line in 1 file. Left alone: one\/lime2.txt, line 1: changed since the excerpt was made.$/);
  await screenshot("left-alone");
  assert.deepEqual([read("lime1.txt"), read("lime2.txt")], ["lime a\nnew\n", "lime changed\n"]);
  await eventually(dirtyTabs, ["lime.findls-results"]);
  write(root, { "lime2.txt": "lime b\n" });
  await save();
  assert.deepEqual([read("lime1.txt"), read("lime2.txt")], ["lime a\nnew\n", "lime b2\n"]);
});

scenario("one Undo takes an edit back after a save that has left a read-only file alone", async () => {
  await editResults({ "mango1.txt": "mango a\n", "mango2.txt": "mango b\n" });
  chmodSync(join(root, "mango2.txt"), 0o444);
  for (const row of ["mango b", "mango a"]) {
    await goTo(row);
    await type("2");
  }
  await code.press("Control+s");
  await eventually(code.notifications, /Left alone: one\/mango2.txt/);
  await eventually(dirtyTabs, ["mango.findls-results"]);
  await code.page.locator(".squiggly-warning").waitFor();
  await code.press("Control+z");
  await eventually(code.lines, /mango a,.*mango b2/);
});

scenario("reverting results shows what was written, and no more", async () => {
  await editResults({ "papaya1.txt": "papaya a\n", "papaya2.txt": "papaya b\n" });
  write(root, { "papaya2.txt": "other\n" });
  await goTo("papaya b");
  await type("2");
  await goTo("papaya a");
  await type("1\nnew");
  await code.press("Control+s");
  await eventually(lenses, /Not written: one\/papaya2.txt/);
  await code.command("File: Revert File");
  await eventually(code.lines, ["#1 == one/papaya1.txt", "#1 1: papaya a1", "new", "#2 == one/papaya2.txt", "#2 1: papaya b"]);
  await eventually(lenses, /^2 results/);
});

scenario("a save that would delete lines asks first", async () => {
  await editResults({ "sloe.txt": "sloe\nkept\nbelow\nsloe last\n" });
  await goTo("below");
  await type("\nextra");
  await save();
  await goTo("kept");
  await code.press("Control+Shift+k", "Control+s");
  await answer("Delete 1 line from the files too?", "Keep Lines");
  await eventually(dirtyTabs, []);
  await goTo("below");
  await code.press("Control+Shift+k", "End");
  await type("!");
  await code.press("Control+s");
  await answer("Delete 1 line from the files too?", "Delete Lines");
  await eventually(() => read("sloe.txt"), "sloe\nkept\nextra!\nsloe last\n");
});

scenario("replacing a digit or a sign in results changes only the source text", async () => {
  await editResults({ "haw,1.txt": "haw | b\nhaw: 3\ntries = 3\nkeep()\n" });
  for (const [old, by, want] of [["|", "||", "haw || b\nhaw: 3\ntries = 3\nkeep()\n"], [": ", ": x ", "haw || b\nhaw: x 3\ntries = 3\nkeep()\n"], ["3", "4", "haw || b\nhaw: x 4\ntries = 4\nkeep()\n"]]) {
    await code.press("Control+h");
    await code.page.locator('.find-widget textarea[aria-label="Find"]').fill(old);
    await code.page.locator('.find-widget textarea[aria-label="Replace"]').fill(by);
    await eventually(() => code.texts(".find-widget .matchesCount"), / of /);
    await code.press("Control+Alt+Enter", "Escape");
    await eventually(async () => (await code.lines()).map((line) => line.slice(0, 5)), ["#1 ==", "#1 1:", "#1 2:", "#1 3|", "#1 4|"]);
    await eventually(dirtyTabs, /haw/);
    await save();
    assert.equal(read("haw,1.txt"), want);
  }
  await code.press("Control+z");
  await eventually(code.lines, ["#1 == one/haw,1.txt", "#1 1: haw || b", "#1 2: haw: x 3", "#1 3| tries = 3", "#1 4| keep()"]);
});

scenario("results that the last release stored open with their text, and save on", async () => {
  await editResults({ "yuzu.txt": "yuzu\nend\n" });
  const stored = readdirSync(join(code.home, "data"), { recursive: true }).filter((path) => path.endsWith("draft.json")).map((path) => join(code.home, "data", path));
  const uri = `file://${root}/yuzu.txt`;
  const draft = {
    version: 1,
    excerpts: {
      text: "#1 == one/yuzu.txt\n#1 1: yuzu\n#1 2| end", rows: [null, { uri, line: 0, prefix: 6 }, { uri, line: 1, prefix: 6 }],
      marks: [], count: 1, fileCount: 1, truncated: false, notices: [],
    },
    saved: "#1 == one/yuzu.txt\n#1 1: yuzus\nadded\n#1 2| end",
    written: { [uri]: { 0: ["yuzus", "added"] } },
    uncertain: [],
  };
  stored.forEach((path) => writeFileSync(path, JSON.stringify(draft)));
  write(root, { "yuzu.txt": "yuzus\nadded\nend\n" });
  await reload();
  await code.page.locator(".tab", { hasText: "yuzu.findls-results" }).click({ timeout: 120_000 });
  await eventually(code.lines, draft.saved.split("\n"));
  await goTo("end");
  await type("!");
  await save();
  assert.equal(read("yuzu.txt"), "yuzus\nadded\nend!\n");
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
  await goTo("2| end");
  for (const key of Array("#1 2| end\n".length).fill("Backspace")) {
    await code.press(key);
    await eventually(dirtyTabs, []);
  }
  await eventually(lenses, /Auto save deletes no line/);
  assert.equal(read("plum1.txt"), "plum\nslowly typed line\nend\n");
  await code.command("findls: Unpin All");
  await code.configure({});
});
