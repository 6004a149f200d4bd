// Dialogs for files, and showing a place in one.
import { basename, extname, join } from 'node:path';
import * as vscode from 'vscode';
import type { SourceLocation } from '../../engine/inputError.js';
import { homeFolder, rangeOf, shortPath, uriOf } from '../editor/documents.js';

/** Asks where to save, in the folder given. The content is made only once there is a place. */
export async function saveAs(
  name: string,
  content: () => string | Uint8Array,
  folder: string = homeFolder(),
): Promise<vscode.Uri | undefined> {
  const safeName = name.replace(/[^\p{L}\p{N}.+-]+/gu, '-').replace(/^[-.]+/, '');
  const extension = extname(safeName).slice(1);
  const uri = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.file(join(folder, safeName)),
    filters: extension ? { [extension.toUpperCase()]: [extension] } : undefined,
  });
  if (!uri) return undefined;
  const data = content();
  try {
    await vscode.workspace.fs.writeFile(uri, typeof data === 'string' ? Buffer.from(data) : data);
  } catch (error) {
    const message = `${basename(uri.fsPath)} could not be saved: ${(error as Error).message}`;
    throw new Error(message, { cause: error });
  }
  vscode.window.setStatusBarMessage(`Saved ${shortPath(uri.fsPath)}`, 5000);
  return uri;
}

export async function chooseFiles(
  title: string,
  extensions: string[],
  canSelectMany: boolean = false,
): Promise<vscode.Uri[]> {
  const defaultUri = vscode.Uri.file(homeFolder());
  const filters = { [extensions[0].toUpperCase()]: extensions };
  return (await vscode.window.showOpenDialog({ title, defaultUri, filters, canSelectMany })) ?? [];
}

export async function chooseFolder(title: string): Promise<string | undefined> {
  const chosen = await vscode.window.showOpenDialog({
    title,
    defaultUri: vscode.Uri.file(homeFolder()),
    canSelectFiles: false,
    canSelectFolders: true,
  });
  return chosen?.[0].fsPath;
}

/** Shows a document among the text editors, so that it does not cover the panel. */
export async function showDocument(uri: vscode.Uri, selection?: vscode.Range): Promise<void> {
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.viewColumn);
  const editor = editors.find(({ document }) => `${document.uri}` === `${uri}`) ?? editors[0];
  const viewColumn = editor?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(uri, { viewColumn, selection, preview: false });
}

export function reveal(location: SourceLocation): Promise<void> {
  const { start } = rangeOf(location);
  return showDocument(uriOf(location.file), new vscode.Range(start, start));
}
