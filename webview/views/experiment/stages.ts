// The stages of a run of `auto`, as the trace shows them.
import type { Stage } from '../../../src/engine/types.js';
import type { Series } from '../../../src/report/chart/plot.js';
import { type Child, h, link } from '../../dom.js';
import { formatCount } from '../../format.js';
import { marksOn, type Trace } from '../../trace.js';
import type { ExperimentModel } from './model.js';

/** Undefined until the run has ended. */
export function stageAt({ view, trace }: ExperimentModel, row: number): Stage | undefined {
  return view.run.result?.stages[trace.at(row, 'stage')];
}

export function stageName(model: ExperimentModel, row: number): string {
  return stageAt(model, row)?.method ?? `stage ${model.trace.at(row, 'stage') + 1}`;
}

export function beginsStage(trace: Trace, row: number): boolean {
  return trace.at(row, 'stage') > trace.at(row - 1, 'stage');
}

/** A stage may begin at another point. That move is an iteration with no step. */
export function isJump(trace: Trace, row: number): boolean {
  return trace.at(row, 'stage') > 0 && Number.isNaN(trace.at(row, 'alpha'));
}

/** Only where the line has a point: a mark with no height would be read as a value. */
export function stageMarks(trace: Trace, line: Series): Series {
  const rows = trace.rowsWhere((row) => beginsStage(trace, row) && !Number.isNaN(line.y(row)));
  return marksOn(line, rows, 'new stage', 'diamond');
}

/** Each stage with its iterations and its reason. Nothing, if there was only one. */
export function stageList({ view, choose }: ExperimentModel): Child[] {
  const stages = view.run.result?.stages ?? [];
  if (stages.length < 2) return [];
  let last = 0;
  return stages.map(({ method, iterations, reason }) => {
    const first = last + 1;
    last += iterations;
    const range =
      iterations === 1
        ? `iteration ${formatCount(first)}`
        : `iterations ${formatCount(first)} to ${formatCount(last)}`;
    return h(
      'li',
      { test: 'stage' },
      h('b', {}, method),
      ' ',
      iterations === 0 ? 'took no step' : link(range, () => choose(first)),
      reason && h('div', { class: 'hint' }, reason),
    );
  });
}
