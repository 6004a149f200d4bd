// The parts of a run's summary that tell of its point. Each is a table of text.
import { brief, plural } from '../engine/wording.js';
import { withError } from '../protocol/answer.js';
import { variableName } from '../protocol/outcome.js';
import type { RunResult, RunSetup } from '../protocol/run.js';
import { BOUND_WORDS } from '../protocol/solution.js';
import { formatVector } from './output.js';

const SHOWN_VALUES = 30;
const SHOWN_OTHERS = 10;

function valueText(value: number, error: number | null | undefined): string {
  if (typeof error !== 'number') return brief(value, 8);
  const shown = withError(value, error, 15);
  return `${shown.value} ± ${shown.error}`;
}

/** Empty, unless there is more to say of the values than fits on one line. */
export function valueRows(setup: RunSetup, result: RunResult): string[][] {
  const { x, standardErrors, activeBounds = [] } = result;
  if (!standardErrors && activeBounds.length === 0) return [];
  const sides = new Map(activeBounds.map(({ index, side }) => [index, BOUND_WORDS[side]]));
  const rows = Array.from(x.subarray(0, SHOWN_VALUES), (value, i) => [
    variableName(setup, i),
    valueText(value, standardErrors?.[i]),
    sides.get(i) ?? (standardErrors?.[i] === null ? 'the data do not settle it' : ''),
  ]);
  if (x.length === rows.length) return rows;
  const onBounds = sides.size > 0 ? `, ${sides.size} on a bound` : '';
  return [...rows, ['…', '', `${x.length} in all${onBounds}; --json prints them`]];
}

export function correlationRows({ correlations = [] }: RunResult): string[][] {
  return shortened(correlations, ({ variables, value }) => [
    variables.join(' and '),
    value.toFixed(Math.abs(value) > 0.999 ? 6 : 3),
  ]);
}

export function minimumRows({ variables }: RunSetup, { minima = [] }: RunResult): string[][] {
  return shortened(minima, ({ f, x, count }) => [
    `f = ${brief(f, 8)}`,
    plural(count, 'run'),
    formatVector(x, variables),
  ]);
}

function shortened<Item>(items: readonly Item[], rowOf: (item: Item) => string[]): string[][] {
  const rows = items.slice(0, SHOWN_OTHERS).map(rowOf);
  const more = items.length - rows.length;
  return more > 0 ? [...rows, [`… and ${more} more`]] : rows;
}
