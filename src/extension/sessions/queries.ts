import { expandStart } from '../../objective/start.js';
import type { JobEvent } from '../../protocol/jobs.js';
import type { PanelQueries, PanelQuery } from '../../protocol/panel.js';
import type { Experiment } from './experiment.js';
import type { Run } from './run.js';
import type { JobRunner } from './runners.js';

/** The user's function may hang at a point that the run never visited. */
const PICTURE_SECONDS = 60;
/** For `@plot` alone, once its file has loaded. */
const PLOT_SECONDS = 15;
const GIVEN_UP = 'This picture took too long, and was given up.';

export interface QueryHost {
  painter(): JobRunner;
  trusted(): boolean;
}

/** Answers the panel's questions about a run. A refusal is an error whose message is shown. */
export class Queries {
  /** With each, whether its run is still there. */
  private readonly pending = new Map<AbortController, () => boolean>();

  /** Final pictures that were begun before the panel asked. Each is handed over once. */
  private readonly begun = new WeakMap<Run, ReturnType<Queries['answer']> | undefined>();

  constructor(private readonly host: QueryHost) {}

  /** Begins the final picture while the panel is still busy with the traces. */
  foresee(experiment: Experiment): void {
    const { run } = experiment;
    if (this.begun.has(run) || run.result?.status !== 'converged' || !run.setup?.picture) return;
    const picture = this.answer(experiment, {
      name: 'picture',
      ask: { runId: run.id },
    } as PanelQuery);
    picture.catch(() => undefined);
    this.begun.set(run, picture);
  }

  async answer(
    experiment: Experiment | undefined,
    query: PanelQuery,
  ): Promise<PanelQueries[keyof PanelQueries]['answer']> {
    const run = experiment?.findRun(query.ask.runId);
    if (!experiment || !run) throw new Error('That run is no longer shown.');
    if (query.name === 'rows') return run.trace.rows(query.ask.from, query.ask.to);
    const isFinalPicture =
      query.name === 'picture' && query.ask.iteration === undefined && run.ended;
    if (isFinalPicture && run.picture) return run.picture;
    const begun = isFinalPicture && this.begun.get(run);
    if (begun) {
      this.begun.set(run, undefined);
      return begun;
    }

    // The other pictures call the function again, so it must still be the same function.
    if (!this.host.trusted()) throw new Error('This picture needs a trusted workspace.');
    if (experiment.savedIn) throw new Error('This is a saved run. Run it to draw this.');
    if (experiment.saved && !query.isPrompted)
      throw new Error('This is an earlier run. Run it to draw this.');
    const change = await experiment.verify();
    if (change) throw new Error(`${change} Run it again to draw this.`);
    const { request, result, setup } = run;
    if (!request || !setup) throw new Error('The function has not been loaded.');

    const work = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    // A point before the last is found by running again.
    const allow = (seconds: number, complaint: string): void => {
      clearTimeout(timer);
      const limit = seconds + 2 * (result?.seconds ?? 0);
      timer = setTimeout(() => work.abort(complaint), limit * 1000);
    };
    allow(PICTURE_SECONDS, GIVEN_UP);
    this.pending.set(work, () => experiment.findRun(query.ask.runId) !== undefined);
    try {
      const { signal } = work;
      const painter = this.host.painter();
      if (query.name === 'line') {
        return await painter.run(
          'line',
          { request, iteration: query.ask.iteration, fingerprint: setup.fingerprint },
          { signal },
        );
      }
      if (query.name === 'picture') {
        const at = query.ask.iteration ?? result?.x ?? 0;
        const { fingerprint } = setup;
        let hasLoaded = false;
        const onEvent = (event: JobEvent): void => {
          // What the file prints as it loads has been shown with the run.
          if (hasLoaded) experiment.hearPicture(run, event, isFinalPicture);
          hasLoaded ||= event.type === 'setup';
          if (event.type === 'setup' && result)
            allow(PLOT_SECONDS, `@plot did not return in ${PLOT_SECONDS} s.`);
        };
        const input = { request, at, fingerprint, runId: query.ask.runId };
        const picture = await painter.run('picture', input, { signal, onEvent });
        if (isFinalPicture && !signal.aborted) await experiment.keepPicture(run, picture);
        return picture;
      }
      const through = result?.x.length ? result.x : expandStart(setup.start, setup.n);
      return await painter.run(
        'surface',
        { request, through, window: query.ask.window, fingerprint: setup.fingerprint },
        { signal },
      );
    } catch (error) {
      throw work.signal.aborted ? new Error(work.signal.reason) : error;
    } finally {
      clearTimeout(timer);
      this.pending.delete(work);
    }
  }

  /** A new run should not wait for pictures of the last one. */
  abandon(): void {
    for (const work of this.pending.keys()) work.abort(GIVEN_UP);
  }

  /** A run that no click began, as after a save, should not wait for a `@plot` that hangs. */
  abandonReplaced(): void {
    for (const [work, isWanted] of this.pending) if (!isWanted()) work.abort(GIVEN_UP);
  }
}
