import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { clickInRow, keys, leave, open, page, rows, summary, type } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { root, show, start } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

const underlined = () => code.marks("border-bottom-width", "1px");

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

scenario("listed occurrences follow edits and the disk", async () => {
  write(root, { "live/live1.txt": "sumac sumacs sumac\n", "live/live3.txt": "sumac\n" });
  await start({ "live/live2.txt": "sumac too\n" });
  await open("o");
  const first = ["live1.txt one/live 2", "1 sumac sumacs sumac", "1 sumac sumacs sumac"];
  const last = ["live3.txt one/live 1", "1 sumac"];
  await eventually(rows, [...first, "live2.txt one/live 1", "1 sumac too", ...last]);
  assert.deepEqual(await page().locator(".row mark").allTextContents(), Array(4).fill("sumac"));
  await leave();
  for (const [letter, column] of [["j", 6], ["j", 19], ["k", 6]]) {
    await keys("Alt+q", letter);
    await eventually(code.cursor, `Ln 1, Col ${column} (5 selected)`);
  }
  await clickInRow("too", /^Dismiss/);
  await eventually(async () => (await rows()).length, 5);
  await show("live/live2.txt");
  await keys("Control+Home", "Enter", "ArrowUp");
  await type("sumac");
  write(root, { "live/live4.txt": "sumac on disk\n" });
  rmSync(join(root, "live/live3.txt"));
  await code.page.mouse.move(700, 400);
  await eventually(rows, [...first, "live2.txt one/live 1", "1 sumac", "live4.txt one/live 1", "1 sumac on disk"]);
  await code.command("findls: Copy All Results");
  await eventually(() => code.page.evaluate(() => navigator.clipboard.readText()),
    ["1.txt:1:1: sumac sumacs sumac", "1.txt:1:14: sumac sumacs sumac", "2.txt:1:1: sumac", "4.txt:1:1: sumac on disk"].map((line) => `one/live/live${line}`).join("\n"));
});

scenario("next result goes on from a file that has lost its matches", async () => {
  await code.open("fig2.txt:1:2");
  await open("o");
  await eventually(summary, "3 results in 3 files");
  await leave();
  for (const name of ["fig1.txt", "fig2.txt"]) {
    await keys("Alt+q", "j");
    await eventually(code.activeTab, name);
  }
  write(root, { "fig2.txt": "gone\n" });
  await eventually(summary, /in 2 files/);
  await keys("Alt+q", "j");
  await eventually(code.activeTab, "fig3.txt");
});
