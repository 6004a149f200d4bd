// The editor's choices on SIF problems: which one, and at what size.
import * as vscode from 'vscode';
import { InputError } from '../../engine/inputError.js';
import { describeSif } from '../../sources/sif/describe.js';
import { selectSif } from '../../sources/sif/select.js';
import { kindOf, pathOf } from '../editor/documents.js';
import type { Subject } from '../sessions/subject.js';

export async function openCutestProblem(): Promise<void> {
  const { entries, leftOut } = selectSif({});
  const items = entries.map(({ id, path, class: description }) => ({
    label: id,
    description,
    path,
  }));
  const options = {
    ignoreFocusOut: true,
    title: 'CUTEst',
    placeHolder: leftOut,
    matchOnDescription: true,
  };
  const chosen = await vscode.window.showQuickPick(items, options);
  if (chosen) await vscode.window.showTextDocument(vscode.Uri.file(chosen.path));
}

export async function chooseSize(document: vscode.TextDocument): Promise<Subject | undefined> {
  if (kindOf(document) !== 'sif') throw new InputError('Open a SIF file first.');
  const { name, parameters } = describeSif(document.getText());
  if (parameters.length === 0)
    throw new InputError(`${name} has no parameters: its size is fixed.`);
  const other = 'Type other values…';
  const listed = parameters.flatMap(({ name, offered }) =>
    offered.map((value) => `${name}=${value}`),
  );
  const picked = await vscode.window.showQuickPick([...listed, other], {
    title: `The size of ${name}`,
  });
  const size =
    picked === other
      ? await vscode.window.showInputBox({
          title: `The parameters of ${name}`,
          value: parameters.map(({ name, value }) => `${name}=${value}`).join(', '),
        })
      : picked;
  if (!size) return undefined;
  return {
    target: { kind: 'file', path: pathOf(document.uri), name: size, language: 'sif' },
    kind: 'objective',
    title: `${name}(${size})`,
  };
}
