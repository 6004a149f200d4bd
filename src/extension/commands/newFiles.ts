// The commands that give the user a file to start from.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { PROBLEMS, problemSource } from '../../sources/collection/index.js';
import { homeFolder } from '../editor/documents.js';
import type { Lab } from '../lab.js';
import { chooseFolder, showDocument } from '../workspace/files.js';

export async function openProblem(): Promise<void> {
  const items = PROBLEMS.map((problem) => ({
    label: problem.id,
    description: `${problem.name} · ${problem.collection}`,
    problem,
  }));
  const chosen = await vscode.window.showQuickPick(items, {
    title: 'Open a built-in problem as a formula',
    ignoreFocusOut: true,
    matchOnDescription: true,
  });
  if (!chosen) return;
  await showNewFormula(problemSource(chosen.problem));
}

/** Opens the text as a .mathjs document that has no file yet. */
export async function showNewFormula(content: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: 'mathjs', content });
  await showDocument(document.uri);
}

/** A method is named after its file, so the file is made at once. */
export async function newMethod(lab: Lab): Promise<void> {
  const pathFor = (name: string): string =>
    join(homeFolder(), `${name.trim().replace(/\.mathjs$/i, '')}.mathjs`);
  const name = await vscode.window.showInputBox({
    title: 'New method',
    ignoreFocusOut: true,
    prompt: 'Its name, which is also the name of its file.',
    value: 'myMethod',
    validateInput: (typed) =>
      !/^[\p{L}\p{N}][\p{L}\p{N} ._+-]*$/u.test(typed.trim())
        ? 'Use letters, digits, spaces and . _ + -'
        : existsSync(pathFor(typed))
          ? 'There is such a file already.'
          : undefined,
  });
  if (name === undefined) return;
  writeFileSync(
    pathFor(name),
    readFileSync(lab.parts.context.asAbsolutePath('media/methodTemplate.mathjs')),
    { flag: 'wx' },
  );
  await showDocument(vscode.Uri.file(pathFor(name)));
}

/** They are copied out of the extension, so that edits outlive an update. No file is overwritten. */
export async function openExamples(lab: Lab): Promise<void> {
  const parent = vscode.workspace.workspaceFolders
    ? homeFolder()
    : await chooseFolder('Where to put the examples');
  if (!parent) return;
  const isThere = ['rosenbrock.ts', 'myBeta.mathjs'].every((name) =>
    existsSync(join(parent, name)),
  );
  const folder = isThere ? parent : join(parent, 'cglab-examples');
  if (!isThere)
    cpSync(lab.parts.context.asAbsolutePath('examples'), folder, { recursive: true, force: false });
  await showDocument(vscode.Uri.file(join(folder, 'rosenbrock.ts')));
}
