import * as vscode from "vscode";

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions("That cannot be done with a document of findls's.");
}

/** A file system with only files, which cannot be listed, renamed or deleted. */
export abstract class FlatFileSystem implements vscode.FileSystemProvider {
  protected readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;

  watch = (): vscode.Disposable => new vscode.Disposable(() => undefined);
  readDirectory = (): [] => [];
  createDirectory = refuse;
  delete = refuse;
  rename = refuse;
  writeFile: vscode.FileSystemProvider["writeFile"] = refuse;

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    return uri.path === "/" ? { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 } : { type: vscode.FileType.File, ctime: 1, ...(await this.statFile(uri)) };
  }

  abstract readFile(uri: vscode.Uri): Promise<Uint8Array>;
  protected abstract statFile(uri: vscode.Uri): Promise<Pick<vscode.FileStat, "mtime" | "size">>;
}
