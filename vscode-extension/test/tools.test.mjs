import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { scenario } from "./scenario.mjs";
import { goTo, lenses, notebook, read, reload, root, screenshot, show, start, status } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

const pins = async () => (await code.texts('[id^="findls.findls.findls.pin."]')).sort();
const lit = () => code.marks("outline-style", "solid");
const badges = () => code.page.locator('.explorer-folders-view .monaco-icon-label[aria-label*="occurrence"]').count();

scenario("matching lines follow a file as it grows, and lead back to it", async () => {
  await start({ "server.txt": `ERROR $(error) first\n${"fine\n".repeat(9)}an ERROR\n` });
  await code.command("findls: Show Matching Lines");
  await eventually(code.lines, ["1: ERROR $(error) first", "11: an ERROR", ""]);
  appendFileSync(join(root, "server.txt"), `fine\nERROR again\nERROR ${"x".repeat(20_000)}\n`);
  await eventually(code.lines, /13: ERROR again,14: ERROR x/);
  await eventually(lenses, /shown in part.*4 matching lines/);
  await eventually(() => code.marks("outline-style", "dotted"), 4);
  await screenshot("matching-lines");
  await goTo("again");
  await code.press("F12");
  await eventually(code.activeTab, "server.txt");
  await eventually(code.cursor, "Ln 13, Col 12");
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
  await eventually(() => JSON.parse(read("books/[a].ipynb")).cells[0].source, ["guava = 10"]);
});

scenario("the walkthrough takes over the keys and gives them back", async () => {
  const setting = () => JSON.parse(read("../data/User/settings.json"))["findls.takeOverKeys"];
  await code.command("Welcome: Open Walkthrough...");
  await code.input.fill("findls");
  await eventually(code.items, /Get Started with findls/);
  await code.press("Enter");
  await code.page.getByText("Take over the search keys").click();
  await code.page.getByText("Take Over the Keys").click();
  await eventually(setting, true);
  await screenshot("walkthrough");
  await code.page.getByText("Give them back at any time").click();
  await code.page.getByText("Give Back the Keys").click();
  await eventually(setting, undefined);
  // The page takes the focus when it ticks off a step, which would close the clean-up's palette.
  await code.page.locator(".tab.active").click({ button: "middle" });
  await eventually(code.tabs, []);
});
