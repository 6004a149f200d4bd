import { basename } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../engine/inputError.js';
import { changedFiles } from '../sessions/history/differences.js';
import type { History, Kept } from '../sessions/history/history.js';

const SCHEME = 'cglab-run';

/** Shows how the sources of a kept run differ from those of the run before. */
export class SourceDiff implements vscode.Disposable {
  private readonly provider: vscode.Disposable;

  constructor(private readonly history: History) {
    this.provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      provideTextDocumentContent: ({ query, fragment }) =>
        history.sourcesOf(history.get(query))[fragment],
    });
  }

  async show(after: Kept): Promise<void> {
    const before = this.history.before(after);
    if (!before) throw new InputError('The run before this one is no longer kept.');
    for (const { path, isData } of changedFiles(before.entry, after.entry)) {
      if (isData) continue;
      const name = basename(path);
      const sides = [before, after].map((kept) => {
        if (this.history.sourcesOf(kept)[path] === undefined)
          throw new InputError(`The text of ${name} was not kept with run ${kept.entry.number}.`);
        return vscode.Uri.from({
          scheme: SCHEME,
          path: `/${name}`,
          query: kept.id,
          fragment: path,
        });
      });
      const title = `${name}: run ${before.entry.number} ↔ run ${after.entry.number}`;
      const options = { viewColumn: vscode.ViewColumn.One, preview: false };
      await vscode.commands.executeCommand('vscode.diff', ...sides, title, options);
    }
  }

  dispose(): void {
    this.provider.dispose();
  }
}
