// Runs tests in turn in one VS Code, each from a reset panel, the Explorer, and nothing open.
import { Buffer } from "node:buffer";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { reset } from "./panel.mjs";
import { code, eventually, write } from "./workbench.mjs";

const files = {
  "both.code-workspace": JSON.stringify({ folders: [{ path: "one" }, { path: "two" }], settings: { "findls.serverPath": "/chosen/by/the/workspace" } }),
  "one/.gitignore": "*.log\n",
  "one/cat.go": `// Cat and cat\nvar cat = "😀 cat"\nvar concat = cat\n${"\n".repeat(200)}var last = cat\n`,
  "one/million.txt": "ab ab ab ab ab\n".repeat(200_000),
  "one/ignored.log": "needle\n",
  "one/src/b.go": "package b\n\n// a needle\nvar needle = 1\n",
  "one/notes.md": "zebra needle $(error) [x](command:y)\n",
  "one/hidden/c.txt": "needle\n",
  "one/.vscode/settings.json": JSON.stringify({ "search.exclude": { hidden: true } }),
  "two/hidden/d.txt": Buffer.from("needle \xe4\xe0\n", "latin1"),
  "two/.vscode/settings.json": JSON.stringify({ "files.encoding": "windows1251" }),
  "one/words1.txt": "pear pears pear\n",
  "one/words2.txt": "a pear\n",
  "one/start.txt": "cat\n",
  "one/words3.txt": "pear\n",
  "one/fig1.txt": "fig\n",
  "one/fig2.txt": "fig\n",
  "one/fig3.txt": "fig\n",
  "one/lines.txt": "foo bar baz\nsecond\nthird\n",
  "one/styles.css": ".hue { color: red }\n/* hue */\n.hue { color: blue }\n",
};

let running = false;

after(() => code.stop());

/** Defines a test, which must not depend on those before it. */
export function scenario(name, steps) {
  test(name, async (context) => {
    context.after(tidyOrStop);
    if (!running) {
      write(code.home, files);
      await code.start();
      await code.load(join(code.home, "both.code-workspace"));
      running = true;
    }
    try {
      await steps();
    } catch (error) {
      mkdirSync("../.cache/screenshots", { recursive: true });
      await code.page.screenshot({ path: `../.cache/screenshots/${name}.png` }).catch(() => undefined);
      throw error;
    }
  });
}

/** If the window cannot be put back, the test fails, and the next gets a new VS Code. */
async function tidyOrStop() {
  try {
    await tidy();
  } catch (error) {
    running = false;
    await code.stop();
    throw error;
  }
}

async function tidy() {
  if (await code.page.locator(".monaco-dialog-box, .quick-input-widget").filter({ visible: true }).count()) {
    await code.press("Escape");
  }
  await reset();
  await code.page.locator('.activitybar [role="tab"][aria-selected="false"] [aria-label^="Explorer"]').evaluateAll((icons) => icons[0]?.click());
  await code.page.locator(".explorer-folders-view").waitFor();
  while ((await code.tabs(".tab.dirty")).length > 0) {
    const { length } = await code.tabs();
    await code.command("View: Revert and Close Editor");
    await eventually(async () => (await code.tabs()).length < length, true);
  }
  for (const command of code.changedSettings) {
    await code.configure({}, command);
  }
  if (await code.notifications()) {
    await code.command("Notifications: Clear All Notifications");
  }
  await code.command("View: Close All Editor Groups");
  await eventually(code.tabs, []);
}
