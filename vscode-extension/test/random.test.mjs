// Drives VS Code at random, and after each step compares the panel's list and the bytes on disk with a plain model.
// FINDLS_SOAK_STEPS and FINDLS_SOAK_SEED set the length and the seed.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { field, isBusy, keys, messages, open, page, unfold } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { answer, dirtyTabs, lenses, root, show, type } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

const steps = Number(process.env.FINDLS_SOAK_STEPS ?? 40);
let seed = Number(process.env.FINDLS_SOAK_SEED ?? 1);

function below(limit) {
  seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
  return (seed >>> 8) % limit;
}
const pick = (items) => items[below(items.length)];

const words = ["ashq", "elmq"];
// Only the plain files are typed in, as VS Code itself would change the others when it saves them.
const kinds = {
  "a.txt": { endings: ["\n"], isPlain: true },
  "b.txt": { endings: ["\r\n"], isPlain: true },
  "ignored.log": { endings: ["\n"], isIgnored: true },
  "legacy.txt": { endings: ["\n"], encoding: "latin1" },
  "mixed.txt": { endings: ["\n", "\r\n", "\r"] },
};
const names = Object.keys(kinds);
const pathOf = (name) => `random/${name}`;

/** The model. A text is a list of lines, each `{ text, ending, isDismissed }`. */
const model = { word: words[0], disk: new Map(), unsaved: new Map(), branch: new Map(), dismissedIn: new Set(), dismissedWord: "", undo: undefined };

const bytesOf = (name, lines) => Buffer.from(lines.map(({ text, ending }) => text + ending).join(""), kinds[name].encoding);
const textOf = (name) => model.unsaved.get(name) ?? model.disk.get(name);
const otherWord = () => words.find((word) => word !== model.word);
const isDismissed = (line) => line.isDismissed && model.dismissedWord === model.word;

function newText(name) {
  const texts = Array.from({ length: 2 + below(3) }, () => pick([`${pick(words)} x`, `${pick(words)} x`, `y ${pick(words)}  `, "}"]));
  return [...texts, kinds[name].encoding ? "café" : "end"].map((text) => ({ text, ending: pick(kinds[name].endings) }));
}

function setDisk(name, lines) {
  if (lines) {
    model.disk.set(name, lines);
    write(root, { [pathOf(name)]: bytesOf(name, lines) });
  } else {
    model.disk.delete(name);
    rmSync(join(root, pathOf(name)), { force: true });
  }
}

/** The list, as pairs of a file's name and a line from 0. */
async function listed() {
  const rows = await page().locator(".rows .row").evaluateAll((elements) => elements
    .sort((a, b) => a.offsetTop - b.offsetTop).map((row) => row.querySelector(".name, .number").textContent));
  let name;
  return rows.flatMap((label) => (/^\d+$/.test(label) ? [[name, Number(label) - 1]] : ((name = label), [])));
}

/** Returns what is wrong with the list or the disk, if anything. */
async function faults() {
  const [list, tabs, said] = [await listed(), await code.tabs(), await messages()];
  const found = [];
  let hidden = 0;
  for (const name of names) {
    const path = join(root, pathOf(name));
    const [got, want] = [existsSync(path) && readFileSync(path, "latin1"), model.disk.has(name) && bytesOf(name, model.disk.get(name)).toString("latin1")];
    if (got !== want) {
      found.push(`${name} holds ${JSON.stringify(got)}, and should hold ${JSON.stringify(want)}`);
    }
    const lines = kinds[name].isIgnored && !tabs.includes(name) ? [] : (textOf(name) ?? []);
    const inList = list.filter(([file]) => file === name).map(([, line]) => line);
    const matching = lines.flatMap(({ text }, i) => (text.includes(model.word) ? [i] : []));
    // Where equal lines or a rewrite leave a doubt, more may count as dismissed, and the panel must say how many.
    const mayHide = model.dismissedIn.has(name) && model.dismissedWord === model.word;
    if (inList.some((i) => !matching.includes(i) || isDismissed(lines[i])) || (!mayHide && inList.length !== matching.length)) {
      found.push(`${name} has ${model.word} on the lines ${matching}, of which ${matching.filter((i) => isDismissed(lines[i]))} are dismissed; the list has ${inList}`);
    }
    hidden += matching.length - inList.length;
  }
  if (found.length === 0 && hidden !== Number(/(\d+) results? dismissed/.exec(said)?.[1] ?? 0)) {
    found.push(`${hidden} results are hidden, and the panel says "${said}"`);
  }
  return (await isBusy()) ? ["the panel is busy"] : found;
}

async function rowAt([name, line]) {
  const list = await listed();
  const index = list.findIndex(([file, number]) => file === name && number === line);
  return page().locator(`#row-${index + new Set(list.slice(0, index + 1).map(([file]) => file)).size}`);
}

async function clickButton(row, name) {
  await row.hover();
  await row.getByRole("button", { name }).click();
}

/** Replaces some of the listed matches in the model, but none in a file that is to be left alone. */
function replaceInModel(matches, spared) {
  model.undo = [];
  for (const name of new Set(matches.map(([file]) => file).filter((file) => file !== spared))) {
    const [where, before] = [model.unsaved.has(name) ? "unsaved" : "disk", textOf(name)];
    const after = before.map((line, i) => (matches.some(([file, at]) => file === name && at === i) ? { ...line, text: line.text.replace(model.word, otherWord()) } : line));
    model[where].set(name, after);
    model.undo.push({ name, where, before, after });
  }
}

async function enterReplacement() {
  await unfold("Replace");
  await field("Replace.").click();
  await field("Replace.").fill(otherWord());
  await eventually(isBusy, false);
}

function changeDisk(name) {
  const lines = model.disk.get(name);
  setDisk(name, pick([
    () => newText(name),
    () => undefined,
    () => lines?.map((line) => ({ ...line, text: line.text.startsWith("\t") ? line.text.slice(1) : `\t${line.text}` })),
    () => lines && [{ text: `top ${below(1000)}`, ending: kinds[name].endings[0] }, ...lines].slice(-7),
  ])());
}

async function closeEditor() {
  const { length } = await code.tabs();
  await code.command("View: Revert and Close Editor");
  await eventually(async () => (await code.tabs()).length, length - 1);
}

async function goToTab(name) {
  await code.page.locator(`.tab[data-resource-name="${name}"]`).click();
  await eventually(code.activeTab, name);
}

const actions = {
  async search() {
    model.word = pick(words);
    await field("Find.").fill(model.word);
    await field("Match Case").click();
  },
  async openResult(list) {
    const match = pick(list);
    await unfold("Replace", false); // or the row opens a diff
    await eventually(isBusy, false);
    await (await rowAt(match)).click();
    await eventually(code.activeTab, match[0]);
  },
  async openIgnored() {
    if (model.disk.has("ignored.log")) {
      await show(pathOf("ignored.log"));
    }
  },
  async close() {
    const name = pick(await code.tabs());
    if (name) {
      await goToTab(name);
      await closeEditor();
      model.unsaved.delete(name);
      model.undo = undefined;
    }
  },
  async type() {
    const name = pick(names.filter((other) => kinds[other].isPlain && textOf(other)));
    if (name) {
      await (model.unsaved.has(name) ? goToTab(name) : show(pathOf(name)));
      await eventually(code.lines, [...textOf(name).map(({ text }) => text.replace(/\s+/g, " ").trim()), ""]);
      await code.page.locator(".editor-group-container.active .view-line").last().click();
      await code.press("Control+End");
      await type(`${model.word} typed\n`);
      model.unsaved.set(name, [...textOf(name), { text: `${model.word} typed`, ending: kinds[name].endings[0] }]);
      model.undo = undefined;
    }
  },
  async dismiss(list) {
    const [name, line] = pick(list);
    if (model.dismissedWord !== model.word) {
      [...model.disk.values(), ...model.unsaved.values(), ...model.branch.values()].flat().forEach((other) => other && (other.isDismissed = false));
      [model.dismissedWord, model.dismissedIn] = [model.word, new Set()];
    }
    await clickButton(await rowAt([name, line]), /^Dismiss/);
    const lines = textOf(name);
    (model.unsaved.has(name) ? model.unsaved : model.disk).set(name, lines.with(line, { ...lines[line], isDismissed: true }));
    model.dismissedIn.add(name);
    model.undo = undefined;
  },
  async replaceOne(list) {
    const match = pick(list);
    await enterReplacement();
    await clickButton(await rowAt(match), /^Replace/);
    replaceInModel([match]);
  },
  async replaceAll(list) {
    await enterReplacement();
    await field("Replace All").click();
    const files = new Set(list.map(([name]) => name));
    let spared;
    if (files.size > 1) {
      await eventually(() => code.texts(".dialog-message-text"), new RegExp(`^Replace ${list.length} matches in ${files.size} files`));
      spared = pick([undefined, ...[...files].filter((name) => !model.unsaved.has(name))]);
      if (spared) {
        setDisk(spared, [...model.disk.get(spared), { text: "meanwhile", ending: kinds[spared].endings[0] }].slice(-7));
      }
      await code.press("Enter");
    }
    replaceInModel(list, spared);
  },
  async undo() {
    if (model.undo?.length) {
      await code.command("findls: Undo the Last Replacement");
      const isUntouched = ({ name, where, after }) => model[where].has(name) && bytesOf(name, model[where].get(name)).equals(bytesOf(name, after));
      model.undo.filter(isUntouched).forEach(({ name, where, before }) => model[where].set(name, before));
      model.undo = undefined;
      await eventually(messages, /estored/);
    }
  },
  changeDisk: () => changeDisk(pick(names)),
  switchBranch() {
    const other = model.branch;
    // A dismissal is followed from one text to the next. It need not be found again after a wholly different one.
    model.branch = new Map([...model.disk].map(([name, lines]) => [name, lines.map(({ text, ending }) => ({ text, ending }))]));
    names.forEach((name) => setDisk(name, other.get(name)));
  },
  editResults,
};

/** Opens the results, and edits and saves them a few times, by hand or by auto save. */
async function editResults(list) {
  const isAutomatic = model.unsaved.size === 0 && below(3) === 0;
  const name = pick(list)[0];
  const shown = [...textOf(name)];
  const rowsOfFile = list.filter(([file]) => file === name).map(([, line]) => line);
  const fileNumber = [...new Set(list.map(([file]) => file))].indexOf(name) + 1;
  await code.command("findls: Edit Results");
  await eventually(lenses, /Save to write/);
  if (isAutomatic) {
    await code.command("File: Toggle Auto Save");
  }
  const where = model.unsaved.has(name) ? model.unsaved : model.disk;
  let isStale = false;
  for (const number of rowsOfFile.slice(0, 3)) {
    if (where === model.disk && below(5) === 0) { // another line, which reads the same, may then have the row's number
      setDisk(name, [...model.disk.get(name).slice(0, 2).map(({ text, ending }) => ({ text, ending })), ...model.disk.get(name)]);
      model.disk.get(name).forEach((line) => (line.isDismissed = false));
      isStale = true;
    }
    await code.page.locator(".editor-group-container.active .view-line").filter({ hasText: new RegExp(`^#${fileNumber}\\s+${number + 1}:`) }).click({ position: { x: 2, y: 8 } });
    await code.press("End");
    const [lines, line, edit] = [textOf(name), shown[number], pick(["change", "add", "delete"])];
    const at = lines.indexOf(line);
    const isRefused = isStale || (edit === "delete" && isAutomatic);
    await (edit === "delete" ? code.press("Control+Shift+k") : type(edit === "change" ? "!" : "\nadded"));
    if (!isAutomatic) {
      await code.press("Control+s");
    }
    if (edit === "delete" && !isAutomatic) {
      await answer(/^Delete 1 line/, "Delete Lines");
    }
    if (!isRefused) {
      const edited = { change: [{ ...line, text: `${line.text}!` }], add: [line, { text: "added", ending: line.ending }], delete: [] }[edit];
      where.set(name, lines.toSpliced(at, 1, ...edited));
    }
    await (isRefused ? eventually(lenses, /Not written|Auto save deletes no/) : eventually(async () => (await dirtyTabs()).some((tab) => tab.endsWith("results")), false));
    await eventually(faults, []);
    if (isRefused) {
      break;
    }
  }
  if (isAutomatic) {
    await code.command("File: Toggle Auto Save");
  }
  await closeEditor();
  model.undo = undefined;
}

scenario("random searches, edits and changes on disk keep to the rules", async () => {
  for (const name of names) {
    model.branch.set(name, below(3) ? newText(name) : undefined);
    setDisk(name, newText(name));
  }
  await open("w");
  await field("Find.").fill(model.word);
  await keys("Alt+i");
  await type("random");
  const taken = [];
  const weighted = [...Object.keys(actions), "changeDisk", "changeDisk", "openResult", "replaceAll", "undo", "undo"];
  for (let step = 0; step <= steps; step++) {
    await eventually(faults, [], 10_000).catch((error) => assert.fail(`after ${taken.slice(-12).join(", ")} (step ${step}): ${error.actual ?? error}`));
    const list = await listed();
    // The list must fit on the screen, and most steps need a result.
    const name = list.length > 12 || model.disk.size === 0 ? "changeDisk" : pick(weighted);
    taken.push(list.length === 0 && actions[name].length > 0 ? "search" : name);
    await actions[taken.at(-1)](list);
  }
  rmSync(join(root, "random"), { recursive: true });
});
