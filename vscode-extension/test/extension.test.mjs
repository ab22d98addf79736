import assert from "node:assert/strict";
import { chmodSync, existsSync, readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { join } from "node:path";
import { code, scenario } from "./scenario.mjs";
import { eventually, write } from "./workbench.mjs";

const root = join(code.home, "one");
const read = (name, encoding = "utf8") => readFileSync(join(root, name), encoding);
const found = () => code.marks("outline-style", "dotted");
const underlined = () => code.marks("border-bottom-width", "1px");

scenario("find in a document, with toggles, steps and Escape", async () => {
  await code.open("cat.go:2:6");
  await code.chord("f", "3 of 7");
  assert.equal(await code.input.inputValue(), "cat");
  await eventually(found, 6);
  await code.press("Alt+c");
  await eventually(code.title, "2 of 6");
  await code.button("Match Whole Word");
  await eventually(code.title, "2 of 5");
  for (const title of ["1 of 3 in code", "1 of 1 in comments", "1 of 1 in strings"]) {
    await code.press("Alt+k");
    await eventually(code.title, title);
  }
  await eventually(code.cursor, "Ln 2, Col 17 (3 selected)");
  await code.press("Alt+k");
  await eventually(code.title, "2 of 5");
  await code.press("ArrowDown", "ArrowDown", "ArrowDown");
  await eventually(code.title, "5 of 5");
  await eventually(code.lines, /var last/);
  await code.press("F3", "ArrowUp");
  await code.press("Alt+w", "Alt+c", "Alt+r");
  await code.input.fill("c(at");
  await eventually(code.message, /missing closing \) at character 2/);
  await code.input.fill("^var [l]");
  await eventually(code.title, "1 of 1");
  await code.press("Alt+r");
  await eventually(code.title, "No results");
  await code.press("Escape");
  await eventually(code.cursor, "Ln 2, Col 6");
  await eventually(async () => (await code.lines())[0], "// Cat and cat");
  await eventually(found, 0);
});

scenario("find in a selection, select all, and go on afterwards", async () => {
  await code.open("cat.go:2:1");
  await code.press("Shift+ArrowDown", "Shift+ArrowDown");
  await code.chord("f", /in the selection/);
  await code.input.fill("cat");
  await eventually(code.title, "1 of 4 in the selection");
  await code.press("Alt+Enter");
  await eventually(code.cursor, /^4 selections/);
  await code.press("Control+End", "Alt+q", "p");
  await eventually(code.cursor, "Ln 204, Col 15 (3 selected)");
  await code.press("Alt+q", "n");
  await eventually(code.cursor, "Ln 1, Col 7 (3 selected)");
});

scenario("every step of a quick run counts", async () => {
  await code.open("cat.go:1:4");
  await code.chord("f", "1 of 7");
  await code.press(...Array(40).fill("ArrowDown"));
  await code.press("Enter");
  await eventually(code.title, undefined);
  await eventually(code.cursor, "Ln 3, Col 17 (3 selected)");
});

scenario("a million matches", async () => {
  await code.open("million.txt");
  assert.ok((await code.rulerCover()) < 0.1);
  await code.chord("f", "1 of 1,000,000");
  await code.press("ArrowUp");
  await eventually(code.title, "1,000,000 of 1,000,000");
  await eventually(async () => (await found()) > 50, true);
  await eventually(async () => (await code.rulerCover()) > 0.9, true);
  await code.press("Enter");
  await eventually(code.cursor, "Ln 200000, Col 15 (2 selected)");
});

scenario("find in the workspace: order, each folder's settings, preview, globs and history", async () => {
  await code.open("start.txt");
  await code.chord("w", /results in/);
  await code.input.fill("needle");
  await eventually(code.items, [
    "1 zebra needle $(error) [x](command:y)notes.md:1 one", "2 // a needleb.go:3 one/src", "3 var needle = 1b.go:4 one/src", "4 needle даd.txt:1 two/hidden",
  ]);
  assert.equal(await code.title(), "4 results in 3 files");
  await code.press("ArrowDown");
  await eventually(code.lines, /package b/);
  await code.press("Escape");
  await eventually(code.tabs, ["start.txt"]);

  await code.chord("w", /results in/);
  await code.input.fill("needle");
  await code.press("Alt+i");
  await eventually(code.title, "Files to include");
  await code.input.fill("*.{go,md}, *.c");
  await code.press("Enter");
  await eventually(code.title, "3 results in 2 files · *.{go,md}, *.c");
  await code.press("Alt+x");
  await eventually(code.title, "Files to exclude");
  await code.input.fill("*.md");
  await code.press("Enter");
  await eventually(code.title, /^2 results in 1 file /);
  for (const key of ["Alt+i", "Alt+x"]) {
    await code.press(key);
    await eventually(code.title, /^Files to/);
    await code.input.fill("");
    await code.press("Enter");
    await eventually(code.title, /results in/);
  }
  await eventually(code.title, "4 results in 3 files");
  await code.press("ArrowDown", "ArrowDown", "Enter");
  await eventually(code.cursor, "Ln 4, Col 11 (6 selected)");

  await code.chord("w", /results in/);
  await code.input.fill("");
  await eventually(async () => (await code.items())[0], "needle");
  await code.press("Alt+r");
  await code.input.fill("[a");
  await eventually(code.items, /missing closing \] at character 1/);
  await code.press("Alt+r", "Alt+ArrowUp");
  await eventually(code.title, "4 results in 3 files");
});

scenario("a click into the preview stays there", async () => {
  await code.open("start.txt");
  await code.chord("w", /results in/);
  await code.input.fill("var last");
  await eventually(code.lines, /var last/);
  await code.page.locator(".view-line", { hasText: "last" }).click();
  await eventually(code.title, undefined);
  await code.catchUp();
  await eventually(code.activeTab, "cat.go");
  await eventually(code.cursor, "Ln 204, Col 15");
});

scenario("find in a folder from the Explorer", async () => {
  await code.command("View: Show Explorer");
  await code.page.getByRole("treeitem", { name: "src", exact: true }).click({ button: "right" });
  await code.page.getByRole("menuitem", { name: "Find in Folder with findls" }).click({ delay: 200 });
  await eventually(code.title, "Find under src");
  await code.input.fill("needle");
  await eventually(code.title, "2 results in 1 file under src");
});

scenario("occurrences light up, are counted, and give badges", async () => {
  await code.open("words2.txt");
  await code.command("View: Split Editor Right");
  await code.open("words1.txt:1:2");
  const count = () => code.texts('[id="findls.findls.findls.occurrences"]');
  await eventually(underlined, 3);
  await eventually(count, ["4 in 3 files"]);
  await code.configure({ "findls.occurrenceBadges": true });
  await code.page.locator('.explorer-folders-view [aria-label*="words1.txt"][aria-label*="2 occurrences"]').first().waitFor();
  await code.configure({ "findls.highlightOccurrences": false });
  await eventually(underlined, 0);
  await eventually(count, []);
  await code.configure({});
  await eventually(underlined, 3);
});

scenario("a language keeps its own highlights", async () => {
  await code.open("styles.css:1:3");
  await eventually(underlined, 3);
  await eventually(async () => { // CSS knows that the word in the comment is no selector, once its server is up
    const highlights = code.page.locator(".wordHighlightStrong, .wordHighlight, .wordHighlightText");
    await code.press("Control+End");
    await highlights.first().waitFor({ state: "detached" });
    await code.press("Control+Home", "ArrowRight", "ArrowRight");
    await highlights.first().waitFor();
    return highlights.count();
  }, 2);
});

scenario("the results view follows edits and the disk", async () => {
  await code.open("words2.txt:1:4");
  await code.press("Alt+q", "o");
  const files = ["words1.txt2 · one", "pear pears pear1", "pear pears pear1", "words2.txt1 · one", "a pear1", "words3.txt1 · one", "pear1"];
  await eventually(code.results, files);
  assert.deepEqual(await code.texts(".sidebar .monaco-list-row .highlight"), ["pear", "pear", "pear", "pear"]);
  await code.press("Alt+q", "j");
  await eventually(code.cursor, "Ln 1, Col 5 (4 selected)");
  await code.press("Alt+q", "j");
  await eventually(code.cursor, "Ln 1, Col 16 (4 selected)");
  await code.press("Alt+q", "k");
  await eventually(code.cursor, "Ln 1, Col 5 (4 selected)");

  const row = code.page.locator(".sidebar .monaco-list-row", { hasText: "a pear" });
  await row.hover();
  await row.getByRole("button", { name: /^Dismiss/ }).click();
  await eventually(code.results, files.toSpliced(3, 2));
  await code.open("words2.txt:1:1");
  await code.page.keyboard.type("pear\n");
  write(root, { "words4.txt": "pear on disk\n" });
  rmSync(join(root, "words3.txt"));
  await eventually(code.results, [...files.slice(0, 3), "words2.txt1 · one", "pear1", "words4.txt1 · one", "pear on disk1"]);
  await code.command("findls: Copy All Results");
  await eventually(() => code.page.evaluate(() => navigator.clipboard.readText()),
    ["words1.txt:1:1: pear pears pear", "words1.txt:1:12: pear pears pear", "words2.txt:1:1: pear", "words4.txt:1:1: pear on disk"].map((line) => `one/${line}`).join("\n"));
  await code.command("File: Revert File");
});

scenario("next result goes on from a file that has lost its matches", async () => {
  await code.open("fig2.txt:1:2");
  await code.press("Alt+q", "o");
  await eventually(() => code.texts(".sidebar .pane-body .message"), ["3 results in 3 files for “fig”."]);
  for (const name of ["fig1.txt", "fig2.txt"]) {
    await code.press("Alt+q", "j");
    await eventually(code.activeTab, name);
  }
  write(root, { "fig2.txt": "gone\n" });
  await eventually(() => code.texts(".sidebar .pane-body .message"), ["2 results in 2 files for “fig”."]);
  await code.press("Alt+q", "j");
  await eventually(code.activeTab, "fig3.txt");
});

scenario("the results view shows truncation and notices", async () => {
  await code.chord("w", "Find");
  await code.input.fill("ab");
  await eventually(code.title, "The first 100 results");
  await code.press("Alt+Enter");
  await eventually(() => code.texts(".sidebar .pane-body .message"), /There are more: the search stopped at 20,000/);
  await code.configure({ "findls.maxFileSize": 100_000 });
  await eventually(code.results, /million.txt was skipped: larger than the maxFileSize setting/);
  await code.configure({});
  await code.command("findls: Clear Results");
  await eventually(code.results, []);
});

async function applyPreview() {
  await code.page.locator(".bulk-edit-panel .monaco-list-row").first().waitFor();
  await code.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
}

scenario("replace across the workspace: previewed, checked, and undone in one step", async () => {
  await code.open("plain.txt");
  await code.chord("r", "Replace in");
  await code.press("ArrowDown", "Enter");
  await eventually(code.message, /^Text to find/);
  await code.input.fill("old_name");
  await eventually(code.title, "Replace: 4 results in 3 files");
  await code.press("Enter");
  await eventually(code.title, "Replace “old_name” with");
  await code.input.fill("new_word");
  await code.press("Alt+p", "Enter");
  await eventually(code.notifications, /Left alone: one\/swap\/legacy.txt is not in the editor's encoding/);
  assert.equal(read("swap/plain.txt"), "😀 OLD_NAME\n");
  await code.command("Notifications: Clear All Notifications");
  await applyPreview();
  await eventually(() => [read("swap/crlf.txt"), read("swap/plain.txt"), read("swap/legacy.txt", "latin1")],
    ["new_word New_Word\r\nkept\r\n", "😀 NEW_WORD\n", "old_name caf\xe9\n"]);

  await code.open("plain.txt");
  await code.press("Control+z");
  await eventually(code.lines, /OLD_NAME/);
  await eventually(async () => (await code.tabs(".tab.dirty")).sort(), ["crlf.txt", "plain.txt"]); // only files with a tab are saved
  await code.command("File: Save All Files");
  await eventually(() => [read("swap/crlf.txt"), read("swap/plain.txt")], ["old_name Old_Name\r\nkept\r\n", "😀 OLD_NAME\n"]);
});

scenario("an untitled document is found and replaced in", async () => {
  await code.command("File: New Untitled Text File");
  await code.page.locator(".monaco-editor.focused").waitFor();
  await code.page.keyboard.type("quince=1");
  await code.chord("w", /result/);
  await code.input.fill("quince");
  await eventually(code.items, /quince=1.*Untitled-\d:1/);
  await code.press("Escape");
  await code.chord("f", /of|No/);
  await code.press("Alt+r");
  await code.input.fill("(\\w+)=(\\d)");
  await eventually(code.title, "1 of 1");
  await code.press("Alt+h");
  await eventually(code.title, /with$/);
  await code.input.fill("$3");
  await code.press("Enter");
  await eventually(code.message, /no group \$3/);
  await code.input.fill("$2=\\u$1");
  await code.press("Enter");
  await applyPreview();
  await eventually(code.lines, ["1=Quince"]);
  await code.chord("f", /of|No/);
  await code.press("Alt+r", "Escape");
  await code.command("View: Revert and Close Editor");
});

async function replaceWith(text) {
  await eventually(code.title, /with$/);
  await code.input.fill(text);
  await code.press("Enter");
}

/** Puts back lines.txt, and turns the regex toggle off again. */
async function resetLines() {
  write(root, { "lines.txt": "foo bar baz\nsecond\nthird\n" });
  await code.open("lines.txt:1:1");
  await code.command("File: Revert File");
  await eventually(code.lines, ["foo bar baz", "second", "third", ""]);
  await code.chord("f", /./);
  await code.press("Alt+r", "Escape");
}

scenario("a match stops at the selection's end, in counts, marks, steps and replacements", async () => {
  await code.open("lines.txt:1:5");
  await code.press("Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight");
  await code.chord("f", "1 of 1");
  await code.press("Alt+r", "Alt+l");
  await code.input.fill("foo");
  await eventually(code.title, "No results in the selection");
  await code.input.fill(".+");
  await eventually(code.title, "1 of 1 in the selection");
  await eventually(found, 1);
  await code.press("ArrowDown");
  await eventually(code.cursor, "Ln 1, Col 8 (3 selected)");
  await code.press("Alt+h");
  await replaceWith("[$0]");
  await applyPreview();
  await eventually(code.lines, ["foo [bar] baz", "second", "third", ""]);

  await code.open("lines.txt:1:1");
  await code.press("Shift+ArrowDown", "Shift+ArrowDown");
  await code.chord("f", /in the selection/);
  await code.input.fill("^");
  await eventually(code.title, "1 of 2 in the selection");
  await code.press("ArrowUp");
  await eventually(code.cursor, "Ln 2, Col 1");
  await code.press("Escape");
  await eventually(code.cursor, /^Ln 3, Col 1 \(\d+ selected/);
  await code.chord("r", "Replace in");
  await code.press("Enter");
  await eventually(code.message, /^Text to find/);
  await code.input.fill("^");
  await eventually(code.title, "Replace: 2 results in 1 file");
  await code.press("Enter");
  await replaceWith("# ");
  await applyPreview();
  await eventually(code.lines, ["# foo [bar] baz", "# second", "third", ""]);
  await resetLines();
});

scenario("a selection's matches are marked past the view's edge, and far down", async () => {
  await code.open("million.txt:1:1");
  await code.press("Control+Shift+End", "Shift+ArrowUp");
  await code.chord("f", /in the selection/);
  await code.press("Alt+r");
  await code.input.fill("ab");
  await eventually(code.title, "1 of 999,995 in the selection");
  await code.press("ArrowUp");
  await eventually(code.title, "999,995 of 999,995 in the selection");
  await eventually(async () => (await found()) > 50, true);
  await code.input.fill("none");
  await eventually(found, 0);
  await code.input.fill("(.+\\n)+");
  await eventually(code.title, "1 of 1 in the selection");
  await eventually(async () => (await found()) > 5, true); // one piece for each line
  await code.press("Alt+r", "Escape");
});

scenario("hints show wherever a pattern, a glob or a replacement is typed", async () => {
  const wordEdge = /\\<.*\\b/;
  await code.open("lines.txt:1:1");
  await code.chord("f", "1 of 1");
  await code.press("Alt+r");
  await code.input.fill("\\<foo\\>");
  await eventually(code.message, wordEdge);
  await code.input.fill("foo");
  await eventually(code.message, /^Up and Down/);
  await code.press("Escape");

  await code.chord("w", /result/);
  await code.input.fill("\\<foo\\>");
  await eventually(code.message, wordEdge);
  await code.press("Alt+Enter");
  await eventually(() => code.texts(".sidebar .pane-body .message"), wordEdge);
  await code.command("findls: Clear Results");

  await code.open("lines.txt:1:1");
  await code.chord("w", /result/);
  const markup = "$(error)[x](command:y)";
  for (const glob of [markup, ""]) {
    await code.press("Alt+i");
    await eventually(code.title, "Files to include");
    await code.input.fill(glob);
    await code.press("Enter");
    await eventually(code.title, /result/);
    await eventually(async () => ((await code.message()) ?? "").includes(markup), glob !== "");
  }
  await code.press("Escape");

  await code.open("lines.txt:1:1");
  await code.chord("r", "Replace in");
  await code.press("Enter");
  await eventually(code.message, /^Text to find/);
  await code.input.fill("\\<foo\\>");
  await eventually(code.message, wordEdge);
  await code.input.fill("(f)oo");
  await eventually(code.title, "Replace: 1 result in 1 file");
  await code.press("Enter");
  await replaceWith("\\1");
  await eventually(code.notifications, /^(?!Left alone).*\$1/m);
  assert.equal((await code.lines())[0], "foo bar baz");
  await code.command("Notifications: Clear All Notifications");
  await code.page.locator(".bulk-edit-panel").getByRole("button", { name: "Discard" }).click();
  await resetLines();
});

scenario("it says why a file is not searched", async () => {
  await code.open("start.txt");
  await code.command("View: Show Explorer");
  await code.page.getByRole("treeitem", { name: /^ignored.log/ }).click();
  await eventually(code.lines, /needle/);
  await code.page.locator('[id="findls.findls.findls.status"]').click();
  await eventually(code.title, "findls");
  await code.press("ArrowDown", "Enter");
  await eventually(code.notifications, /otherwise not searched: ignored by .*\.gitignore:1: \*\.log/);
});

scenario("no default key is one of VS Code's own", async () => {
  const { keybindings } = JSON.parse(readFileSync("package.json", "utf8")).contributes;
  await code.command("Preferences: Open Default Keyboard Shortcuts (JSON)");
  await eventually(code.lines, /Override key bindings/);
  // This is also a document of a scheme that the server is not told of by default.
  await code.chord("f", /./);
  await code.input.fill('"key": "alt+q');
  const outsideInputs = keybindings.filter(({ when }) => !/findls\.inputOpen|findls\.results/.test(when));
  assert.ok(outsideInputs.every(({ key }) => key.startsWith("alt+q ")));
  await eventually(code.title, `1 of ${outsideInputs.length}`);
});

/** The ids of the servers that this test's VS Code has started. */
function servers() {
  return readdirSync("/proc").filter((pid) => {
    try {
      return readlinkSync(`/proc/${pid}/exe`).startsWith(join(code.home, "extensions"));
    } catch {
      return false;
    }
  }).map(Number);
}

scenario("a killed server comes back, with the unsaved text", async () => {
  await code.open("start.txt");
  await code.page.keyboard.type("unsaved ");
  await code.chord("w", /./);
  await code.input.fill("unsaved");
  await eventually(code.title, "1 result in 1 file");
  const [killed] = servers();
  await code.input.fill("a");
  process.kill(killed, "SIGKILL");
  await code.input.fill("unsaved cat");
  await eventually(code.items, /^1 unsaved cat/);
  assert.notDeepEqual(servers(), [killed]);
  await code.press("Escape");
  await code.command("File: Revert File");

  const [old] = servers();
  await code.command("findls: Restart Server");
  await eventually(() => servers().length === 1 && servers()[0] !== old, true);
});

const machine = (settings) => code.configure(settings, "Preferences: Open Remote Settings (JSON)");

scenario("a document that the server has lost track of is sent again", async () => {
  const [old] = servers();
  const proxy = join(code.home, "proxy.cjs");
  write(code.home, {
    "proxy.cjs": `#!${process.execPath}
      const server = require("node:child_process").spawn(${JSON.stringify(readlinkSync(`/proc/${old}/exe`))}, ["serve"], { stdio: ["pipe", 1, 2] });
      const reversed = (text) => text.replace(/"start":{"line":0(?=[^[]*"text":"#")/, () => {
        require("node:fs").writeFileSync(__dirname + "/reversed", "");
        return '"start":{"line":1';
      });
      process.stdin.setEncoding("latin1").on("data", (text) => server.stdin.write(reversed(text), "latin1")).on("end", () => server.stdin.end());`,
  });
  chmodSync(proxy, 0o755);
  await machine({ "findls.serverPath": proxy });
  await eventually(() => servers().length === 1 && servers()[0] !== old, true);
  await code.open("start.txt:1:1");
  await code.chord("f", "1 of 1");
  await code.press("Escape");
  await eventually(code.cursor, "Ln 1, Col 1");
  await code.page.keyboard.type("#");
  await code.chord("w", /./);
  await code.input.fill("#cat");
  await eventually(code.items, /^1 #cat/);
  assert.ok(existsSync(join(code.home, "reversed")));
  await code.press("Escape");
  await code.command("File: Revert File");
  await machine({});
});

scenario("a server that cannot clip is not asked to, and edits no line after the selection", async () => {
  const [old] = servers();
  const proxy = join(code.home, "unclipped.cjs");
  write(code.home, {
    "unclipped.cjs": `#!${process.execPath}
      const server = require("node:child_process").spawn(${JSON.stringify(readlinkSync(`/proc/${old}/exe`))}, ["serve"], { stdio: [0, "pipe", 2] });
      server.stdout.setEncoding("latin1").on("data", (text) => process.stdout.write(text.replace('"clip"', '"none"'), "latin1"));`,
  });
  chmodSync(proxy, 0o755);
  await machine({ "findls.serverPath": proxy });
  await eventually(() => servers().length === 1 && servers()[0] !== old, true);
  await code.open("lines.txt:1:1");
  await code.press("Shift+ArrowDown", "Shift+ArrowDown");
  await code.chord("f", /in the selection/);
  await code.press("Alt+r");
  await code.input.fill("^");
  await eventually(code.title, "1 of 3 in the selection");
  await code.press("Alt+h");
  await replaceWith("# ");
  await applyPreview();
  await eventually(code.lines, ["# foo bar baz", "# second", "third", ""]);
  await resetLines();
  await machine({});
});

scenario("a missing or broken server gets a message that says what to do", async () => {
  await machine({ "findls.serverPath": "/no/such/findls" });
  await eventually(code.notifications, /There is no findls program at \/no\/such\/findls. Correct findls.serverPath/);
  await machine({ "findls.serverPath": "/bin/false" });
  await eventually(code.notifications, /did not start as a findls server/);
  await machine({});
  await code.chord("w", /./);
  await code.input.fill("zebra");
  await eventually(code.title, "1 result in 1 file");
});
