import * as vscode from 'vscode';
import { KINDS } from '../../objective/kinds.js';
import { readText } from '../../objective/readText.js';
import { fileOf, keyOf } from '../../objective/targets.js';
import type { Controls } from '../../protocol/panel.js';
import { log } from '../../runner/log.js';
import { setting, settingIfSet } from '../configuration.js';
import { documentAt, homeFolder, pathOf, shortPath, workingFolderOf } from '../editor/documents.js';
import type { LensProvider } from '../editor/lensProvider.js';
import type { Problems } from '../editor/problems.js';
import type { Stage } from '../panel/stage.js';
import { editorSources } from '../workspace/sources.js';
import { Experiment, type ExperimentHost, type StartPoints } from './experiment.js';
import { type Baseline, keepChoice } from './history/choice.js';
import type { History, Kept } from './history/history.js';
import { tagsIn } from './history/sourceTags.js';
import type { JobRunner } from './runners.js';
import type { Subject } from './subject.js';
import { findingsOf, summarize } from './summary.js';

/** Each keeps its trace and its watchers, so the oldest are dropped. */
const MAX_KEPT = 12;

interface Surroundings {
  solver: JobRunner;
  pool: ExperimentHost['pool'];
  starts: StartPoints;
  history: History;
  stage: Stage;
  problems: Problems;
  lenses: LensProvider;
  solved(experiment: Experiment): void;
}

/** The latest experiment on each function: what its lens shows, and what it put in the Problems view. */
export class Experiments implements vscode.Disposable {
  private readonly kept: Map<string, Experiment> = new Map();
  private readonly host: ExperimentHost;
  private readonly saves: vscode.Disposable;

  constructor(private readonly around: Surroundings) {
    const { solver, pool, starts, history, stage } = around;
    this.host = {
      solver,
      pool,
      starts,
      history,
      sources: editorSources,
      home: homeFolder,
      folderOf: (path) => (path ? workingFolderOf(path) : homeFolder()),
      subtitleOf,
      tagsOf: (subject) => tagsIn(sourceOf(subject), subject.title),
      defaultMethod: ({ kind }) => setting(KINDS[kind].defaultSetting),
      rivals: ({ kind }) => setting(KINDS[kind].rivalsSetting),
      changed: (experiment) => this.changed(experiment),
      progressed: (experiment, run) => stage.progressed(experiment, run),
    };
    this.saves = vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      const { experiment } = stage;
      if (
        experiment?.rerunOnSave &&
        experiment.dependsOn(pathOf(uri)) &&
        vscode.workspace.isTrusted
      )
        void experiment.repeat();
    });
  }

  find(path: string, name: string): Experiment | undefined {
    return this.kept.get(keyOf({ kind: 'file', path, name }));
  }

  lastResult(path: string, name: string): string | undefined {
    const experiment = this.find(path, name);
    const latest = this.around.history.of({ kind: 'file', path, name }).at(-1);
    // The lenses are drawn again once it is back.
    if (!experiment && latest && this.kept.size < MAX_KEPT) void this.revive(latest);
    return experiment && !experiment.stale && (!experiment.saved || experiment.keptAs)
      ? summarize(experiment.run)
      : undefined;
  }

  /** The experiment on a kept run's function. After a reload, it is made from that run. */
  async revive(kept: Kept): Promise<Experiment | undefined> {
    const { subject } = kept.entry;
    const key = keyOf(subject.target);
    const known = this.kept.get(key);
    // A lens may have brought back the newest run, where the panel showed an older one.
    if (kept.trouble || (known && !known.saved)) return known;
    const experiment = this.open(subject);
    experiment.saved = true;
    try {
      await experiment.restore(kept);
      return experiment;
    } catch (error) {
      kept.trouble = `This run cannot be read. ${(error as Error).message}`;
      log.error(kept.trouble);
      this.drop(key);
      return undefined;
    }
  }

  /** As `open`, with the controls that the user last chose for that function. */
  openAsChosen(subject: Subject): Experiment {
    const choice =
      this.kept.get(keyOf(subject.target))?.choice ??
      this.around.history.of(subject.target).findLast(({ entry }) => entry.choice)?.entry.choice;
    const experiment = this.open(subject);
    experiment.baseline = this.baselineOf(subject);
    experiment.controls = keepChoice(choice, experiment.baseline);
    return experiment;
  }

  /** Forgets what the user chose, and runs. */
  reset(experiment: Experiment): Promise<void> {
    experiment.baseline = this.baselineOf(experiment.subject);
    return experiment.start(experiment.baseline.usual);
  }

  /** A new experiment, which takes the place of the last one on that function. */
  open(subject: Subject): Experiment {
    const key = keyOf(subject.target);
    const experiment = new Experiment(subject, this.host);
    experiment.rerunOnSave = this.kept.get(key)?.rerunOnSave ?? setting('rerunOnSave');
    this.drop(key);
    this.kept.set(key, experiment);
    if (this.kept.size > MAX_KEPT) this.drop([...this.kept.keys()][0]);
    return experiment;
  }

  private baselineOf(subject: Subject): Baseline {
    const usual = { ...this.usualControls(subject), method: this.host.defaultMethod(subject) };
    return { usual, tags: this.host.tagsOf(subject) };
  }

  /** The controls with which a function starts: the user's settings. */
  private usualControls({ target }: Subject): Controls {
    const path = fileOf(target);
    const scope = path ? vscode.Uri.file(path) : undefined;
    const limit = (name: 'maxEvaluations' | 'timeout'): number | undefined =>
      setting(name, scope) || undefined;
    return {
      settings: {
        // With a tolerance, auto would stop on that and not on the verdict.
        tolerance: settingIfSet('tolerance', scope),
        maxIterations: setting('maxIterations', scope),
        maxEvaluations: limit('maxEvaluations'),
        timeout: limit('timeout'),
      },
    };
  }

  dispose(): void {
    this.saves.dispose();
    for (const key of [...this.kept.keys()]) this.drop(key);
  }

  private drop(key: string): void {
    const experiment = this.kept.get(key);
    if (!experiment) return;
    this.kept.delete(key);
    experiment.dispose();
    this.around.problems.clear(experiment);
  }

  private changed(experiment: Experiment): void {
    const { stage, problems, lenses } = this.around;
    stage.changed(experiment);
    if (![...this.kept.values()].includes(experiment)) return;
    if (experiment.stale || experiment.saved) problems.clear(experiment);
    else problems.set(experiment, findingsOf(experiment.run));
    if (experiment.run.ended) lenses.refresh();
    if (!experiment.saved && !experiment.activity()) this.around.solved(experiment);
  }
}

/** Empty if there is no file to read. The run itself says why. */
function sourceOf({ target }: Subject): string {
  const path = fileOf(target);
  try {
    return path ? (documentAt(path)?.getText() ?? readText(path)) : '';
  } catch {
    return '';
  }
}

function subtitleOf({ target }: Subject): string {
  switch (target.kind) {
    case 'file':
      return shortPath(target.path);
    case 'expression':
      return 'expression';
    case 'problem':
      return 'built-in problem';
  }
}
