// Gives the side bar back after a find in the editor. No API tells what it showed, so the
// key bindings do: there is one for each state that they can tell apart, and it passes that on.
import * as vscode from "vscode";

/** For each of VS Code's own containers, the views that it may start with. */
const views = {
  explorer: ["workbench.explorer.fileView"],
  search: ["workbench.view.search"],
  scm: ["workbench.scm"],
  debug: ["workbench.debug.welcome", "workbench.debug.variablesView"],
  extensions: ["workbench.views.extensions.installed"],
};

export type SideBarState = keyof typeof views | "hidden";

export function isSideBarState(value: unknown): value is SideBarState {
  return typeof value === "string" && (value === "hidden" || Object.hasOwn(views, value));
}

/** It never moves the focus, which would take the keys that are meant for the editor. */
export async function restoreSideBar(state: SideBarState): Promise<void> {
  if (state === "hidden") {
    await vscode.commands.executeCommand("workbench.action.closeSidebar");
    return;
  }
  // A view that is not on offer just now has no command.
  await Promise.allSettled(views[state].map((id) => vscode.commands.executeCommand(`${id}.focus`, { preserveFocus: true })));
}
