import { type CheckId, RESTART_REASONS, type TraceColumn } from '../../../src/engine/trace.js';
import type { ResolvedSettings } from '../../../src/engine/types.js';
import type { LineProfile } from '../../../src/protocol/run.js';
import { Figure } from '../../charts/figure.js';
import { type Plot, type Series, seriesOf } from '../../../src/report/chart/plot.js';
import { type Child, fillIfChanged, h, hint, type Part } from '../../dom.js';
import { formatApart, formatNumber } from '../../format.js';
import { query } from '../../host.js';
import { Latest } from '../../schedule.js';
import { facts } from '../../widgets/facts.js';
import { note } from '../../widgets/notice.js';
import { type ExperimentModel, hasEnded } from './model.js';
import { beginsStage, isJump, stageAt, stageName } from './stages.js';

/** One iteration: its scalars, and f along the line that led to it. */
export class IterationDetail implements Part<ExperimentModel> {
  private readonly text: HTMLElement = h('div', { class: 'stack tight' });
  private readonly figure: Figure = new Figure('line', { size: 'medium', zoomable: true });
  private readonly profile: Latest<LineProfile>;
  readonly element: HTMLElement = h(
    'div',
    { class: 'stack', test: 'iteration' },
    this.text,
    this.figure.element,
  );

  constructor(refresh: () => void) {
    this.profile = new Latest(refresh);
  }

  update(model: ExperimentModel): void {
    const { chosen, trace, view } = model;
    const { run } = view;
    fillIfChanged(this.text, [trace.runId, chosen, !run.result], () =>
      chosen === undefined
        ? [
            hint(
              'Pick an iteration, in a chart or the table, to see its line search. Drag across a chart to zoom.',
            ),
          ]
        : describeIteration(model, chosen),
    );
    const hasLine = !!chosen && hasEnded(run) && !isJump(trace, chosen);
    this.figure.element.hidden = !hasLine;
    if (!hasLine) return;
    this.profile.ask([run.id, chosen], () => query('line', { runId: run.id, iteration: chosen }));
    const { answer, refusal } = this.profile;
    this.figure.show([`${run.id} ${chosen}`, !answer, refusal], () =>
      linePlot(model, answer, refusal),
    );
  }
}

export function describeIteration(model: ExperimentModel, row: number): Child[] {
  const { trace, terms } = model;
  const at = (column: TraceColumn, digits: number = 5): string =>
    formatNumber(trace.at(row, column), digits);
  const restart = trace.at(row, 'restart');
  const isLater = trace.at(row, 'stage') > 0;
  const heading = h('h2', {}, `Iteration ${row}`, isLater && `, by ${stageName(model, row)}`);
  const reason = beginsStage(trace, row) && stageAt(model, row)?.reason;
  const opening = [heading, reason && note('info', { test: 'stage-reason' }, reason)];
  if (isJump(trace, row)) {
    return [
      ...opening,
      hint('This is a jump to the point where the stage begins. It has no line search.'),
    ];
  }
  return [
    ...opening,
    ...trace
      .violationsAt(row)
      .map((id) =>
        note(
          'error',
          { test: 'violation' },
          h('b', {}, id),
          ` failed: ${evidence(model, row, id)}`,
        ),
      ),
    restart > 0 && note('info', {}, `The direction was reset to −g (${RESTART_REASONS[restart]}).`),
    facts([
      ['α', at('alpha')],
      [terms.slopes[0], at('slopeBefore')],
      [terms.slopes[1], at('slopeAfter')],
      ['β', at('beta')],
      ['−g·d/‖g‖²', at('descentRatio')],
      ['cos(d, −g)', at('cosine', 4)],
      ['t in d·y = −t g·s', at('conjugacy', 4)],
    ]),
  ];
}

function evidence(model: ExperimentModel, row: number, id: CheckId): string {
  const { trace, view } = model;
  const at = (column: TraceColumn): number => trace.at(row, column);
  const checks = stageAt(model, row)?.checks ?? view.run.result?.checks;
  const condition = checks?.find((check) => check.id === id)?.condition ?? 'its condition';
  if (id === 'descent' || id === 'sufficient-descent') {
    const [ratio, bound] = formatApart(
      at('descentRatio'),
      id === 'descent' ? 0 : at('descentBound'),
    );
    return `−g·d/‖g‖² = ${ratio}, which is below ${bound}.`;
  }
  if (id === 'curvature')
    return `φ′(α)/φ′(0) = ${formatNumber(at('slopeAfter') / at('slopeBefore'))}, against ${condition}.`;
  if (id === 'armijo')
    return `f changed by ${formatNumber(at('f') - trace.at(row - 1, 'f'))} where α φ′(0) = ${formatNumber(at('alpha') * at('slopeBefore'))}, against ${condition}.`;
  return id === 'conjugacy'
    ? `t = ${formatNumber(at('conjugacy'))} was attained, against ${condition}.`
    : `${condition} does not hold.`;
}

function linePlot(model: ExperimentModel, profile?: LineProfile, refusal?: string): Plot {
  const { terms, view, trace } = model;
  const title = terms.lineTitle;
  const frame = {
    title,
    x: { title: 'step α' },
    y: {},
    whenEmpty: refusal ?? 'Running again as far as this iteration…',
  };
  if (!profile) return { ...frame, series: [] };
  const { alphas, values, trials, accepted, slope0 } = profile;
  const settings =
    trace.at(profile.iteration, 'stage') > 0
      ? stageAt(model, profile.iteration)?.settings
      : view.run.setup?.settings;
  const base = terms.hasValue ? profile.value0 : 0;
  const taken = (trials.findLast(({ alpha }) => alpha === accepted)?.value ?? NaN) - base;
  // A trial far out is pinned to the edge, so that the neighbourhood of the step stays readable.
  const end = Math.min(
    alphas[alphas.length - 1],
    Math.max(
      2.5 * accepted,
      1.05 * Math.max(...trials.map(({ alpha }) => alpha).filter((alpha) => alpha < 12 * accepted)),
    ),
  );
  const depth = Math.abs(taken) || Math.abs(accepted * slope0);
  const tried = trials
    .filter(({ alpha }) => alpha !== accepted)
    .map(({ alpha, value }): [number, number] => [
      Math.min(alpha, end),
      Number.isNaN(value) ? Infinity : value - base,
    ]);
  const lowest = values.reduce(
    (least, value, i) =>
      alphas[i] <= end && terms.sign * (value - base) < least ? terms.sign * (value - base) : least,
    -depth,
  );
  return {
    ...frame,
    x: { ...frame.x, range: [0, end] },
    y: terms.hasValue ? { range: [1.25 * lowest, -1.25 * lowest] } : {},
    series: [
      {
        label: title,
        look: 'line',
        count: alphas.length,
        x: (i) => alphas[i],
        y: (i) => values[i] - base,
      },
      ...(terms.hasValue && settings ? wolfeBounds(settings, profile, taken, end) : []),
      seriesOf('trial', 'ring', tried),
      seriesOf('step taken', 'diamond', [[accepted, taken]]),
    ],
  };
}

function wolfeBounds(
  { c1, c2, lineSearch }: ResolvedSettings,
  { slope0, accepted }: LineProfile,
  taken: number,
  end: number,
): Series[] {
  const tangent = (slope: number): Series =>
    seriesOf(
      'slope bound (c2)',
      'bound',
      [-end / 6, end / 6].map((run) => [accepted + run, taken + slope * run]),
      2,
    );
  return [
    ...(c1 === undefined
      ? []
      : [
          seriesOf(
            'decrease bound (c1)',
            'bound',
            [
              [0, 0],
              [end, c1 * slope0 * end],
            ],
            1,
          ),
        ]),
    ...(c2 === undefined ? [] : [tangent(c2 * slope0)]),
    ...(c2 !== undefined && lineSearch === 'strong-wolfe' ? [tangent(-c2 * slope0)] : []),
  ];
}
