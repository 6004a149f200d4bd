import * as vscode from 'vscode';
import { InputError } from '../../engine/inputError.js';
import { grouped } from '../../engine/wording.js';
import type { Target } from '../../objective/types.js';
import type { AnswerPlace, RunView } from '../../protocol/panel.js';
import { solutionOf } from '../../protocol/solution.js';
import { showDocument } from '../workspace/files.js';
import type { Analyses } from './analyses.js';
import { appendAnswer, replaceStart } from './answerEdits.js';
import { kindOf, shortPath, uriOf } from './documents.js';

const MOST_VALUES = 2000;

/** Puts a run's values into its source as one edit, which Undo takes back. The file is not saved. */
export async function writeAnswer(
  analyses: Analyses,
  target: Target,
  { setup, result }: Pick<RunView, 'setup' | 'result'>,
  place: AnswerPlace,
): Promise<void> {
  if (target.kind !== 'file' || !setup || !result) return;
  const { x } = result;
  if (x.length > MOST_VALUES)
    throw new InputError(
      `${grouped(x.length)} values are too many for source code. Copy them as JSON or CSV from the Solution tab.`,
    );
  if (!x.every(Number.isFinite)) throw new InputError('Some of these values are not finite.');

  const document = await vscode.workspace.openTextDocument(uriOf(target.path));
  const file = shortPath(target.path);
  const text = document.getText();
  const { definitions, errors } = await analyses.of(document);
  const definition = definitions.find(({ name }) => name === (target.name ?? setup.name));
  if (!definition) throw new InputError(`${file} no longer defines ${setup.name}.`);
  const { location, size = x.length, variables = [] } = definition;
  const point = solutionOf(setup, x);
  if (place === 'start') {
    // With a fault in the tags, the start that is there may not have been found.
    if (!definition.startLocation && errors.length > 0)
      throw new InputError(errors[0].message, errors[0].location);
    const hasMoved = (name: string, i: number): boolean =>
      ![-1, i].includes(variables.indexOf(name));
    if (size !== x.length || (Array.isArray(point) && setup.variables?.some(hasMoved)))
      throw new InputError(`The variables of ${setup.name} have changed. Run it again.`, location);
  }

  const change = (place === 'start' ? replaceStart : appendAnswer)(
    { text, definition, isFormula: kindOf(document) === 'mathjs' },
    { point, variables: setup.variables },
  );
  const from = document.positionAt(change.from);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(from, document.positionAt(change.to)), change.text);
  if (document.getText() !== text || !(await vscode.workspace.applyEdit(edit)))
    throw new InputError(`${file} could not be edited: it is read-only, or has just changed.`);
  const end = document.positionAt(change.to + document.getText().length - text.length);
  await showDocument(document.uri, new vscode.Range(from, end));
}
