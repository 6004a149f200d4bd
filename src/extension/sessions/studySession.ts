import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../engine/inputError.js';
import { fileOf } from '../../objective/targets.js';
import type { StudyView } from '../../protocol/panel.js';
import type { Fault, RunRequest } from '../../protocol/run.js';
import { runStudy, type StudyOptions } from '../../runner/study/runStudy.js';
import { galleryIn } from '../../study/applications/pictures.js';
import type { Study } from '../../study/definition.js';
import { loadResults, mergeRows } from '../../study/folder/loadResults.js';
import { RESULTS_FILE, ResultsConflict } from '../../study/folder/resultsFolder.js';
import { requestForRow } from '../../study/grid.js';
import { describeProgress } from '../../report/progress.js';
import type { ResultRow, ResultSet, StudyProgress } from '../../report/results/types.js';
import { BackgroundWork } from './backgroundWork.js';
import type { StudyBookmark, StudyOrigin } from './history/desk.js';
import type { Activity, Session } from './session.js';
import { SourceWatch, type Sources, type Stamp } from './sourceWatch.js';

const REFRESH_MS = 700;

export interface StudyHost {
  sources: Sources;
  options(): Pick<StudyOptions, 'dist' | 'jobs'>;
  /** The study as its files are now. */
  studyOf(origin: StudyOrigin): Promise<Study>;
  withRivals(study: Study): Promise<Study>;
  /** Undefined if the user leaves a question about them unanswered. */
  openTables(paths: string[]): Promise<ResultSet | undefined>;
  /** Asks whether results that do not fit may be moved aside. */
  mayStartAfresh(conflict: string): Promise<boolean>;
  changed(session: Session): void;
}

interface Table {
  paths: string[];
  results: ResultSet;
  watch: SourceWatch;
}

/** A study and its results, with any tables that were added. Or such tables alone. */
export class StudySession implements Session {
  private own?: StudyBookmark['own'];
  /** The study as it ran, from which a row is replayed. */
  private planned?: Study;
  private ownResults?: ResultSet;
  private readonly tables: Table[] = [];
  private watch: SourceWatch;
  /** Of the files behind the folder's results. Not known until the study has been planned. */
  private stamps?: Stamp[];
  private progress?: StudyProgress;
  private readonly work: BackgroundWork = new BackgroundWork(() => this.host.changed(this));

  constructor(private readonly host: StudyHost) {
    this.watch = this.newWatch();
  }

  get folder(): string | undefined {
    return this.own?.folder;
  }

  get stale(): string | undefined {
    return [this.watch, ...this.tables.map(({ watch }) => watch)].find(({ change }) => change)
      ?.change;
  }

  get fault(): Fault | undefined {
    return this.work.fault;
  }

  get results(): ResultSet {
    return merged([this.ownResults, ...this.tables.map(({ results }) => results)]);
  }

  /** Says whether they were added. Throws, and changes nothing, if they do not go with the rest. */
  async addTables(paths: string[], replaced?: Table): Promise<boolean> {
    const watch = this.newWatch();
    const results = paths.length > 0 ? await this.host.openTables(paths) : undefined;
    if (!results) return false;
    const others = this.tables.filter((table) => table !== replaced);
    merged([this.ownResults, ...others.map((table) => table.results), results]);
    watch.addData(paths);
    replaced?.watch.dispose();
    if (replaced) Object.assign(replaced, { results, watch });
    else this.tables.push({ paths, results, watch });
    this.host.changed(this);
    return true;
  }

  /** Reads the results from their files again, and says whether there are any. Nothing is run. */
  async restore({ own, tables, stamps }: StudyBookmark): Promise<boolean> {
    if (own && !existsSync(join(own.folder, RESULTS_FILE))) return false;
    this.own = own;
    this.ownResults = own && loadResults([own.folder]);
    for (const paths of tables) await this.addTables(paths.filter((path) => existsSync(path)));
    await this.watch.resume((this.stamps = stamps));
    return own !== undefined || this.tables.length > 0;
  }

  begin(origin: StudyOrigin, study: Study, folder: string): Promise<void> {
    this.own = { origin, folder, isUnfinished: true };
    this.ownResults = { title: study.title, rows: [], notes: [] };
    return this.start(study);
  }

  /** Takes all files as they are now, and runs what the folder lacks. */
  async start(given?: Study): Promise<void> {
    const { own, host } = this;
    await this.work.run(async (signal) => {
      this.progress = undefined;
      for (const table of this.tables)
        if (table.watch.change) await this.addTables(table.paths, table);
      if (!own) return;
      const study = given ?? (await host.studyOf(own.origin));
      const run = (fresh: boolean): ReturnType<typeof runStudy> =>
        runStudy(study, { ...host.options(), ...hooks, out: own.folder, signal, fresh });
      const hooks = this.hooksFor(study);
      own.isUnfinished = true;
      const { results, done, total } = await run(false).catch(async (error: unknown) => {
        if (error instanceof ResultsConflict && (await host.mayStartAfresh(error.message)))
          return run(true);
        throw error;
      });
      this.ownResults = results;
      this.stamps = await this.watch.stamps();
      own.isUnfinished = done < total;
      if (own.isUnfinished)
        results.notes.unshift(`Stopped after ${done} of ${total} runs. Resume goes on from there.`);
    });
  }

  /** What repeats one run of the table. */
  async requestFor(row: ResultRow): Promise<RunRequest> {
    const change = await this.watch.verify();
    if (change) throw new InputError(`${change} Run the study again to open its runs.`);
    if (this.results.methods?.[row.method]?.earlierOf !== undefined)
      throw new InputError(
        `This run is of an earlier version. To run that, open its file in the results' folder "earlier".`,
      );
    const { own, host } = this;
    if (own) this.planned ??= await host.withRivals(await host.studyOf(own.origin));
    const request = this.planned && requestForRow(this.planned, row);
    if (request) return request;
    throw new InputError('This run came from a file of results, so it cannot be run again here.');
  }

  view(): StudyView {
    const { own, results } = this;
    const { isRunning, fault } = this.work;
    return {
      kind: 'study',
      results,
      progress: isRunning ? (this.progress ?? { done: 0, total: 0 }) : undefined,
      folder: own?.folder,
      hasPictures: own && existsSync(galleryIn(own.folder)),
      replayable: own !== undefined,
      stale: this.stale,
      resumable: !isRunning && !!own?.isUnfinished,
      fault,
    };
  }

  bookmark(): StudyBookmark | undefined {
    const { own, stamps, tables } = this;
    if (own && !stamps) return undefined;
    return { kind: 'study', own, stamps: stamps ?? [], tables: tables.map(({ paths }) => paths) };
  }

  activity(): Activity | undefined {
    const { progress, work } = this;
    if (!work.isRunning) return undefined;
    return {
      title: this.ownResults?.title ?? '',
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
    for (const { watch } of this.tables) watch.dispose();
  }

  private newWatch(): SourceWatch {
    return new SourceWatch(this.host.sources, () => this.host.changed(this));
  }

  /** Until the new run has results, the old ones stay on show, and stay out of date. */
  private hooksFor(study: Study): Pick<StudyOptions, 'onPlan' | 'onFiles' | 'onProgress'> {
    const { host } = this;
    const watch = this.newWatch();
    let planned: Study;
    let shownAt = 0;
    return {
      onPlan: (plan) => void (planned = plan),
      onFiles: (sources, data) => {
        if (this.watch !== watch) {
          this.watch.dispose();
          [this.watch, this.planned] = [watch, planned];
          watch.add(filesOf(study));
        }
        watch.add(sources);
        watch.addData(data);
      },
      onProgress: (progress, results) => {
        this.progress = progress;
        if (Date.now() - shownAt < REFRESH_MS) return;
        shownAt = Date.now();
        this.ownResults = results();
        void watch.stamps().then((stamps) => {
          this.stamps = stamps;
          host.changed(this);
        });
      },
    };
  }
}

function filesOf({ path, methods, problems }: Study): string[] {
  return [
    path,
    ...methods.map(({ reference }) => (typeof reference === 'string' ? undefined : reference.path)),
    ...problems.map(({ target }) => fileOf(target)),
  ].filter((file) => file !== undefined);
}

function merged(given: readonly (ResultSet | undefined)[]): ResultSet {
  const sets = given.filter((set) => set !== undefined);
  if (sets.length < 2) return sets[0] ?? { title: '', rows: [], notes: [] };
  const notes = sets.flatMap((set) => set.notes);
  return {
    ...sets[0],
    notes,
    methods: Object.assign({}, ...sets.toReversed().map(({ methods }) => methods)),
    rows: mergeRows(
      sets.map(({ title, rows }) => ({ path: title, rows })),
      notes,
    ),
  };
}
