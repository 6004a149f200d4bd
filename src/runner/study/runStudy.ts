import { availableParallelism } from 'node:os';
import { InputError } from '../../engine/inputError.js';
import { seededRandom } from '../../engine/random.js';
import type { Notice } from '../../objective/types.js';
import type { FinishedRun } from '../../protocol/run.js';
import { writePictures } from '../../study/applications/pictures.js';
import type { Study } from '../../study/definition.js';
import { resultSetOf } from '../../study/folder/loadResults.js';
import { ResultsFolder } from '../../study/folder/resultsFolder.js';
import { runKey } from '../../report/results/runKey.js';
import { describeInstance } from '../../report/wording.js';
import { type Shard, shareOf, WHOLE_STUDY } from '../../study/shard.js';
import type { ResultRow, ResultSet, StudyProgress } from '../../report/results/types.js';
import { solveFromStarts } from '../manyStarts.js';
import { Runner } from '../runner.js';
import type { DataVersions } from './dataVersions.js';
import { type PlannedRun, planStudy, withRivals } from './plan.js';

export interface StudyOptions {
  /** The folder of our bundles. */
  dist: string;
  out: string;
  jobs?: number;
  shard?: Shard;
  fresh?: boolean;
  signal?: AbortSignal;
  /** Told of the study as it runs: with its methods' text, and all its rivals. */
  onPlan?(study: Study): void;
  /** Told of the files that the problems import, and of those that they read, as they are found. */
  onFiles?(sources: string[], data: string[]): void;
  /** Called before the first run. */
  onWarning?(warning: Notice): void;
  /** `results` is costly, so call it only to show them. */
  onProgress?(progress: StudyProgress, results: () => ResultSet): void;
}

export interface StudyOutcome extends StudyProgress {
  results: ResultSet;
  folder: string;
  /** The runs that were on disk already. */
  resumed: number;
}

/** Runs what the folder still lacks, on a pool of processes. */
export async function runStudy(given: Study, options: StudyOptions): Promise<StudyOutcome> {
  const { dist, out, jobs = availableParallelism(), shard = WHOLE_STUDY, signal } = options;
  const runners = Array.from({ length: jobs }, () => new Runner(dist));
  let folder: ResultsFolder | undefined;
  try {
    const study = await withRivals(given, runners[0], signal);
    options.onPlan?.(study);
    const { manifest, runs, files, data, warnings } = await planStudy(
      study,
      shard,
      runners[0],
      signal,
    );
    for (const warning of warnings) options.onWarning?.(warning);
    const own = (folder = await ResultsFolder.open(out, manifest, {
      ...options,
      hasPictures: study.pictures,
    }));
    await data.resume(manifest, own.data);
    options.onFiles?.(files, data.paths);
    const share = shareOf(runs, shard, own.manifest.dealing);
    const finished = new Map(own.rows.map((row) => [runKey(row), row]));
    const queue = shuffled(share.filter((run) => !finished.has(runKey(run))));
    const [total, resumed, began] = [share.length, share.length - queue.length, performance.now()];
    const results = (): ResultSet =>
      resultSetOf(
        own.record,
        [...share.flatMap((run) => finished.get(runKey(run)) ?? []), ...own.earlierRows],
        [...own.notes],
      );

    let done = resumed;
    const report = (): void => {
      const secondsLeft =
        done - resumed < 3
          ? undefined
          : ((performance.now() - began) / 1000) * ((total - done) / (done - resumed));
      options.onProgress?.({ done, total, secondsLeft }, results);
    };
    const work = async (runner: Runner): Promise<void> => {
      for (let run = queue.pop(); run && !signal?.aborted; run = queue.pop()) {
        const request = { ...run.request, pictures: study.pictures };
        const { pictures, ...row } = await perform({ ...run, request }, data, runner, signal);
        if (signal?.aborted && row.status !== 'converged') return;
        if (row.status === 'cancelled') {
          own.notes.push(`${row.method} on ${describeInstance(row)} is not done. ${row.message}`);
          continue;
        }
        if (pictures) writePictures(own.path, row, pictures);
        options.onFiles?.([], data.paths);
        own.addData(data.record);
        own.append(row);
        finished.set(runKey(row), row);
        done++;
        report();
      }
    };
    report();
    const endings = await Promise.allSettled(
      runners.map((runner) => work(runner).finally(() => queue.splice(0))),
    );
    for (const ending of endings) if (ending.status === 'rejected') throw ending.reason;
    return { results: results(), folder: own.path, done, total, resumed };
  } finally {
    await Promise.all(runners.map((runner) => runner.dispose()));
    await folder?.close();
  }
}

/** In mixed order, the time so far is a fair guide to the time left. */
function shuffled<T>(items: T[]): T[] {
  const random = seededRandom(1);
  return items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

async function perform(
  { request, fingerprint, compilation, hasManyStarts, ...cell }: PlannedRun,
  data: DataVersions,
  runner: Runner,
  signal?: AbortSignal,
): Promise<ResultRow & Pick<FinishedRun, 'pictures'>> {
  const edited = new InputError(
    `${cell.problem} was edited while the study ran. The runs so far are kept: undo the edit to resume, or start afresh.`,
  );
  // Without a verdict, a run that stopped on a plateau could pass for the best of the starts.
  const settings = { verdict: hasManyStarts ?? false, ...request.settings };
  const finished = await solveFromStarts(runner, { ...request, settings }, { signal }).catch(
    (error: Error) => error,
  );
  await data.check(cell.problem, finished instanceof Error ? [] : finished.setup?.dataFiles);
  if (finished instanceof Error) {
    if (fingerprint && finished instanceof InputError) {
      // The fault may be the method's, as when lm is given a function without residuals.
      const now = await runner.run('prepare', request, { signal }).catch(() => undefined);
      const isSame = now?.fingerprint === fingerprint && now.compilation === compilation;
      if (!isSame && !signal?.aborted) throw edited;
    }
    return { ...cell, status: 'error', message: finished.message };
  }
  const { setup, result } = finished;
  if (
    fingerprint &&
    setup &&
    (setup.fingerprint !== fingerprint || setup.compilation !== compilation)
  )
    throw edited;
  const { f, message, starts } = result;
  const status = starts && starts.done < starts.count ? 'cancelled' : result.status;
  const { iterations, functionEvaluations, gradientEvaluations, seconds } = starts ?? result;
  const verdict = request.settings.verdict ? result.verdict : undefined;
  const claim = result.checks.find(({ id }) => id === 'sufficient-descent');
  return {
    ...cell,
    status,
    iterations,
    functionEvaluations,
    gradientEvaluations,
    seconds: Number(seconds.toFixed(6)),
    f: Number.isNaN(f) ? undefined : f,
    measures: result.measures,
    pictures: finished.pictures,
    gradientNorm: Number.isNaN(result.gradientNorm) ? undefined : result.gradientNorm,
    claimChecked: claim?.checked,
    claimViolations: claim?.violations,
    message: status === 'converged' ? undefined : message,
    verdict: verdict?.kind,
    digits: verdict?.digits ?? undefined,
  };
}
