// What the mouse and the keyboard do in the panel's form.
import assert from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { confirm, field, find, focused, isBusy, keys, leave, open, page, pattern, replace, summary, type, unfold } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { dirtyTabs, goTo, read, root, start } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

const isOn = async (label) => (await field(label).getAttribute("aria-pressed")) === "true";

scenario("one click from the editor puts the caret in a field, where the pointer is", async () => {
  await start({ "input/click.txt": "top\nacacia\n" });
  await find("w", "cacia");
  await unfold("Replace");
  await unfold("Search Details");
  for (const label of ["Replace.", "Files to include", "Files to exclude"]) {
    await goTo("top");
    await field(label).click({ delay: 80 });
    await type("abc");
    await eventually(() => field(label).inputValue(), "abc");
  }
  await goTo("top");
  await field("Find.").click({ position: { x: 3, y: 10 }, delay: 80 });
  await type("a");
  await eventually(pattern, "acacia");
  assert.deepEqual(await dirtyTabs(), []);
});

scenario("the keyboard is the panel's again after its dialog, confirmed or cancelled", async () => {
  write(root, { "input/one.txt": "aspen\n", "input/two.txt": "aspen\n" });
  await code.open("start.txt");
  await replace("w", "aspen", "poplar");
  await keys("Control+Alt+Enter");
  await eventually(() => code.texts(".dialog-message-text"), /^Replace 2/);
  await keys("Escape");
  await eventually(focused, /^Replace\./);
  await keys("End");
  await type("s");
  await keys("Control+Alt+Enter");
  await confirm("Replace 2 matches in 2 files with “poplars”?");
  await eventually(() => read("input/two.txt"), "poplars\n");
  await eventually(focused, /^Replace\./);
  await type("!");
  await eventually(() => field("Replace.").inputValue(), "poplars!");
  await leave();
});

scenario("keys that come before the extension has heard of the shortcut go to the right form", async () => {
  await start({ "input/early.txt": "top\nname\n" });
  await find("w", "needle");
  await leave();
  await code.press("Alt+q", "f");
  await eventually(focused, /^Find\./);
  await code.page.keyboard.type("name");
  await eventually(summary, "1 of 1");
  assert.equal(await pattern(), "name");
  await leave();
  await eventually(pattern, "needle");
});

scenario("a toggle keeps the focus if Alt is released first, and goes by the layout's letter", async () => {
  await find("w", "needle");
  const { keyboard } = code.page;
  await keyboard.down("Alt");
  await keyboard.down("c");
  await keyboard.up("Alt");
  await keyboard.up("c");
  await eventually(() => isOn("Match Case"), true);
  await pause(200); // nothing is to happen, and that has no event
  await type("s");
  assert.equal(await pattern(), "needles");

  const session = await code.page.context().newCDPSession(code.page);
  for (const type of ["rawKeyDown", "keyUp"]) { // AZERTY has W where QWERTY has Z
    await session.send("Input.dispatchKeyEvent", { type, modifiers: 1, key: "w", code: "KeyZ", windowsVirtualKeyCode: 87 });
  }
  await session.detach();
  await eventually(() => isOn("Match Whole Word"), true);
});

scenario("at rest the form is one field and three toggles, and an option that is on stays in sight", async () => {
  await open("w");
  await eventually(isBusy, false);
  const controls = () => page().locator(".form :is(input, textarea, select, button) >> visible=true").evaluateAll((all) => all.map((each) => each.ariaLabel.replace(/[.(].*/, "").trim()));
  assert.deepEqual(await controls(), ["Toggle Replace", "Find", "Match Case", "Match Whole Word", "Use Regular Expression", "Toggle Search Details"]);
  await keys("Alt+y", "Alt+k");
  await eventually(() => page().locator(".chip").allInnerTexts(), ["Only code", "Allow typos"]);
});
