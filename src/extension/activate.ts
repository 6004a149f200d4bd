// All that loads at activation. It wakes for every TypeScript file, so the rest waits for a need.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as vscode from 'vscode';
import type { discover } from '../sources/typescript/discover.js';
import { COMMANDS, commandId, PANEL_TYPE } from './commandIds.js';
import { Analyses } from './editor/analyses.js';
import { helpAsOneTypes } from './editor/help/providers.js';
import { LensProvider } from './editor/lensProvider.js';
import { Problems } from './editor/problems.js';
import { underlineAsOneTypes } from './editor/underline.js';
import type { Lab } from './lab.js';
import type { openLab } from './openLab.js';
import { historyFolder } from './sessions/history/folder.js';

export function activate(context: vscode.ExtensionContext): void {
  const load = createRequire(context.asAbsolutePath('dist/extension.cjs'));
  let loaded: Lab | undefined;
  const lab = (): Lab => {
    if (!loaded) {
      const bundle = load('./lab.cjs') as { openLab: typeof openLab };
      loaded = bundle.openLab({ context, analyses, problems, lenses });
      context.subscriptions.push(loaded);
    }
    return loaded;
  };

  const problems = new Problems();
  const analyses: Analyses = new Analyses({
    code: (...source) =>
      (load('./discover.cjs') as { discover: typeof discover }).discover(...source),
    formula: (text, path) => lab().analyzeFormula(text, path),
    study: (text, path) => lab().checkStudy(text, path),
  });
  const lenses: LensProvider = new LensProvider(analyses, {
    lastResult: (path, name) =>
      loaded || existsSync(historyFolder(context)) ? lab().lastResult(path, name) : undefined,
    warmUp: (language) => lab().warmUp(language),
  });

  context.subscriptions.push(
    problems,
    lenses,
    underlineAsOneTypes(analyses, problems),
    helpAsOneTypes(() => lab().formulaHelper),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: (panel) => lab().revivePanel(panel),
    }),
    ...COMMANDS.map((command) =>
      vscode.commands.registerCommand(commandId(command), (...args: unknown[]) =>
        lab().execute(command, args),
      ),
    ),
  );
}
