import * as vscode from "vscode";
import { syncedSchemes } from "./client";
import { Latest } from "./latest";
import { type FindResult, isHint, type Search } from "./protocol";
import { asText, compareLocations, type FileNode, fileNodes, locationOf, type MatchNode, type ResultNode, treeItem } from "./resultTree";
import type { Server } from "./server";
import { counted, hintsOf, messageOf, tally, withoutLinks, withShortPaths } from "./text";

// VS Code asks for the children of each expanded file in turn, so only the first files start expanded.
const expandedFiles = 30;
const followDelay = 250;
const nothing: FindResult = { files: [], count: 0, truncated: false, notices: [] };

/** The view in the side bar. It follows changes by searching again, which takes milliseconds. */
export class Results implements vscode.TreeDataProvider<ResultNode>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView("findls.results", { treeDataProvider: this, showCollapseAll: true, canSelectMany: true });
  private readonly searching = new Latest((error) => this.draw({ ...nothing, notices: [{ message: messageOf(error) }] }));
  private readonly subscriptions: vscode.Disposable[];

  private search?: Search;
  private searches = 0;
  private stale = false;
  private result = nothing;
  private files: FileNode[] = [];
  private drawn = "";
  private dismissed = new Set<string>();
  /** Where next and previous go on from. */
  private place?: vscode.Location;

  constructor(private readonly server: Server) {
    const onDocument = (document: vscode.TextDocument): void => {
      if (syncedSchemes.includes(document.uri.scheme)) {
        this.invalidate();
      }
    };
    this.subscriptions = [
      this.view, this.changed, this.searching,
      server.onStale(() => this.invalidate()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => contentChanges.length > 0 && onDocument(document)),
      vscode.workspace.onDidOpenTextDocument(onDocument),
      vscode.workspace.onDidCloseTextDocument(onDocument),
      this.view.onDidChangeVisibility(({ visible }) => visible && this.stale && void this.update()),
      this.view.onDidChangeSelection(({ selection: [node] }) => {
        const match = node?.kind === "file" ? node.matches[0] : node;
        this.place = match?.kind === "match" ? locationOf(match) : this.place;
      }),
    ];
  }

  getChildren(node?: ResultNode): ResultNode[] {
    if (node) {
      return node.kind === "file" ? node.matches : [];
    }
    const notices = this.result.notices.filter((notice) => !isHint(notice)); // hints go in the message, which wraps
    return [...notices.map(({ message }, i): ResultNode => ({ kind: "notice", id: `notice ${i}`, message: withShortPaths(message) })), ...this.files];
  }

  getParent(node: ResultNode): ResultNode | undefined {
    return node.kind === "match" ? node.file : undefined;
  }

  getTreeItem(node: ResultNode): vscode.TreeItem {
    const expanded = node.kind === "file" && this.files.slice(0, expandedFiles).includes(node);
    return Object.assign(treeItem(node, expanded), { id: `${this.searches} ${node.id}` });
  }

  /** Takes on a search, and leaves the side bar as it is. */
  async follow(search: Search | undefined, place?: vscode.Location): Promise<void> {
    [this.search, this.place, this.dismissed] = [search, place, new Set<string>()];
    this.searches++;
    await vscode.commands.executeCommand("setContext", "findls.hasResults", search !== undefined);
    if (this.view.visible || !search) {
      await this.update();
    } else {
      this.searching.cancel(); // or the last search's answer would show as this one's
      this.stale = true;
      this.draw(nothing);
    }
  }

  async show(search: Search): Promise<void> {
    await this.follow(search);
    await vscode.commands.executeCommand("findls.results.focus");
  }

  refresh(): Promise<void> {
    return this.follow(this.search, this.place);
  }

  async step(backward: boolean): Promise<void> {
    if (this.stale) {
      await this.update();
    }
    const node = this.neighbor(backward);
    if (node) {
      this.place = locationOf(node);
      await vscode.window.showTextDocument(this.place.uri, { selection: this.place.range });
      if (this.view.visible) {
        await this.view.reveal(node);
      }
    }
  }

  dismiss(node?: ResultNode, selection?: readonly ResultNode[]): void {
    this.chosen(node, selection).forEach(({ id }) => this.dismissed.add(id));
    this.draw(this.result);
  }

  async copy(node?: ResultNode, selection?: readonly ResultNode[]): Promise<void> {
    await vscode.env.clipboard.writeText(this.chosen(node, selection).flatMap(asText).join("\n"));
  }

  async copyAll(): Promise<void> {
    if (this.stale) {
      await this.update();
    }
    await this.copy(undefined, this.files);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  /** A menu passes what was clicked, and a key nothing. */
  private chosen(node?: ResultNode, selection?: readonly ResultNode[]): readonly ResultNode[] {
    return selection ?? (node ? [node] : this.view.selection);
  }

  private neighbor(backward: boolean): MatchNode | undefined {
    const all = this.files.flatMap((file) => file.matches);
    const { place } = this;
    if (backward) {
      all.reverse();
    }
    return all.find((node) => place && compareLocations(locationOf(node), place) * (backward ? -1 : 1) > 0) ?? all[0];
  }

  private invalidate(): void {
    if (this.search && !this.stale) {
      this.stale = true;
      setTimeout(() => this.view.visible && this.stale && void this.update(), followDelay);
    }
  }

  private update(): Promise<void> {
    const { search } = this;
    this.stale = false;
    this.searching.run(async (token) => {
      const result = search ? await this.server.request("findls/find", { ...search, previews: true }, token) : nothing;
      this.draw(result);
    });
    return this.searching.settled;
  }

  private draw(result: FindResult): void {
    const files = fileNodes(result, this.dismissed);
    const drawn = JSON.stringify([this.searches, result.notices, files.map((file) => file.matches.map(({ id, match }) => [id, match.range]))]);
    this.result = result;
    if (drawn !== this.drawn) { // a needless redraw would swallow a click that is on its way
      [this.files, this.drawn] = [files, drawn];
      this.changed.fire(undefined);
    }
    const count = this.files.reduce((sum, file) => sum + file.matches.length, 0);
    const cut = result.truncated ? ` There are more: the search stopped at ${counted(result.count, "result")}.` : "";
    this.view.message = this.search && withoutLinks(`${tally(count, this.files.length)} for “${this.search.query.pattern}”.${cut} ${hintsOf(result.notices)}`.trimEnd());
  }
}
