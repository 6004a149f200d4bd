import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { pathOf, SCHEMES } from '../editor/documents.js';
import type { Sources } from '../sessions/sourceWatch.js';

export const editorSources: Sources = {
  unsaved: () =>
    Object.fromEntries(
      vscode.workspace.textDocuments
        .filter(({ uri, isClosed }) => !isClosed && SCHEMES.includes(uri.scheme))
        .filter(({ isDirty, isUntitled }) => isDirty || isUntitled)
        .map((document) => [pathOf(document.uri), document.getText()]),
    ),

  canonical: (path) => vscode.Uri.file(path).fsPath,

  watch(path, listener) {
    const ifThis = (uri: vscode.Uri): void => {
      if (pathOf(uri) === path) listener();
    };
    // A name can hold characters that mean something in a pattern.
    const name = basename(path).replace(/[*?[\]{}]/g, '?');
    const folder = vscode.Uri.file(dirname(path));
    const disk = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(folder, name));
    return vscode.Disposable.from(
      disk,
      disk.onDidChange(listener),
      disk.onDidCreate(listener),
      disk.onDidDelete(listener),
      vscode.workspace.onDidChangeTextDocument(({ document }) => ifThis(document.uri)),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => ifThis(uri)),
      vscode.workspace.onDidRenameFiles(listener),
      vscode.workspace.onDidDeleteFiles(listener),
      vscode.window.onDidChangeWindowState(listener),
    );
  },
};
