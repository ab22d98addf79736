// Takes over VS Code's search keys, and gives them back. The key bindings in package.json go by two settings.
import * as vscode from "vscode";

async function store(takesOver: boolean, keepsFind: boolean): Promise<void> {
  const settings = vscode.workspace.getConfiguration("findls");
  await settings.update("keepBuiltInFind", keepsFind || undefined, vscode.ConfigurationTarget.Global);
  await settings.update("takeOverKeys", takesOver || undefined, vscode.ConfigurationTarget.Global);
}

export async function takeOverKeys(): Promise<void> {
  const [find, findInFiles] = process.platform === "darwin" ? ["⌘F", "⇧⌘F"] : ["Ctrl+F", "Ctrl+Shift+F"];
  const choice = await vscode.window.showQuickPick(
    [
      { label: `Take over ${find} too`, detail: "A key that follows it within a tenth of a second can be lost, as VS Code takes a moment to focus the panel.", keepsFind: false },
      { label: `Take over only ${findInFiles}`, detail: "Find and Replace in a file stay VS Code's own, which loses no key.", keepsFind: true },
    ],
    { title: "Take Over the Search Keys" },
  );
  if (choice) {
    await store(true, choice.keepsFind);
    vscode.window.setStatusBarMessage("The search keys now open findls", 5000);
  }
}

export async function giveBackKeys(): Promise<void> {
  await store(false, false);
  vscode.window.setStatusBarMessage("The search keys are VS Code's again", 5000);
}
