// The commands on many runs.
import * as vscode from 'vscode';
import { InputError } from '../../engine/inputError.js';
import { withText } from '../../objective/targets.js';
import type { MethodReference } from '../../objective/types.js';
import { isAuto } from '../../protocol/autoSettings.js';
import { benchmarkStudy, cutestBenchmarkStudy } from '../../study/benchmark.js';
import { defaultOutFolder, type Study } from '../../study/definition.js';
import { readStudy } from '../../study/file/readStudy.js';
import { findPaper, PAPERS, paperStudy } from '../../study/papers/index.js';
import { setting } from '../configuration.js';
import { documentAt, homeFolder, kindOf, pathOf, workingFolderOf } from '../editor/documents.js';
import type { Lab } from '../lab.js';
import { type StudyHost, StudySession } from '../sessions/studySession.js';
import { plain } from '../workspace/errors.js';
import { chooseFiles } from '../workspace/files.js';
import { editorSources } from '../workspace/sources.js';
import { openTables } from '../workspace/tables.js';
import { mayRun } from '../workspace/trust.js';
import { documentOf } from './subjects.js';
import { sifFolder } from '../../sources/sif/folder.js';

const START_AFRESH = 'Move them aside and start afresh';

function hostOf({ runners, stage }: Lab): StudyHost {
  return {
    sources: editorSources,
    options: () => ({ dist: runners.dist, jobs: setting('studyProcesses') || undefined }),
    mayStartAfresh: async (conflict) =>
      (await vscode.window.showWarningMessage(plain(conflict), { modal: true }, START_AFRESH)) ===
      START_AFRESH,
    changed: (session) => stage.changed(session),
  };
}

export async function begin(lab: Lab, study: Study): Promise<void> {
  const folder = defaultOutFolder(study, homeFolder());
  const running = lab.stage.busy.find(
    (session) => session instanceof StudySession && session.plan?.folder === folder,
  );
  if (running) return lab.stage.show(running);
  const session = new StudySession(hostOf(lab), { study: withUnsavedText(study), folder });
  lab.stage.show(session);
  await session.start();
  if (session.fault?.location) throw new InputError(session.fault.message, session.fault.location);
}

/** The editor's text is what runs, saved or not. */
function withUnsavedText(study: Study): Study {
  const textOf = (path: string): string | undefined => documentAt(path)?.getText();
  return {
    ...study,
    workspace: study.path && workingFolderOf(study.path),
    unsaved: editorSources.unsaved(),
    methods: study.methods.map(({ reference, ...method }) => ({
      ...method,
      reference:
        typeof reference === 'string' ? reference : { ...reference, text: textOf(reference.path) },
    })),
    problems: study.problems.map(({ target, ...problem }) => ({
      ...problem,
      target: withText(target, textOf),
    })),
  };
}

export async function runStudyFile(lab: Lab, [uri]: unknown[]): Promise<void> {
  if (!mayRun()) return;
  const document = await documentOf(uri);
  if (kindOf(document) !== 'study')
    throw new InputError('Open a study first: a file whose name ends in .cgstudy.json.');
  await begin(lab, readStudy(pathOf(document.uri), document.getText()));
}

export async function benchmarkMethod(lab: Lab, [uri]: unknown[]): Promise<void> {
  if (!mayRun()) return;
  const document = await documentOf(uri);
  if (kindOf(document) !== 'mathjs')
    throw new InputError('Open a method file first. "CG Lab: New method" makes one.');
  const sets = [
    { label: 'The built-in problems', study: benchmarkStudy },
    { label: 'CUTEst, unconstrained', study: cutestBenchmarkStudy },
  ];
  const chosen = sifFolder()
    ? await vscode.window.showQuickPick(sets, { title: 'Benchmark on' })
    : sets[0];
  if (chosen) await begin(lab, chosen.study(pathOf(document.uri)));
}

export async function reproducePaper(lab: Lab, [id]: unknown[]): Promise<void> {
  if (!mayRun()) return;
  const items = PAPERS.map((paper) => ({
    label: paper.id,
    description: `${paper.methods.join(', ')}${paper.sizes ? ' (takes minutes)' : ''}`,
    detail: paper.citation,
  }));
  const paper = findPaper(
    typeof id === 'string'
      ? id
      : ((await vscode.window.showQuickPick(items, { title: 'Reproduce a paper' }))?.label ?? ''),
  );
  if (paper) await begin(lab, paperStudy(paper));
}

export async function openResults(lab: Lab, [uri]: unknown[]): Promise<void> {
  const uris = uri instanceof vscode.Uri ? [uri] : await chooseResults();
  const results = uris.length > 0 && (await openTables(uris));
  if (results) lab.stage.show(new StudySession(hostOf(lab), { results }));
}

export function chooseResults(): Promise<vscode.Uri[]> {
  return chooseFiles(
    'Results to show',
    ['csv', 'tsv', 'txt', 'xlsx', 'xlsm', 'table', 'prof', 'dat'],
    true,
  );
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
      matchOnDescription: true,
    })
  )?.label;
}
