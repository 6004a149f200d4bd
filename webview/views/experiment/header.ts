import { type Child, fillIfChanged, h, type Part, spacer } from '../../dom.js';
import { formatCount, formatNumber, formatSeconds } from '../../format.js';
import { send } from '../../host.js';
import { button, iconButton } from '../../toolkit.js';
import { facts } from '../../widgets/facts.js';
import { faultNote, note, noticeText, staleNote } from '../../widgets/notice.js';
import { type ExperimentModel, normLabel } from './model.js';
import { adviceButtons, outcomeNotes } from './outcome.js';

/** Whether the point is right, how the run ended, and its figures. */
export class Header implements Part<ExperimentModel> {
  private model?: ExperimentModel;
  private readonly title: HTMLElement = h('div', { class: 'title' });
  private readonly action = button(
    'Run',
    () => (this.model?.isBusy ? send({ type: 'cancel' }) : this.model?.run()),
    { appearance: 'primary' },
  );
  private readonly save = iconButton('save', 'Save this run', () => send({ type: 'saveRun' }), {
    test: 'save-run',
  });
  private readonly export = iconButton(
    'table',
    'Export the iterations as CSV',
    () => send({ type: 'exportTrace' }),
    { test: 'export-trace' },
  );
  private readonly notes: HTMLElement = h('div', { class: 'stack tight', role: 'status' });
  private readonly remarks: HTMLElement = h('div');
  private readonly figures: HTMLElement = h('div', { class: 'solver' });
  private readonly output: HTMLElement = h('pre', { test: 'output', tabindex: 0 });
  private readonly printed: HTMLElement = h(
    'details',
    {},
    h('summary', {}, 'What your code printed'),
    this.output,
  );
  readonly element: HTMLElement = h(
    'div',
    { class: 'stack' },
    h('header', {}, this.title, spacer(), this.export, this.save, this.action),
    this.notes,
  );
  /** The page puts these after the answer and its picture. */
  readonly solverFigures: HTMLElement = h(
    'div',
    { class: 'stack' },
    this.remarks,
    this.figures,
    this.printed,
  );

  update(model: ExperimentModel): void {
    this.model = model;
    const { title, subtitle, run, stale, saved, output, awaitsStart } = model.view;
    const size = run.setup ? ` · n = ${formatCount(run.setup.n)}` : '';
    fillIfChanged(this.title, [title, subtitle, size], () => [
      h('h1', { test: 'title' }, title),
      h('span', { class: 'hint' }, subtitle + size),
    ]);
    this.action.textContent = model.isBusy ? 'Cancel' : 'Run';
    this.action.dataset.testid = model.isBusy ? 'cancel' : 'run';
    this.save.disabled = this.export.disabled = !run.result;
    fillIfChanged(
      this.notes,
      [run.id, !run.setup, !run.result, run.fault, stale, saved, awaitsStart],
      () => notesOn(model),
    );
    fillIfChanged(this.figures, [model.trace.version, !run.result, run.fault], () => [
      !run.fault && figuresOf(model),
    ]);
    fillIfChanged(this.remarks, [run.id, !run.result], () => [obstacleNote(model)]);
    this.solverFigures.hidden = awaitsStart === true;
    this.printed.hidden = output === '';
    fillIfChanged(this.output, output, () => [output]);
  }
}

function notesOn(model: ExperimentModel): Child[] {
  const { run, stale, saved, history, awaitsStart } = model.view;
  const { result, fault, setup } = run;
  if (awaitsStart)
    return [
      note(
        'question',
        { test: 'message' },
        'Type a start point in the box at the top of the window.',
      ),
    ];
  const outcome = [...(result ? outcomeNotes(model, result) : []), fault && faultNote(fault)];
  return [
    stale && staleNote(stale, 'stale', () => model.run()),
    h('div', { class: `stack tight ${stale ? 'dimmed' : ''}` }, ...outcome),
    !stale && adviceButtons(model),
    saved &&
      !history.some(({ isShown }) => isShown) &&
      note('info', {}, 'This is a saved run. Run repeats it with the source as it is now.'),
    !fault &&
      !result &&
      note(
        'running',
        { test: 'message' },
        setup ? 'Running…' : 'Compiling, and checking the gradient…',
      ),
    ...(result?.warnings ?? []).map((warning) =>
      note('warning', { test: 'warning' }, ...noticeText(warning)),
    ),
  ];
}

function obstacleNote({ view }: ExperimentModel): Child {
  const obstacle = view.run.result?.gradientPath?.obstacle;
  return (
    obstacle &&
    note(
      'info',
      { test: 'obstacle' },
      ...noticeText({
        ...obstacle,
        message: `The gradient is exact, by the slower general path. ${obstacle.message}`,
      }),
    )
  );
}

function figuresOf(model: ExperimentModel): HTMLElement {
  const { view, trace, terms } = model;
  const { result, setup } = view.run;
  const latest = (
    column: 'f' | 'gradientNorm' | 'functionEvaluations' | 'gradientEvaluations',
  ): number => result?.[column] ?? trace.at(trace.count - 1, column);
  const { gradientSource } = result ?? setup ?? {};
  const f = latest('f');
  const calls = formatCount(latest('functionEvaluations'));
  return facts([
    terms.hasValue && ['f', formatNumber(f, Math.abs(f) < 1e-3 ? 4 : 8), 'f'],
    [normLabel(model), formatNumber(latest('gradientNorm'), 3), 'gradient-norm'],
    [
      'Iterations',
      formatCount(result?.iterations ?? trace.at(trace.count - 1, 'iteration')),
      'iterations',
    ],
    [
      'Evaluations',
      terms.hasValue ? `${calls} f, ${formatCount(latest('gradientEvaluations'))} g` : calls,
      'evaluations',
    ],
    ['Time', formatSeconds(result?.seconds)],
    terms.hasValue && ['Gradient', gradientSource ?? '–', 'gradient-source'],
  ]);
}
