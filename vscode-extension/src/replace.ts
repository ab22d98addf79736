// The inputs that lead to a replacement.
import * as vscode from "vscode";
import { applyReplacement } from "./applyReplacement";
import { dropEditAtEnd } from "./clip";
import { Latest } from "./latest";
import { type Replacement, type Scope, scopeOf, type Search, selectionScope } from "./protocol";
import { Controls, hint } from "./queryInput";
import type { Shared } from "./shared";
import { hintsUnderInput, messageOf, tally, withoutLinks } from "./text";

export async function replace(shared: Shared): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const visit = editor && shared.server.visit(editor.document);
  try {
    const scope = await askScope(editor);
    const search = scope && (await askPattern(shared, scope, scope.range ? "" : shared.toggles.seed(editor)));
    if (search) {
      await replaceMatches(shared, search);
    }
  } finally {
    visit?.dispose();
  }
}

async function askScope(editor: vscode.TextEditor | undefined): Promise<Scope | undefined> {
  if (!editor) {
    return {};
  }
  const choices = [{ label: "$(file) This Document", scope: scopeOf(editor.document) }, { label: "$(files) The Workspace", scope: {} }];
  if (!editor.selection.isEmpty) {
    choices.splice(editor.selection.isSingleLine ? 2 : 0, 0, { label: "$(selection) The Selection", scope: selectionScope(editor.document, editor.selection) });
  }
  return (await vscode.window.showQuickPick(choices, { title: "Replace in" }))?.scope;
}

/** Resolves to whether an input was accepted, once it is gone. */
function untilHidden(input: vscode.InputBox, acceptable: () => Promise<boolean>): Promise<boolean> {
  let accepted = false;
  input.onDidAccept(async () => {
    if ((accepted = await acceptable())) {
      input.hide();
    }
  });
  return new Promise((resolve) => {
    input.onDidHide(() => {
      input.dispose();
      resolve(accepted);
    });
  });
}

async function askPattern(shared: Shared, scope: Scope, seed: string): Promise<Search | undefined> {
  const input = vscode.window.createInputBox();
  const search = (): Search => ({ query: shared.toggles.query(input.value), scope });
  let found = false;
  const counting = new Latest((error) => (input.validationMessage = withoutLinks(messageOf(error))));
  const count = (): void => {
    found = false;
    counting.run(async (token) => {
      const result = await shared.server.request("findls/find", { ...search(), countOnly: true }, token);
      found = result.count > 0;
      input.title = (input.value ? `Replace: ${tally(result.count, result.files.length)}` : "Replace") + shared.toggles.where;
      input.validationMessage = hintsUnderInput(result.notices);
    });
  };
  input.value = seed;
  input.prompt = "Text to find";
  input.onDidChangeValue(count);
  new Controls(input, "replace", { ...shared.toggles.actions(count), ...shared.history.actions(input, count) }).show();
  count();
  // A count that failed with the server is made again once that is back.
  const retrying = shared.server.onStale(() => input.validationMessage && count());
  const accepted = await untilHidden(input, () => counting.settled.then(() => found));
  retrying.dispose();
  counting.dispose();
  shared.history.add(accepted ? input.value : "");
  return accepted ? search() : undefined;
}

/** Asks for the replacement, and applies it. */
export async function replaceMatches(shared: Shared, search: Search): Promise<void> {
  const input = vscode.window.createInputBox();
  let replacement: Replacement | undefined;
  let preserveCase = false;
  input.title = `Replace “${search.query.pattern}” with`;
  input.prompt = search.query.regex ? "$1 or ${name} is a group, \\n a line break, \\U…\\E upper case" : "Text to put in its place";
  input.onDidChangeValue(() => (input.validationMessage = undefined));
  new Controls(input, "replace", {
    preserveCase: {
      run: () => (preserveCase = !preserveCase),
      button: () => ({ icon: "preserve-case", tooltip: hint("Preserve Case", "P"), checked: preserveCase, inInput: true }),
    },
  }).show();
  const accepted = await untilHidden(input, async () => {
    input.busy = true;
    try {
      replacement = await shared.server.request("findls/replace", { ...search, replacement: input.value, preserveCase });
      return true;
    } catch (error) {
      input.busy = false;
      input.validationMessage = withoutLinks(messageOf(error));
      return false;
    }
  });
  if (accepted && replacement) {
    dropEditAtEnd(replacement, search.scope);
    await applyReplacement(replacement, shared.server.log);
  }
}
