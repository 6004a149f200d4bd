import { InputError } from '../../engine/inputError.js';
import { grouped } from '../../engine/wording.js';
import { KINDS } from '../../objective/kinds.js';
import type { Picture } from '../../objective/picture.js';
import { fileOf } from '../../objective/targets.js';
import { autoOrNamed, isAuto } from '../../protocol/autoSettings.js';
import type { JobEvent } from '../../protocol/jobs.js';
import type { Controls, ExperimentView } from '../../protocol/panel.js';
import type { RunRequest } from '../../protocol/run.js';
import { solveFromStarts, type StartsOptions } from '../../runner/manyStarts.js';
import { type Baseline, type Choice, yieldToTags } from './history/choice.js';
import type { Bookmark } from './history/desk.js';
import { changedControls } from './history/differences.js';
import type { History, Kept, KeptRuns } from './history/history.js';
import { listRuns } from './history/listing.js';
import { requestFor, withMethod } from './request.js';
import { Run } from './run.js';
import type { JobRunner } from './runners.js';
import { faultOf, type Activity, type Session } from './session.js';
import { SourceWatch, type Sources } from './sourceWatch.js';
import { isEditable, type Subject } from './subject.js';

const MAX_OUTPUT_CHARACTERS = 100_000;

/** Start points for functions that name none. */
export interface StartPoints {
  /** The one remembered, or else the user's answer. Undefined if the user gives none. */
  obtain(subject: Subject, signal: AbortSignal, onAsk: () => void): Promise<string | undefined>;
  /** Replaces the one remembered. */
  remember(subject: Subject, start: string | undefined): void;
}

export interface ExperimentHost {
  solver: JobRunner;
  pool?: StartsOptions['pool'];
  sources: Sources;
  history: History;
  starts: StartPoints;
  home(): string;
  folderOf(path: string | undefined): string;
  subtitleOf(subject: Subject): string;
  defaultMethod(subject: Subject): string;
  tagsOf(subject: Subject): Baseline['tags'];
  rivals(subject: Subject): string[];
  changed(experiment: Experiment): void;
  progressed(experiment: Experiment, run: Run): void;
}

/** One function, its latest run, and the comparison of methods that goes with that run. */
export class Experiment implements Session {
  run: Run = new Run('');
  comparison: Run[] = [];
  controls: Controls = { settings: {} };
  rerunOnSave: boolean = false;
  /** The run came from a file, and the source was never loaded. */
  saved: boolean = false;
  /** Set if the controls are the user's own, and not those of a study or a saved run. */
  baseline?: Baseline;
  /** The id under which the run that is shown is kept. */
  keptAs?: string;
  /** The file from which the run that is shown was opened. */
  savedIn?: string;
  private output = '';
  private watch?: SourceWatch;
  /** Set while runs are under way. */
  private work?: AbortController;
  private startWasMissing = false;
  /** The run for which the user is being asked for a start. */
  private waiting?: Run;

  constructor(
    public subject: Subject,
    private readonly host: ExperimentHost,
  ) {}

  get stale(): string | undefined {
    return this.watch?.change;
  }

  /** A start that the user was asked for is remembered apart, since the source's own comes first. */
  get choice(): Choice | undefined {
    const controls = this.startWasMissing ? { ...this.controls, start: undefined } : this.controls;
    return this.baseline && { ...this.baseline, controls };
  }

  /** Shows a kept run, once it is known whether it is out of date. Nothing is run. */
  async restore(kept: Kept): Promise<void> {
    const { subject, controls, choice, stamps } = kept.entry;
    const { run, comparison } = this.host.history.runsOf(kept);
    const replaced = this.run;
    const watch = new SourceWatch(this.host.sources, () => {
      if (this.watch === watch) this.host.changed(this);
    });
    await watch.resume(stamps);
    if (this.run !== replaced) return watch.dispose();
    this.dispose();
    this.work = undefined;
    this.watch = watch;
    this.subject = subject;
    this.run = run;
    if (run.request) run.request.unsaved = watch.unsaved;
    this.comparison = comparison;
    this.controls = controls;
    this.baseline = choice && { usual: choice.usual, tags: choice.tags };
    this.startWasMissing = choice !== undefined && choice.controls.start !== controls.start;
    this.output = '';
    this.saved = true;
    this.savedIn = undefined;
    this.keptAs = kept.id;
    this.host.changed(this);
  }

  async verify(): Promise<string | undefined> {
    return this.watch?.verify();
  }

  dependsOn(path: string): boolean {
    return this.watch?.covers(path) ?? false;
  }

  /** Runs with these controls, and then with each of `methods`. It replaces any run under way. */
  async start(controls: Controls, methods: readonly string[] = []): Promise<void> {
    this.dispose();
    const work = (this.work = new AbortController());
    const watch = (this.watch = new SourceWatch(this.host.sources, () => this.host.changed(this)));
    const file = fileOf(this.subject.target);
    if (file) watch.add([file]);

    const chosen = controls.method ?? this.host.defaultMethod(this.subject);
    // A setting of the search makes it a named run, and the picker has to say so.
    const method = isAuto(chosen) ? autoOrNamed(controls.settings) : chosen;
    const main = (this.run = new Run(method));
    const comparison = [...new Set(methods)].map((id) => (id === method ? main : new Run(id)));
    this.comparison = comparison;
    this.controls = { ...controls, method };
    this.output = '';
    this.saved = false;
    this.keptAs = this.savedIn = undefined;
    this.host.changed(this);

    await this.solveMain(main, watch, work.signal);
    for (const run of comparison) {
      if (work.signal.aborted || main.fault) break;
      if (run === main) continue;
      await this.solve(run, withMethod(this.controls, run.label), watch, work.signal);
      this.host.changed(this);
    }
    if (this.work !== work) return;
    this.work = undefined;
    this.comparison = main.fault ? [] : comparison.filter((run) => run.ended);
    this.host.changed(this);
    await this.keep(watch);
  }

  /** As `start`, with controls that the user has set: their start point is the one to remember. */
  adjust(controls: Controls, methods?: readonly string[]): Promise<void> {
    if (this.startWasMissing) this.host.starts.remember(this.subject, controls.start);
    return this.start(this.followTags(controls), methods);
  }

  repeat(): Promise<void> {
    const methods = this.comparison.map((run) => run.label);
    return this.start(this.followTags(this.controls), methods);
  }

  cancel(): void {
    this.work?.abort();
  }

  /** Its result lives on in the lens, so its files are still watched. */
  leave(): void {
    this.cancel();
  }

  dispose(): void {
    this.cancel();
    this.watch?.dispose();
  }

  findRun(id: number): Run | undefined {
    const kept = this.host.history.of(this.subject.target).map(({ runs }) => runs?.run);
    return [this.run, ...this.comparison, ...kept].find((run) => run?.id === id);
  }

  /** `@plot` may print, and read files that the run did not. */
  hearPicture(run: Run, event: JobEvent, isFinal: boolean): void {
    if (event.type === 'read' && run === this.run) this.watch?.addData(event.dataFiles);
    if (event.type === 'output' && isFinal) this.record(run, event);
  }

  /** So that the run shows it later without calling the function. */
  async keepPicture(run: Run, picture: Picture): Promise<void> {
    run.picture = picture;
    const stamps = await this.watch?.stamps();
    const { history } = this.host;
    const kept = run === this.run && this.keptAs && history.find(this.keptAs);
    if (kept && stamps?.length) kept.entry.stamps = stamps;
    if (kept) history.amend(kept, this.runsToKeep());
  }

  activity(): Activity | undefined {
    const run = [this.run, ...this.comparison].find(({ ended }) => !ended);
    if (!this.work || !run) return undefined;
    const { title, kind } = this.subject;
    const steps = grouped(Math.max(run.trace.rowCount - 1, 0));
    const doing = `${KINDS[kind].activity} ${title}`;
    if (run.progress) {
      const { done, total } = run.progress;
      const detail = `${run.label}, ${done} of ${total} starts`;
      return { title: doing, detail, fraction: done / total };
    }
    const before = run === this.waiting ? 'waiting for a start' : 'loading';
    return { title: doing, detail: run.setup ? `${run.label}, iteration ${steps}` : before };
  }

  view(): ExperimentView {
    const { controls, choice, stale, rerunOnSave, saved, output } = this;
    return {
      kind: 'experiment',
      title: this.subject.title,
      subtitle: this.host.subtitleOf(this.subject),
      awaitsStart: this.waiting === this.run,
      editable: isEditable(this.subject),
      subjectKind: this.subject.kind,
      rivals: this.host.rivals(this.subject),
      run: this.run.view(),
      comparison: this.comparison.map((run) => run.view()),
      history: listRuns(this.host.history, this.subject.target, this.keptAs),
      changed: choice ? changedControls(choice.usual, choice.controls) : [],
      controls,
      stale,
      rerunOnSave,
      saved,
      output,
    };
  }

  bookmark(): Bookmark | undefined {
    if (this.savedIn) return { kind: 'savedRun', path: this.savedIn };
    const id = this.keptAs ?? this.host.history.of(this.subject.target).at(-1)?.id;
    return id === undefined ? undefined : { kind: 'run', id };
  }

  private followTags(controls: Controls): Controls {
    if (!this.baseline) return controls;
    const last = { ...this.baseline, controls: this.controls };
    this.baseline.tags = this.host.tagsOf(this.subject);
    return yieldToTags(controls, last, this.baseline.tags);
  }

  private runsToKeep(): KeptRuns {
    return { run: this.run, comparison: this.comparison.filter(({ result }) => result) };
  }

  private async keep(watch: SourceWatch): Promise<void> {
    const { run, subject, controls, choice } = this;
    if (!run.result) return;
    const runs = this.runsToKeep();
    const stamps = await watch.stamps();
    const sources = await watch.texts(stamps);
    const kept = this.host.history.add(runs, { subject, controls, choice, stamps }, sources);
    if (this.run === run) this.keptAs = kept?.id;
    this.host.changed(this);
  }

  /** The source's own start comes first, so only a refusal leads to the remembered one. */
  private async solveMain(run: Run, watch: SourceWatch, signal: AbortSignal): Promise<void> {
    if (!this.controls.start?.trim()) this.startWasMissing = false;
    await this.solve(run, this.controls, watch, signal);
    if (run.fault?.code === 'missing-start' && !signal.aborted) {
      this.startWasMissing = true;
      const { fault } = run;
      run.fault = undefined;
      const start = await this.host.starts.obtain(this.subject, signal, () => {
        this.waiting = run;
        this.host.changed(this);
      });
      if (this.waiting === run) this.waiting = undefined;
      this.host.changed(this);
      if (start === undefined || signal.aborted) {
        run.fault = fault;
      } else {
        this.controls = { ...this.controls, start };
        await this.solve(run, this.controls, watch, signal);
      }
    }
    this.host.changed(this);
  }

  private async solve(
    run: Run,
    controls: Controls,
    watch: SourceWatch,
    signal: AbortSignal,
  ): Promise<void> {
    // A run that was replaced may still report: it must not touch what is shown now.
    const track = (files: (string | undefined)[], data: string[] = []): void => {
      if (this.watch !== watch) return;
      watch.add(files.filter((file) => file !== undefined));
      watch.addData(data);
    };
    const onEvent = (event: JobEvent): void => {
      if (this.watch !== watch) return;
      if (event.type === 'setup') track(event.setup.files, event.setup.dataFiles);
      this.record(run, event);
    };
    try {
      const request = (run.request = this.request(controls, watch));
      if (typeof request.method === 'object') track([request.method.path]);
      const best = await solveFromStarts(this.host.solver, request, {
        onEvent,
        signal,
        pool: this.host.pool,
        onProgress: (done, total) => (run.progress = { done, total }),
      });
      const { setup, result, rows } = best;
      run.request = best.request;
      if (rows) run.replaceTrace(rows);
      track([], setup?.dataFiles);
      run.setup = setup ?? run.setup;
      run.result = result;
    } catch (error) {
      const cancelled = signal.aborted && !(error instanceof InputError);
      run.fault = cancelled ? { message: 'Cancelled before the run began.' } : faultOf(error);
      if (run.fault.code !== 'missing-start') track([run.fault.location?.file]);
    }
  }

  private record(run: Run, event: JobEvent): void {
    if (event.type === 'rows') {
      run.trace.append(event.rows);
      this.host.progressed(this, run);
    } else if (event.type === 'setup') {
      run.setup = event.setup;
      this.host.changed(this);
    } else if (event.type === 'output' && run === this.run) {
      this.output = (this.output + event.text).slice(0, MAX_OUTPUT_CHARACTERS);
      this.host.changed(this);
    }
  }

  private request(controls: Controls, { unsaved }: SourceWatch): RunRequest {
    const { target, folders } = this.subject;
    const cwd = this.host.folderOf(fileOf(target));
    return {
      ...requestFor(target, controls, { home: this.host.home(), cwd, unsaved }),
      ...folders,
    };
  }
}
