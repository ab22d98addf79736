// A real VS Code (code-server) with the packaged extension, driven through Chromium.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";

const patience = 30_000;

const quiet = {
  "workbench.startupEditor": "none",
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.editor.useModal": "off",
  "files.autoSave": "off",
  "git.enabled": false,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": false,
};

export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** Reads something until it is as wanted: what the page shows has no event to wait on. */
export async function eventually(read, wanted, timeout = patience) {
  for (const deadline = Date.now() + timeout; ; await pause(30)) {
    try {
      const got = await read();
      return wanted instanceof RegExp ? assert.match(String(got ?? ""), wanted) : assert.deepEqual(got, wanted);
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
  }
}

class Workbench {
  home = realpathSync(mkdtempSync(join(tmpdir(), "findls-vscode-")));
  /** The commands that open the settings files which a test has changed. */
  changedSettings = new Set();
  pastes = 0;

  async start() {
    this.changedSettings.clear();
    const modules = join(process.env.CODE_SERVER, "node_modules");
    const node = join(modules, `node-linux-${process.arch}/bin/node`);
    const entry = [join(modules, "code-server/out/node/entry.js"), "--config", join(this.home, "config.yaml"),
      "--user-data-dir", join(this.home, "data"), "--extensions-dir", join(this.home, "extensions")];
    const env = { ...process.env, HOME: this.home, XDG_CONFIG_HOME: this.home, XDG_DATA_HOME: this.home, XDG_CACHE_HOME: this.home, EXTENSIONS_GALLERY: "{}" };
    write(this.home, { "data/User/settings.json": JSON.stringify(quiet) });
    execFileSync(node, [...entry, "--install-extension", process.env.VSIX], { env, stdio: "pipe" });
    this.server = spawn(node, [...entry, "--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-telemetry", "--disable-update-check",
      "--disable-workspace-trust", "--disable-proxy", "--disable-getting-started-override"], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
    for await (const line of createInterface(this.server.stdout)) {
      if ((this.url = /listening on (http\S+)/.exec(line)?.[1])) {
        break;
      }
    }
    this.server.stdout.resume();
    this.browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-background-networking", "--disable-quic"],
    });
    const context = await this.browser.newContext({ viewport: { width: 1280, height: 760 }, permissions: ["clipboard-read", "clipboard-write"] });
    this.page = await context.newPage();
    this.page.setDefaultTimeout(patience);
    this.page.setDefaultNavigationTimeout(120_000);
  }

  async stop() {
    await this.browser?.close();
    if (this.server?.exitCode === null && !this.server.signalCode) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Edits settings in the editor: it does not notice its own settings file change on disk. */
  async configure(settings, command = "Preferences: Open User Settings (JSON)") {
    this.changedSettings[Object.keys(settings).length > 0 ? "add" : "delete"](command);
    await this.command(command);
    await eventually(this.activeTab, /^settings.json/);
    await this.page.locator('.monaco-editor.focused[data-uri$="settings.json"] .view-line').first().waitFor();
    const base = command.includes("User") ? quiet : {}; // in other settings, it would overrule the user's
    const mark = `/*${++this.pastes}*/`;
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), mark + JSON.stringify({ ...base, ...settings }));
    await eventually(async () => { // an editor that is still settling drops a paste
      await this.press("Control+a", "Control+v");
      await this.page.locator(".monaco-editor.focused .view-line", { hasText: mark }).waitFor({ timeout: 1500 });
    }, undefined);
    await this.press("Control+s");
    await this.page.locator(".tab.active.dirty").waitFor({ state: "detached" });
    await this.command("View: Close Editor");
  }

  /** Opens a folder or a .code-workspace file, and waits for findls. */
  async load(path) {
    await this.page.goto(`${this.url}?${path.endsWith(".code-workspace") ? "workspace" : "folder"}=${encodeURIComponent(path)}`);
    await this.page.locator('[id="findls.findls.findls.status"] .codicon-search').waitFor({ timeout: 120_000 });
  }

  /** Waits until the extension has heard of all that was done so far: its menu opens only then. */
  async catchUp() {
    await this.page.locator('[id="findls.findls.findls.status"]').click();
    await eventually(this.title, "findls");
    await this.press("Escape");
    await eventually(this.title, undefined);
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** The texts of some elements from top to bottom, with all kinds of space made plain. */
  texts(selector) {
    return this.page.locator(`${selector} >> visible=true`).evaluateAll((elements) => elements
      .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
      .map((element) => element.innerText.replaceAll("\u200b", "").replace(/\s+/g, " ").trim()));
  }

  get input() {
    return this.page.locator(".quick-input-box input");
  }

  title = async () => (await this.texts(".quick-input-title"))[0];
  items = () => this.texts(".quick-input-list .monaco-list-row");
  tabs = (which = ".tab") => this.page.locator(which).evaluateAll((tabs) => tabs.map((tab) => tab.dataset.resourceName));
  activeTab = async () => (await this.tabs(".editor-group-container.active .tab.active"))[0];
  lines = () => this.texts(".editor-group-container.active .view-line");
  cursor = async () => (await this.texts('[id="status.editor.selection"]'))[0];
  notifications = async () => (await this.texts(".notification-list-item-message")).join("\n");

  /** Counts what the extension has drawn in the editors with some style. */
  marks = (style, value) => this.page.locator('.view-overlays [class*="TextEditorDecorationType"]')
    .evaluateAll((elements, [style, value]) => elements.filter((element) => element.computedStyleMap().get(style).toString() === value).length, [style, value]);

  /** The share of the overview ruler's height that has a mark in the middle lane. */
  rulerCover = () => this.page.locator(".editor-group-container.active .decorationsOverviewRuler").first().evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(canvas.width / 2, 0, 1, canvas.height);
    return data.filter((red, i) => i % 4 === 0 && red > 2 * data[i + 2]).length / canvas.height; // the theme's marks are orange
  });

  async pick(prefix, text) {
    const item = this.page.locator(".quick-input-list .label-name").getByText(prefix ? text : text.split(":")[0], { exact: true }).first();
    await eventually(async () => { // an editor that is still opening takes the focus, which closes the palette
      await this.press("F1");
      await this.input.fill(prefix + text, { timeout: 5000 });
      await item.waitFor({ timeout: 10_000 });
    }, undefined);
    await item.click();
  }

  command = (title) => this.pick(">", title);

  /** Opens a file, perhaps at name:line:column. */
  async open(name) {
    await this.pick("", name);
    await eventually(this.activeTab, new RegExp(`^${name.split(":")[0]}`));
    await this.page.locator(".editor-group-container.active .monaco-editor.focused").waitFor();
  }
}

/** The one VS Code that all tests share. */
export const code = new Workbench();
