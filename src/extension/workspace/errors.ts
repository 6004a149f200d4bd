import { isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import { shortPath } from '../editor/documents.js';
import { faultOf } from '../sessions/session.js';
import { reveal } from './files.js';

/** Does what the user asked for, and says why if it cannot be done. */
export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    const { message, location } = faultOf(error);
    const place = location && isAbsolute(location.file) ? location : undefined;
    const prefix = place ? `${shortPath(place.file)}:${place.line}:${place.column}: ` : '';
    const buttons = place ? ['Go to line'] : [];
    void vscode.window.showErrorMessage(plain(prefix + message), ...buttons).then((choice) => {
      if (choice && place) void reveal(place);
    });
  }
}

/** Notifications turn `[label](command:…)` into a link, and the user's text must stay text. */
export function plain(text: string): string {
  return text.replaceAll('](', '] (');
}
