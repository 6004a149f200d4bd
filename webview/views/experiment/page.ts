import { distinctChecks } from '../../../src/engine/checks/distinct.js';
import type { MethodInfo } from '../../../src/engine/methods/types.js';
import type { ExperimentView, TabId } from '../../../src/protocol/panel.js';
import { h } from '../../dom.js';
import { memory, remember, send } from '../../host.js';
import { Traces } from '../../trace.js';
import { Tabs } from '../../widgets/tabs.js';
import { AnswerView } from './answer.js';
import { ChecksTab } from './checks.js';
import { CompareTab } from './compare.js';
import { ControlsForm } from './controls.js';
import { FormulaTab } from './formula.js';
import { Header } from './header.js';
import { type ExperimentModel, hasEnded } from './model.js';
import { PathTab } from './path.js';
import { PictureView } from './picture.js';
import { RunsTab } from './runs.js';
import { SolutionTab } from './solution.js';
import { termsFor } from './terms.js';
import { TraceTab } from './trace.js';

export class ExperimentPage {
  readonly element: HTMLElement;
  private readonly traces: Traces = new Traces();
  private readonly header: Header = new Header();
  private readonly answer: AnswerView = new AnswerView(() => {
    this.tabs.select('solution');
    this.tabs.element.scrollIntoView();
  });
  private readonly form: ControlsForm = new ControlsForm();
  private readonly picture: PictureView = new PictureView(() => this.refresh());
  private readonly tabs: Tabs<TabId, ExperimentModel>;
  /** The function last shown, with its file: every bare formula is called f. */
  private subject?: string;
  /** An iteration to pick in the next run that is shown. */
  private wanted?: number;
  /** What to bring into view as soon as it is there. */
  private toReveal?: 'chosen' | 'tabs';

  constructor(private readonly refresh: () => void) {
    const violations = ({ view }: ExperimentModel): string | undefined => {
      const { checks = [], stages = [] } = view.run.result ?? {};
      const later = stages.slice(1).flatMap((stage) => distinctChecks(stage.checks ?? []));
      const broken = [...distinctChecks(checks), ...later].filter(
        (check) => check.violations > 0,
      ).length;
      return broken ? String(broken) : undefined;
    };
    // After a fault, the earlier runs are all that there is to show.
    const hasRun = ({ view }: ExperimentModel): boolean => view.run.fault === undefined;
    this.tabs = new Tabs<TabId, ExperimentModel>(
      {
        trace: { label: 'Trace', create: () => new TraceTab(refresh), applies: hasRun },
        path: { label: 'Path', create: () => new PathTab(refresh), applies: hasRun },
        checks: {
          label: 'Checks',
          create: () => new ChecksTab(),
          count: violations,
          applies: hasRun,
        },
        compare: { label: 'Compare', create: () => new CompareTab(), applies: hasRun },
        solution: { label: 'Solution', create: () => new SolutionTab(), applies: hasRun },
        formula: {
          label: 'Formula',
          create: () => new FormulaTab(),
          applies: ({ view }) => view.run.setup?.mathematics !== undefined,
        },
        runs: { label: 'Runs', create: () => new RunsTab() },
      },
      memory.tab,
      (tab) => remember({ tab }),
    );
    this.element = h(
      'div',
      { class: 'stack', test: 'experiment' },
      this.header.element,
      this.answer.element,
      this.picture.element,
      this.header.solverFigures,
      this.form.element,
      this.tabs.element,
    );
  }

  focus(tab: TabId, iteration?: number): void {
    this.wanted = iteration;
    this.toReveal = iteration === undefined ? 'tabs' : 'chosen';
    this.tabs.select(tab);
  }

  update(view: ExperimentView, catalog: MethodInfo[]): void {
    const { run, comparison, controls } = view;
    this.traces.keepUp([run, ...comparison], this.refresh);
    if (this.wanted !== undefined) remember({ chosen: { runId: run.id, iteration: this.wanted } });
    this.wanted = undefined;
    const trace = this.traces.of(run.id);
    const terms = termsFor(run.setup?.kind ?? view.subjectKind, run.setup?.maximize);
    const picked = memory.chosen?.runId === run.id ? memory.chosen.iteration : undefined;
    const chosen = picked !== undefined && picked < trace.count ? picked : undefined;
    const subject = `${view.title} ${view.subtitle}`;
    const isNewFunction = subject !== this.subject;
    this.subject = subject;
    const model: ExperimentModel = {
      view,
      trace,
      terms,
      traces: this.traces,
      methods: catalog.filter(({ kind }) => kind === terms.methods),
      isBusy: ![run, ...comparison].every(hasEnded),
      isNewFunction,
      chosen,
      revealsChosen: this.toReveal === 'chosen' && chosen !== undefined && hasEnded(run),
      choose: (iteration, how) => {
        this.toReveal = how === 'stay' ? undefined : 'chosen';
        remember({
          chosen: {
            runId: run.id,
            iteration: Math.max(0, Math.min(Math.round(iteration), trace.count - 1)),
          },
        });
        if (how === 'showTrace') this.tabs.select('trace');
        this.refresh();
      },
      run: (changes, rivals) => {
        const typed = this.form.read();
        if (!typed) return;
        const next = { pathAxes: controls.pathAxes, ...typed, ...changes };
        send(
          rivals
            ? { type: 'compare', controls: next, methods: rivals }
            : { type: 'run', controls: next },
        );
      },
      refresh: this.refresh,
    };
    this.element.dataset.run = String(run.id);
    this.element.dataset.status = model.isBusy ? 'running' : (run.result?.status ?? 'fault');
    this.header.update(model);
    this.answer.update(model);
    this.form.update(model);
    this.tabs.element.hidden =
      (run.fault !== undefined && view.history.length === 0) || view.awaitsStart === true;
    this.tabs.element.classList.toggle('stale', view.stale !== undefined);
    this.picture.update(model);
    this.tabs.update(model);
    const revealsTabs = this.toReveal === 'tabs' && !model.isBusy;
    if (revealsTabs) this.tabs.element.scrollIntoView();
    if (revealsTabs || model.revealsChosen) this.toReveal = undefined;
  }
}
