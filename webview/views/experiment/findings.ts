// What the Solution tab says beside the values: strong correlations, and the minima of many starts.
import { variableName } from '../../../src/protocol/outcome.js';
import type { RunResult, RunSetup } from '../../../src/protocol/run.js';
import { type Child, h, hint } from '../../dom.js';
import { formatCount, formatNumber } from '../../format.js';
import { table, td, TEXT, th } from '../../widgets/table.js';

const SHOWN_ROWS = 50;
const SHOWN_VALUES = 6;

export function correlationList({ correlations = [] }: RunResult): Child[] {
  if (correlations.length === 0) return [];
  const rows = correlations
    .slice(0, SHOWN_ROWS)
    .map(({ variables, value }) =>
      h(
        'tr',
        {},
        td(variables.join(' and '), TEXT),
        td(formatNumber(value, Math.abs(value) > 0.999 ? 6 : 3)),
      ),
    );
  return [
    table('correlations', [[th('Strongly correlated', TEXT), th('Correlation')]], rows),
    more(correlations.length),
  ];
}

export function minimumList(setup: RunSetup, { minima = [], starts }: RunResult): Child[] {
  if (!starts) return [];
  const point = (x: Float64Array): string =>
    Array.from(
      x.subarray(0, SHOWN_VALUES),
      (value, i) => `${variableName(setup, i)} = ${formatNumber(value, 6)}`,
    ).join(', ') + (x.length > SHOWN_VALUES ? ', …' : '');
  const rows = minima
    .slice(0, SHOWN_ROWS)
    .map(({ f, x, count }, i) =>
      h(
        'tr',
        { class: i === 0 && 'best' },
        td(formatNumber(f, 7)),
        td(formatCount(count)),
        td(point(x), TEXT),
      ),
    );
  return [
    rows.length > 0 && table('minima', [[th('f'), th('Runs'), th('Point', TEXT)]], rows),
    more(minima.length),
  ];
}

function more(count: number): Child {
  return count > SHOWN_ROWS && hint(`These are the first ${SHOWN_ROWS} of ${formatCount(count)}.`);
}
