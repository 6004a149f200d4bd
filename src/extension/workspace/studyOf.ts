// Makes a study from what the user asked for, with the text that the editor has now.
import { InputError } from '../../engine/inputError.js';
import { readText } from '../../objective/readText.js';
import { withText } from '../../objective/targets.js';
import { APPLICATIONS, prepareApplication } from '../../study/applications/index.js';
import { benchmarkStudy, cutestBenchmarkStudy } from '../../study/benchmark.js';
import type { Study } from '../../study/definition.js';
import { readStudy } from '../../study/file/readStudy.js';
import { findPaper, paperStudy } from '../../study/papers/index.js';
import { documentAt, workingFolderOf } from '../editor/documents.js';
import type { StudyOrigin } from '../sessions/history/desk.js';
import type { Runners } from '../sessions/runners.js';
import { editorSources } from './sources.js';

const textOf = (path: string): string | undefined => documentAt(path)?.getText();

export async function studyOf(origin: StudyOrigin, runners: Runners): Promise<Study> {
  const study = await definitionOf(origin, runners);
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

async function definitionOf(origin: StudyOrigin, { dist, parser }: Runners): Promise<Study> {
  switch (origin.kind) {
    case 'file':
      return readStudy(origin.path, textOf(origin.path) ?? readText(origin.path));
    case 'benchmark':
      return benchmarkStudy(origin.path);
    case 'cutestBenchmark':
      return cutestBenchmarkStudy(origin.path);
    case 'application': {
      // Impulse noise, or for a system's method sparse recovery.
      const reference = { path: origin.path, text: textOf(origin.path) };
      const { info } = await parser.run('describeMethod', { reference });
      const application = APPLICATIONS.find(({ kind }) => kind === info.kind)!;
      return prepareApplication(application, { dist, methods: [reference] });
    }
    case 'paper': {
      const paper = findPaper(origin.id);
      if (!paper) throw new InputError(`No paper has the id "${origin.id}".`);
      return paperStudy(paper);
    }
  }
}
