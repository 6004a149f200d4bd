import { join } from 'node:path';
import type { ExtensionContext } from 'vscode';

/** Where runs are kept. A window with no folder has no storage of its own. */
export function historyFolder({ storageUri, globalStorageUri }: ExtensionContext): string {
  return join((storageUri ?? globalStorageUri).fsPath, 'runs');
}
