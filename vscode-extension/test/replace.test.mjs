import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { clickInRow, confirm, field, find, focused, keys, leave, messages, open, page, replace, retype, rows, summary, type } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, goTo, read, root, save, show, start, whileBusy } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

async function expectSaved(name, text) {
  await leave();
  await eventually(code.lines, text.split("\n"));
  await save();
  assert.equal(read(name), text);
}

scenario("replace one and go on", async () => {
  await start({ "swap/one.txt": "top\nyew 1\nyew 2\nyew 3\nyew 4\n" });
  await replace("r", "yew", "fir");
  await keys("Enter", "F3", "Enter");
  await eventually(rows, /,3 yewfir 2,5 yewfir 4$/);
  assert.match(await focused(), /^Replace\./);
  await expectSaved("swap/one.txt", "top\nfir 1\nyew 2\nfir 3\nyew 4\n");
});

scenario("replacing goes on past new text that matches again", async () => {
  await start({ "swap/again.txt": "top\nbay bay\nbay\n" });
  await replace("r", "bay", "bay-bay");
  await keys("Enter", "Enter", "Enter");
  await eventually(summary, "1 of 6");
  await expectSaved("swap/again.txt", "top\nbay-bay bay-bay\nbay-bay\n");
});

scenario("replace in one file of the results", async () => {
  write(root, { "swap/rowan1.txt": "rowan\n", "swap/rowan2.txt": "rowan rowan\n" });
  await replace("w", "rowan", "birch");
  await eventually(summary, "3 results in 2 files");
  await clickInRow("rowan2.txt", "Replace in This File");
  await eventually(messages, "Replaced 2 matches in 1 file. Undo");
  await eventually(summary, "1 result in 1 file");
  assert.deepEqual([read("swap/rowan1.txt"), read("swap/rowan2.txt"), await dirtyTabs()], ["rowan\n", "birch birch\n", []]);
});

scenario("Replace All spares what is dismissed", async () => {
  const names = ["swap/alder1.txt", "swap/alder2.txt", "swap/alder3.txt"];
  write(root, { [names[0]]: "alder a\nalder kept\n", [names[1]]: "alder\n", [names[2]]: "alder\n" });
  await replace("w", "alder", "larch");
  await eventually(summary, "4 results in 3 files");
  await clickInRow("kept", /^Dismiss/);
  await eventually(summary, /3 (results )?in 3 files/);
  await clickInRow("alder2.txt", /^Dismiss/);
  await keys("Control+Alt+Enter");
  await confirm("Replace 2 matches in 2 files with “larch”?");
  await eventually(() => names.map((name) => read(name)), ["larch a\nalder kept\n", "alder\n", "larch\n"]);
});

scenario("the shortcut for replacing keeps the panel's pattern and what is dismissed", async () => {
  await start({ "swap/keep.txt": "lime\nlimes a\nlimes kept\n" });
  await keys("Shift+End");
  await open("f");
  await eventually(summary, "1 of 3");
  await keys("End", "s");
  await eventually(summary, "1 of 2");
  await clickInRow("kept", /^Dismiss/);
  await eventually(summary, "1 of 1");
  await open("r", /^Replace\./);
  await type("lemons");
  await keys("Control+Alt+Enter");
  await eventually(messages, /^Replaced 1 match in 1 file, not yet saved\./);
  await expectSaved("swap/keep.txt", "lime\nlemons a\nlimes kept\n");
});

scenario("nothing is replaced before its rows show the new text", async () => {
  await start({ "swap/unseen.txt": "top\nlarch\n" });
  await find("f", "larch");
  await eventually(summary, "1 of 1");
  await keys("Control+Alt+Enter");
  await eventually(focused, /^Replace\./);
  await eventually(() => page().locator(".row del").count(), 1);
  assert.deepEqual(await dirtyTabs(), []);
});

scenario("a replacement that is typed before the panel knows of the selection is still the replacement", async () => {
  await start({ "swap/early.txt": "pine\nspruce\n" });
  await open("f");
  await leave();
  await keys("Home", "Shift+End");
  await code.catchUp();
  await whileBusy(async () => {
    await open("r");
    await type("spr");
  });
  await eventually(focused, /^Replace\./);
  await type("uce");
  await keys("Control+Alt+Enter");
  await expectSaved("swap/early.txt", "spruce\nspruce\n");
});

scenario("what is dismissed is neither selected nor opened for editing, after a cut and in another tab", async () => {
  await start({ "swap/spare.txt": "top\nwillow kept\nwillow a\nwillow b\n" });
  await find("f", "willow");
  await clickInRow("kept", /^Dismiss/);
  await eventually(summary, "1 of 2");
  await goTo("kept");
  await keys("Control+x", "Control+End", "Control+v");
  await eventually(code.lines, ["top", "willow a", "willow b", "willow kept", ""]);
  await show("start.txt");
  await show("swap/spare.txt");
  await field("Find.").click();
  await keys("Alt+Enter");
  await eventually(code.cursor, /^2 selections/);
  await code.page.locator(".monaco-editor.focused").waitFor();
  await code.command("findls: Edit Results");
  await eventually(code.lines, /spare.txt,#1 2: willow a,#1 3: willow b$/);
});

scenario("a row stays dismissed after an edit above it", async () => {
  await start({ "swap/moved.txt": "top\nhazel a\nhazel kept\nhazel c\n" });
  await replace("r", "hazel", "beech");
  await eventually(summary, "1 of 3");
  await clickInRow("kept", /^Dismiss/);
  await eventually(summary, /2 results|of 2/);
  await goTo("top");
  await type("\nhazel new");
  await eventually(rows, /,2 hazelbeech new,3 hazelbeech a,5 hazelbeech c$/);
  await field("Replace All").click();
  await eventually(messages, /^Replaced 3 matches in 1 file, not yet saved\./);
  await expectSaved("swap/moved.txt", "top\nbeech new\nbeech a\nhazel kept\nbeech c\n");
});

scenario("replace across the workspace: previewed, checked, and undone in one step", async () => {
  await start({ "swap/plain.txt": "😀 OLD_NAME\n", "swap/crlf.txt": "old_name Old_Name\r\nkept\r\n", "swap/legacy.txt": Buffer.from("old_name caf\xe9\n", "latin1") });
  await replace("w", "old_name", "new_word", "Alt+p");
  await eventually(async () => (await page().locator(".row ins").allTextContents()).sort(), ["NEW_WORD", "New_Word", "new_word", "new_word"]);
  await keys("Control+Alt+Enter");
  const question = "Replace 4 matches in 3 files with “new_word”?";
  const texts = () => [read("swap/crlf.txt"), read("swap/plain.txt"), read("swap/legacy.txt", "latin1")];
  const before = texts();
  await eventually(() => code.texts(".dialog-message-text"), [question]);
  assert.deepEqual(texts(), before);
  await confirm(question);
  await eventually(texts, ["new_word New_Word\r\nkept\r\n", "😀 NEW_WORD\n", "new_word caf\xe9\n"]);
  await eventually(code.lines, /NEW_WORD/);

  await eventually(focused, /^Replace\./);
  await keys("Control+z");
  await eventually(texts, before);
  await eventually(code.lines, /OLD_NAME/);
  await eventually(messages, /^Restored 4 matches in 3 files\./);
  assert.deepEqual([await field("Replace.").inputValue(), await code.tabs(), await dirtyTabs()], ["new_word", ["plain.txt"], []]);
});

scenario("an untitled document is found and replaced in", async () => {
  await code.command("File: New Untitled Text File");
  await code.page.locator(".monaco-editor.focused").waitFor();
  await type("quince=1 ");
  await replace("w", "(quince)=(\\d)", "$3", "Alt+r");
  await eventually(messages, /no group \$3/);
  await eventually(rows, /^Untitled-\d.*,1 quince=1$/);
  await retype("$2=\\u$1", "Replace.");
  await keys("Control+Alt+Enter");
  await eventually(code.lines, ["1=Quince"]);
});

scenario("a match stops at the selection's end, in counts, marks, steps and replacements", async () => {
  await start({ "swap/clipped.txt": "foo bar baz\nsecond\nthird\n" });
  await keys(...Array(4).fill("ArrowRight"), ...Array(3).fill("Shift+ArrowRight"));
  await open("f");
  await eventually(summary, "1 of 1");
  await keys("Alt+r", "Alt+l");
  await retype("foo");
  await eventually(summary, "No results");
  await retype(".+");
  await eventually(summary, "1 of 1");
  await eventually(code.cursor, "Ln 1, Col 8 (3 selected)");
  await keys("Alt+h");
  await type("[$0]");
  await keys("Control+Alt+Enter");
  await eventually(code.lines, ["foo [bar] baz", "second", "third", ""]);

  await leave();
  await keys("Control+Home", "Shift+ArrowDown", "Shift+ArrowDown");
  await find("r", "^");
  await eventually(summary, "1 of 2");
  await keys("Shift+Enter");
  await eventually(code.cursor, "Ln 2, Col 1");
  await keys("Alt+h");
  await type("# ");
  await keys("Control+Alt+Enter");
  await eventually(messages, /^Replaced 2 matches in 1 file, not yet saved\./);
  await expectSaved("swap/clipped.txt", "# foo [bar] baz\n# second\nthird\n");
});
