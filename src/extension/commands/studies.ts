// The commands on many runs.
import * as vscode from 'vscode';
import { InputError } from '../../engine/inputError.js';
import type { MethodReference } from '../../objective/types.js';
import { isAuto } from '../../protocol/autoSettings.js';
import { withRivals } from '../../runner/study/plan.js';
import { sifFolder } from '../../sources/sif/folder.js';
import { defaultOutFolder } from '../../study/definition.js';
import { PAPERS } from '../../study/papers/index.js';
import { setting } from '../configuration.js';
import { homeFolder, kindOf, pathOf } from '../editor/documents.js';
import type { Lab } from '../lab.js';
import type { StudyOrigin } from '../sessions/history/desk.js';
import { StudySession } from '../sessions/studySession.js';
import { plain } from '../workspace/errors.js';
import { chooseFiles } from '../workspace/files.js';
import { editorSources } from '../workspace/sources.js';
import { studyOf } from '../workspace/studyOf.js';
import { openTables } from '../workspace/tables.js';
import { mayRun } from '../workspace/trust.js';
import { documentOf } from './subjects.js';

const START_AFRESH = 'Move them aside and start afresh';

export function newStudySession({ runners, stage }: Lab): StudySession {
  return new StudySession({
    sources: editorSources,
    options: () => ({ dist: runners.dist, jobs: setting('studyProcesses') || undefined }),
    studyOf: (origin) => studyOf(origin, runners),
    withRivals: (study) => withRivals(study, runners.parser),
    openTables,
    mayStartAfresh: async (conflict) =>
      (await vscode.window.showWarningMessage(plain(conflict), { modal: true }, START_AFRESH)) ===
      START_AFRESH,
    changed: (session) => stage.changed(session),
  });
}

async function begin(lab: Lab, origin: StudyOrigin): Promise<void> {
  const study = await studyOf(origin, lab.runners);
  const folder = defaultOutFolder(study, homeFolder());
  const running = lab.stage.busy.find(
    (session) => session instanceof StudySession && session.folder === folder,
  );
  if (running) return lab.stage.show(running);
  const session = newStudySession(lab);
  lab.stage.show(session);
  await session.begin(origin, study, folder);
  if (session.fault?.location) throw new InputError(session.fault.message, session.fault.location);
}

export async function runStudyFile(lab: Lab, [uri]: unknown[]): Promise<void> {
  if (!mayRun()) return;
  const document = await documentOf(uri);
  if (kindOf(document) !== 'study')
    throw new InputError('Open a study first: a file whose name ends in .cgstudy.json.');
  await begin(lab, { kind: 'file', path: pathOf(document.uri) });
}

async function methodFileOf(uri: unknown): Promise<string> {
  const document = await documentOf(uri);
  if (kindOf(document) !== 'mathjs')
    throw new InputError('Open a method file first. "CG Lab: New method" makes one.');
  return pathOf(document.uri);
}

export async function benchmarkMethod(lab: Lab, [uri]: unknown[]): Promise<void> {
  if (!mayRun()) return;
  const path = await methodFileOf(uri);
  const sets: { label: string; origin: StudyOrigin }[] = [
    { label: 'The built-in problems', origin: { kind: 'benchmark', path } },
    { label: 'CUTEst, unconstrained', origin: { kind: 'cutestBenchmark', path } },
  ];
  const chosen = sifFolder()
    ? await vscode.window.showQuickPick(sets, { title: 'Benchmark on', ignoreFocusOut: true })
    : sets[0];
  if (chosen) await begin(lab, chosen.origin);
}

export async function runApplication(lab: Lab, [uri]: unknown[]): Promise<void> {
  if (mayRun()) await begin(lab, { kind: 'application', path: await methodFileOf(uri) });
}

export async function reproducePaper(lab: Lab, [given]: unknown[]): Promise<void> {
  if (!mayRun()) return;
  const items = PAPERS.map((paper) => ({
    label: paper.id,
    description: `${paper.methods.join(', ')}${paper.sizes ? ' (takes minutes)' : ''}`,
    detail: paper.citation,
  }));
  const id =
    typeof given === 'string'
      ? given
      : (
          await vscode.window.showQuickPick(items, {
            title: 'Reproduce a paper',
            ignoreFocusOut: true,
          })
        )?.label;
  if (id !== undefined) await begin(lab, { kind: 'paper', id });
}

export async function openResults(lab: Lab, [uri]: unknown[]): Promise<void> {
  const paths = uri instanceof vscode.Uri ? [uri.fsPath] : await chooseResults();
  const session = newStudySession(lab);
  if (await session.addTables(paths)) lab.stage.show(session);
}

export async function chooseResults(): Promise<string[]> {
  const extensions = ['csv', 'tsv', 'txt', 'xlsx', 'xlsm', 'table', 'prof', 'dat'];
  const uris = await chooseFiles('Results to show', extensions, true);
  return uris.map(({ fsPath }) => fsPath);
}

export async function auditMethod(lab: Lab, [uri]: unknown[]): Promise<void> {
  const method = mayRun() ? await methodToAudit(lab, uri) : undefined;
  if (!method) return;
  const session = lab.audits.open(method);
  lab.stage.show(session);
  await session.start();
}

/** The method file at hand, or else a built-in method. */
async function methodToAudit(lab: Lab, uri: unknown): Promise<MethodReference | undefined> {
  const document =
    uri instanceof vscode.Uri ? await documentOf(uri) : vscode.window.activeTextEditor?.document;
  if (
    document &&
    kindOf(document) === 'mathjs' &&
    (await lab.parts.analyses.of(document)).definitions.some(({ kind }) => kind === 'method')
  ) {
    return { path: pathOf(document.uri) };
  }
  const items = lab.catalog.builtIn.flatMap(({ id, name, claim }) =>
    isAuto(id)
      ? []
      : {
          label: id,
          description: name,
          detail: claim ? `${claim.text}, ${claim.standing}` : 'No claim',
        },
  );
  return (
    await vscode.window.showQuickPick(items, {
      title: 'Audit the descent of',
      ignoreFocusOut: true,
      matchOnDescription: true,
    })
  )?.label;
}
