import { fileOf } from '../../objective/targets.js';
import type { StudyView } from '../../protocol/panel.js';
import type { Fault } from '../../protocol/run.js';
import { runStudy, type StudyOptions } from '../../runner/study/runStudy.js';
import type { Study } from '../../study/definition.js';
import { mergeRows } from '../../study/folder/loadResults.js';
import { ResultsConflict } from '../../study/folder/resultsFolder.js';
import { describeProgress } from '../../report/progress.js';
import type { ResultSet, StudyProgress } from '../../report/results/types.js';
import { BackgroundWork } from './backgroundWork.js';
import type { Activity, Session } from './session.js';
import { SourceWatch, type Sources } from './sourceWatch.js';

const REFRESH_MS = 700;

export interface StudyHost {
  sources: Sources;
  options(): Pick<StudyOptions, 'dist' | 'jobs'>;
  /** Asks whether results that do not fit may be moved aside. */
  mayStartAfresh(conflict: string): Promise<boolean>;
  changed(session: Session): void;
}

/** A study and its results, or results alone that were read from files. */
export class StudySession implements Session {
  /** The study as it runs, from which a row is replayed. */
  plan?: { study: Study; folder: string };
  private readonly given?: Study;
  private readonly watch: SourceWatch;
  private own: ResultSet;
  private added: ResultSet[] = [];
  private progress?: StudyProgress;
  private isUnfinished = false;
  private readonly work: BackgroundWork = new BackgroundWork(() => this.host.changed(this));

  constructor(
    private readonly host: StudyHost,
    source: { study: Study; folder: string } | { results: ResultSet },
  ) {
    if ('study' in source) [this.plan, this.given] = [source, source.study];
    this.own =
      'results' in source ? source.results : { title: source.study.title, rows: [], notes: [] };
    this.watch = new SourceWatch(host.sources, () => host.changed(this));
    if (this.given) this.watch.add(filesOf(this.given));
  }

  get stale(): string | undefined {
    return this.watch.change;
  }

  get fault(): Fault | undefined {
    return this.work.fault;
  }

  get results(): ResultSet {
    return merged(this.own, this.added);
  }

  /** Throws, and changes nothing, if the files do not go with what is shown. */
  add(results: ResultSet): void {
    const added = [...this.added, results];
    merged(this.own, added);
    this.added = added;
    this.host.changed(this);
  }

  async start(): Promise<void> {
    const { plan, given, host } = this;
    if (!plan || !given) return;
    const onPlan = (study: Study): void => void (this.plan = { ...plan, study });
    await this.work.run(async (signal) => {
      let shownAt = 0;
      const onProgress: StudyOptions['onProgress'] = (progress, results) => {
        this.progress = progress;
        if (Date.now() - shownAt < REFRESH_MS) return;
        this.own = results();
        shownAt = Date.now();
        host.changed(this);
      };
      const run = (fresh: boolean): ReturnType<typeof runStudy> =>
        runStudy(given, { ...host.options(), out: plan.folder, signal, fresh, onPlan, onProgress });
      this.isUnfinished = true;
      this.progress = undefined;
      const { results, done, total } = await run(false).catch(async (error: unknown) => {
        if (error instanceof ResultsConflict && (await host.mayStartAfresh(error.message)))
          return run(true);
        throw error;
      });
      this.own = results;
      this.isUnfinished = done < total;
      if (this.isUnfinished)
        results.notes.unshift(`Stopped after ${done} of ${total} runs. Resume goes on from there.`);
    });
  }

  view(): StudyView {
    const { isRunning, fault } = this.work;
    return {
      kind: 'study',
      results: this.results,
      progress: isRunning ? (this.progress ?? { done: 0, total: 0 }) : undefined,
      folder: this.plan?.folder,
      hasPictures: this.plan?.study.pictures && this.own.rows.some(({ measures }) => measures),
      replayable: this.plan !== undefined,
      stale: this.stale,
      resumable: !isRunning && this.isUnfinished,
      fault,
    };
  }

  activity(): Activity | undefined {
    const { progress, own, work } = this;
    if (!work.isRunning) return undefined;
    return {
      title: own.title,
      detail: progress ? describeProgress(progress) : 'loading',
      fraction: progress && progress.done / (progress.total || 1),
    };
  }

  cancel(): void {
    this.work.cancel();
  }

  leave(): void {
    this.cancel();
    this.watch.dispose();
  }
}

function filesOf({ path, methods, problems }: Study): string[] {
  return [
    path,
    ...methods.map(({ reference }) => (typeof reference === 'string' ? undefined : reference.path)),
    ...problems.map(({ target }) => fileOf(target)),
  ].filter((file) => file !== undefined);
}

function merged(own: ResultSet, added: readonly ResultSet[]): ResultSet {
  if (added.length === 0) return own;
  const sets = [own, ...added];
  const notes = sets.flatMap((set) => set.notes);
  return {
    ...own,
    notes,
    methods: Object.assign({}, ...sets.toReversed().map(({ methods }) => methods)),
    rows: mergeRows(
      sets.map(({ title, rows }) => ({ path: title, rows })),
      notes,
    ),
  };
}
