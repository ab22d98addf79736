import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { field, find, focused, isBusy, keys, leave, messages, open, paste, pattern, retype, summary, type } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, found, goTo, read, reload, save, show, start, takesOverKeys, whileBusy } from "./tools.mjs";
import { code, eventually } from "./workbench.mjs";

scenario("find in a file, with toggles, steps and Escape", async () => {
  await code.open("cat.go:2:6");
  await open("f");
  await eventually(summary, "3 of 7");
  assert.equal(await pattern(), "cat");
  await eventually(found, 6);
  await keys("Alt+c");
  await eventually(summary, "2 of 6");
  await field("Match Whole Word").click();
  await eventually(summary, "2 of 5");
  for (const wanted of ["1 of 3", "1 of 1", "1 of 1"]) { // code, comments, strings
    await keys("Alt+k");
    await eventually(summary, wanted);
  }
  await eventually(code.cursor, "Ln 2, Col 17 (3 selected)");
  await keys("Enter", "Alt+k");
  await eventually(summary, "3 of 5");
  await keys("Enter", "F3");
  await eventually(summary, "5 of 5");
  await eventually(code.lines, /var last/);
  await keys("Alt+w", "Alt+c", "Alt+r");
  await retype("c(at");
  await eventually(messages, /missing closing \) at character 2/);
  await retype("^var [l]");
  await eventually(summary, "1 of 1");
  await eventually(code.cursor, "Ln 204, Col 6 (5 selected)");
  await keys("Alt+r");
  await eventually(summary, "No results");
  await keys("Alt+r");
  await eventually(summary, "1 of 1");
  await leave();
  await eventually(found, 0);
});

scenario("Enter, Enter and Shift+Enter keep the focus in the input, and change no file", async () => {
  await start({ "file/steps.txt": "top\nelm\nelm\nelm\n" });
  await find("f", "elm");
  await keys("Enter", "Enter");
  await eventually(summary, "3 of 3");
  await keys("Shift+Enter");
  await eventually(summary, "2 of 3");
  await eventually(code.cursor, "Ln 3, Col 4 (3 selected)");
  assert.match(await focused(), /^Find\./);
  assert.deepEqual([await pattern(), await dirtyTabs(), read("file/steps.txt")], ["elm", [], "top\nelm\nelm\nelm\n"]);
});

scenario("keys right after the shortcut never land in a document", async () => {
  await start({ "file/safe.txt": "untouched\n" });
  for (const letter of ["f", "w", "r", "o"]) {
    await code.press("Alt+q", letter);
    await type("touch");
    await keys("Enter");
    await eventually(focused, /^(Find|Replace)\./);
    await leave();
    assert.deepEqual([letter, await code.lines(), await dirtyTabs()], [letter, ["untouched", ""], []]);
    await code.press("Control+Home");
  }
  assert.equal(read("file/safe.txt"), "untouched\n");
});

scenario("nor do they when the panel has yet to load", async () => {
  await start({ "file/first.txt": "untouched\n" });
  await code.command("View: Show Explorer");
  await reload();
  await code.open("first.txt:1:1");
  assert.equal(await code.page.locator("iframe.webview").count(), 0);
  await code.press("Alt+q", "f");
  await code.page.locator(".quick-input-box input").waitFor(); // it takes the keys while the page loads
  await type("a long pattern");
  await eventually(focused, /^Find\./);
  await eventually(pattern, "a long pattern");
  await leave();
  await code.page.locator(".explorer-folders-view").waitFor();
  assert.deepEqual([await code.lines(), await dirtyTabs()], [["untouched", ""], []]);
});

scenario("a late Escape does not take the focus from the next input", async () => {
  await start({ "file/late.txt": "top\nfir\n" });
  await find("f", "fir");
  await eventually(code.cursor, "Ln 2, Col 4 (3 selected)");
  for (const before of [[], ["Enter"]]) { // Escape goes straight to VS Code, or waits for the step
    await open("f");
    await eventually(isBusy, false);
    await whileBusy(async () => {
      await keys(...before, "Escape", "F1");
      await code.input.waitFor();
    });
    await type("typed at length");
    assert.deepEqual([await code.input.inputValue(), await dirtyTabs()], [">typed at length", []]);
    await keys("Escape", "Control+1");
  }
});

scenario("Escape needs no word from the extension", async () => {
  await start({ "file/quick.txt": "top\nfir\n" });
  await find("f", "fir");
  await eventually(code.cursor, "Ln 2, Col 4 (3 selected)");
  await eventually(isBusy, false);
  await whileBusy(leave);
});

scenario("the selection is still the user's after a toggle, and in another tab", async () => {
  await start({ "file/chosen.txt": "ivy\nivy\nivy\n", "file/other.txt": "ivy ivy ivy\n" });
  await keys("Shift+ArrowDown", "Shift+ArrowDown");
  await find("f", "ivy");
  await eventually(summary, "1 of 2");
  await keys("Alt+l");
  await eventually(summary, "1 of 3");
  await keys("Alt+l");
  await eventually(summary, "1 of 2");
  await code.command("View: Keep Editor");
  await show("file/other.txt");
  await field("Find.").click();
  await keys("Alt+Enter");
  await eventually(code.cursor, /^2 selections/);
  assert.equal(await code.activeTab(), "chosen.txt");
});

scenario("find, click into the editor, fix, and go on with F4", async () => {
  await start({ "file/fix.txt": "top\nteh one\nteh two\nteh three\n" });
  await find("f", "teh");
  await eventually(summary, "1 of 3");
  await goTo("one");
  await keys("Home", "Delete", "Delete", "Delete");
  await type("the");
  await keys("F4");
  await eventually(code.cursor, "Ln 3, Col 4 (3 selected)");
  await eventually(summary, "1 of 2");
  await type("the");
  await save();
  assert.equal(read("file/fix.txt"), "top\nthe one\nthe two\nteh three\n");
});

scenario("what is typed right after Ctrl+A replaces the pattern, whole", async () => {
  await code.open("cat.go:2:1");
  await find("f", "old");
  await code.page.keyboard.press("Control+a");
  await code.page.keyboard.type("concat");
  await eventually(pattern, "concat");
  await eventually(summary, "1 of 1");
});

scenario("a pasted pattern keeps its lines", async () => {
  await start({ "file/pasted.txt": "oak ash\r\noak\r\nash\r\n" });
  await open("f");
  await paste("oak\nash");
  await eventually(pattern, "oak\nash");
  await eventually(summary, "1 of 1");
  await eventually(code.cursor, /^Ln 3, Col 4 \(\d selected/);
});

scenario("find in a selection, select all, and go on afterwards", async () => {
  await code.open("cat.go:2:1");
  await keys("Shift+ArrowDown", "Shift+ArrowDown");
  await find("f", "cat");
  await eventually(summary, "1 of 4");
  await keys("Alt+Enter");
  await eventually(code.cursor, /^4 selections/);
  await code.page.locator(".monaco-editor.focused").waitFor();
  await code.command("View: Show Explorer"); // with the panel in sight, steps stay in the selection
  await keys("Control+1", "Control+End", "Alt+q", "p");
  await eventually(code.cursor, "Ln 204, Col 15 (3 selected)");
  await keys("Alt+q", "n");
  await eventually(code.cursor, "Ln 1, Col 7 (3 selected)");
});

scenario("every step of a quick run counts", async () => {
  await code.open("cat.go:1:4");
  await open("f");
  await eventually(summary, "1 of 7");
  await code.press(...Array(40).fill("Enter"));
  await eventually(summary, "6 of 7");
  await leave();
  await eventually(code.cursor, "Ln 3, Col 17 (3 selected)");
});

scenario("a million matches", async () => {
  await code.open("million.txt:1:1");
  assert.ok((await code.rulerCover()) < 0.1);
  await open("f");
  await eventually(summary, "1 of 1,000,000");
  await keys("Shift+Enter");
  await eventually(summary, "1,000,000 of 1,000,000");
  await eventually(async () => (await found()) > 50, true);
  await eventually(async () => (await code.rulerCover()) > 0.9, true);
  await eventually(code.cursor, "Ln 200000, Col 15 (2 selected)");
});

scenario("a selection's matches are marked past the view's edge, and far down", async () => {
  await code.open("million.txt:1:1");
  await keys("Control+Shift+End", "Shift+ArrowUp");
  await find("f", "ab", "Alt+r");
  await eventually(summary, "1 of 999,995");
  await keys("Shift+Enter");
  await eventually(summary, "999,995 of 999,995");
  await eventually(async () => (await found()) > 50, true);
  await retype("none");
  await eventually(found, 0);
  await paste("(.+\\n)+");
  await eventually(summary, "1 of 1");
  await eventually(async () => (await found()) > 5, true); // one piece for each line
});

scenario("Ctrl+F is taken over, and given back", async () => {
  const builtIn = code.page.locator(".find-widget.visible");
  await code.open("cat.go:2:6");
  await code.command("findls: Take Over the Search Keys");
  await eventually(code.items, /Take over Ctrl\+F too.*can be lost/);
  await code.press("Enter");
  try {
    await eventually(takesOverKeys, true);
    await code.catchUp();
    await keys("Control+1", "Control+f");
    await eventually(focused, /^Find\./);
    await eventually(summary, "3 of 7");
    await keys("Control+h");
    await eventually(focused, /^Replace\./);
    await keys("Control+f");
    await eventually(focused, /^Find\./);
    await code.catchUp();
    assert.equal(await builtIn.count(), 0);
    await field("Find.").click();
    await leave();
  } finally {
    await code.command("findls: Give Back the Search Keys");
  }
  await eventually(takesOverKeys, false);
  await code.catchUp();
  await keys("Control+1", "Control+f");
  await builtIn.waitFor();
});

scenario("no default key is one of VS Code's own", async () => {
  const { keybindings } = JSON.parse(readFileSync("package.json", "utf8")).contributes;
  const always = keybindings.filter(({ when }) => !/^view ==|findls\.panel(Visible|Focused)|config\.findls\.takeOverKeys/.test(when));
  assert.ok(always.every(({ key }) => key.startsWith("alt+q ")));
  await code.command("Preferences: Open Default Keyboard Shortcuts (JSON)");
  await eventually(code.lines, /Override key bindings/);
  // This is also a document of a scheme that the server is not told of by default.
  await find("f", '"key": "alt+q');
  await eventually(summary, `1 of ${always.length}`);
});
