// Runs tests in turn in one VS Code, each from a window with nothing open.
import { Buffer } from "node:buffer";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { eventually, Workbench, write } from "./workbench.mjs";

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
  "one/swap/crlf.txt": "old_name Old_Name\r\nkept\r\n",
  "one/swap/plain.txt": "😀 OLD_NAME\n",
  "one/swap/legacy.txt": Buffer.from("old_name caf\xe9\n", "latin1"),
};

export const code = new Workbench();
let running = false;

after(() => code.stop());

/** Defines a test, which must not depend on those before it. After a failure, the next gets a new VS Code. */
export function scenario(name, steps) {
  test(name, () => run(name, steps));
}

async function run(name, steps) {
  try {
    if (!running) {
      write(code.home, files);
      await code.start();
      await code.load(join(code.home, "both.code-workspace"));
      running = true;
    }
    await steps();
    await closeEverything();
  } catch (error) {
    mkdirSync("../.cache/screenshots", { recursive: true });
    await code.page?.screenshot({ path: `../.cache/screenshots/${name}.png` }).catch(() => undefined);
    running = false;
    await code.stop();
    throw error;
  }
}

/** A picker that closes puts its editor back, and may do so late. */
async function closeEverything() {
  await code.press("Escape", "Escape");
  await code.catchUp();
  await eventually(async () => {
    await code.command("View: Close All Editor Groups");
    await code.catchUp();
    return code.tabs();
  }, []);
}
