import assert from "node:assert/strict";
import { chmodSync, existsSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { find, keys, leave, open, page, rows, summary, type } from "./panel.mjs";
import { scenario } from "./scenario.mjs";
import { machine, servers } from "./tools.mjs";
import { code, eventually, write } from "./workbench.mjs";

scenario("a killed server comes back, with the unsaved text", async () => {
  await code.open("start.txt:1:1");
  await type("unsaved ");
  await find("w", "unsaved");
  await eventually(summary, "1 result in 1 file");
  const [killed] = servers();
  process.kill(killed, "SIGKILL");
  await type(" cat");
  await eventually(() => page().locator(".row mark").allTextContents(), ["unsaved cat"]);
  assert.notDeepEqual(servers(), [killed]);

  const [old] = servers();
  await code.command("findls: Restart Server");
  await eventually(() => servers().length === 1 && servers()[0] !== old, true);
});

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
  await open("f");
  await eventually(summary, "1 of 1");
  await leave();
  await keys("Home");
  await type("#");
  await find("w", "#cat");
  await eventually(rows, ["start.txt one 1", "1 #cat"]);
  assert.ok(existsSync(join(code.home, "reversed")));
});

scenario("a server that is too old gets one message", async () => {
  const proxy = join(code.home, "old.cjs");
  write(code.home, { // the feature is renamed in place, so the message keeps its length
    "old.cjs": `#!${process.execPath}
      const server = require("node:child_process").spawn(${JSON.stringify(readlinkSync(`/proc/${servers()[0]}/exe`))}, ["serve"], { stdio: [0, "pipe", 2] });
      server.stdout.setEncoding("latin1").on("data", (text) => process.stdout.write(text.replace('"lift"', '"none"'), "latin1"));`,
  });
  chmodSync(proxy, 0o755);
  await machine({ "findls.serverPath": proxy });
  await eventually(code.notifications, /^\S+old.cjs is too old for this extension. Update it[^\n]*$/);
});

scenario("a missing or broken server gets a message that says what to do", async () => {
  await machine({ "findls.serverPath": "/no/such/findls" });
  await eventually(code.notifications, /There is no findls program at \/no\/such\/findls. Correct findls.serverPath/);
  await machine({ "findls.serverPath": "/bin/false" });
  await eventually(code.notifications, /did not start as a findls server/);
  await machine({});
  await find("w", "zebra");
  await eventually(summary, "1 result in 1 file");
});
