// The commands on one function.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { readText } from '../../objective/readText.js';
import { withText } from '../../objective/targets.js';
import { homeFolder, pathOf } from '../editor/documents.js';
import type { Lab } from '../lab.js';
import type { Experiment } from '../sessions/experiment.js';
import { controlsFor } from '../sessions/request.js';
import { Run } from '../sessions/run.js';
import type { Subject } from '../sessions/subject.js';
import { plain } from '../workspace/errors.js';
import { chooseFiles } from '../workspace/files.js';
import { mayRun } from '../workspace/trust.js';
import { chooseSubject, documentOf, expressionSubject } from './subjects.js';
import { chooseSize } from './sif.js';

const LAST_EXPRESSION = 'last expression';

async function begin(lab: Lab, subject: Subject, compares: boolean): Promise<void> {
  const experiment = lab.experiments.openAsChosen(subject);

  lab.queries.abandon();
  lab.stage.show(experiment, { focus: compares ? { tab: 'compare' } : undefined });
  await experiment.start(experiment.controls, compares ? experiment.view().rivals : []);
}

export async function optimize(
  lab: Lab,
  [uri, name]: unknown[],
  compares: boolean = false,
): Promise<void> {
  const subject = mayRun() ? await chooseSubject(lab, uri, name) : undefined;
  if (subject) await begin(lab, subject, compares);
}

export async function optimizeAtSize(lab: Lab, [uri]: unknown[]): Promise<void> {
  const subject = mayRun() ? await chooseSize(await documentOf(uri)) : undefined;
  if (subject) await begin(lab, subject, false);
}

export async function optimizeExpression(lab: Lab, [given]: unknown[]): Promise<void> {
  if (!mayRun()) return;
  const { workspaceState } = lab.parts.context;
  const editor = vscode.window.activeTextEditor;
  const analyze = (text: string): ReturnType<Lab['analyzeFormula']> =>
    lab.analyzeFormula(text, 'expression', true);
  lab.warmUp('mathjs');
  const text =
    typeof given === 'string'
      ? given
      : await vscode.window.showInputBox({
          title: 'Optimize expression',
          prompt: 'In mathjs syntax. Its free symbols are the variables.',
          placeHolder: '100 (y - x^2)^2 + (1 - x)^2',
          value: editor?.document.getText(editor.selection) || workspaceState.get(LAST_EXPRESSION),
          ignoreFocusOut: true,
          async validateInput(typed) {
            const [error] = (await analyze(typed)).errors;
            return (
              error &&
              plain(
                typed.trim() === ''
                  ? 'Type an expression.'
                  : `Column ${error.location?.column ?? 1}: ${error.message}`,
              )
            );
          },
        });
  if (text === undefined) return;
  void workspaceState.update(LAST_EXPRESSION, text);
  await begin(
    lab,
    expressionSubject({ kind: 'expression', text }, (await analyze(text)).definitions[0]),
    false,
  );
}

export async function showPanel(lab: Lab, [uri, name]: unknown[]): Promise<void> {
  const session =
    uri instanceof vscode.Uri && typeof name === 'string'
      ? (lab.experiments.find(pathOf(uri), name) ?? lab.audits.find(pathOf(uri)))
      : undefined;
  if (session) return lab.stage.show(session);
  lab.panel.reveal(true);
  await lab.revive();
}

/** Shows a saved run. Nothing is run, so this needs no trust. */
export async function openRun(lab: Lab, [given]: unknown[]): Promise<void> {
  const uri =
    given instanceof vscode.Uri ? given : (await chooseFiles('Open a saved run', ['json']))[0];
  if (uri) lab.stage.show(savedExperiment(lab, uri.fsPath));
}

export function savedExperiment(lab: Lab, path: string): Experiment {
  const run = Run.parse(readText(path), path);
  const { request, setup } = run;
  const experiment = lab.experiments.open({
    target: withText(request!.target, () => undefined),
    kind: setup?.kind ?? 'objective',
    title: setup?.name ?? basename(path),
  });
  experiment.run = run;
  experiment.controls = controlsFor(request!, homeFolder());
  experiment.controls.method ??= run.label;
  experiment.saved = true;
  experiment.savedIn = path;
  return experiment;
}
