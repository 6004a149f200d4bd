// The sentence that a report opens with.
import { plural } from '../engine/wording.js';
import type { ArrangedLine } from './arrange.js';
import type { CostColumn } from './costs.js';
import { METRIC_LABELS } from './metrics.js';
import { comparePair } from './pairs.js';
import type { Metric, ResultSet } from './results/types.js';
import type { Gain, Headline } from './types.js';

/** In ranking, a failure costs this many times what the slowest success did. */
const FAILURE_FACTOR = 10;
const NORMAL_95 = 1.96;

const CONCLUSIONS: Readonly<Record<Gain, string>> = {
  formula: 'the gain comes from the formula',
  search: 'the gain comes from the search, not the formula',
  both: 'the gain comes from both the formula and the search',
  unclear: 'these runs cannot tell whether the gain comes from the formula or the search',
  'lost-to-search': 'the formula gains, but its search loses that gain',
  none: 'there is no clear gain, from the formula or from the search',
};

export function headlineOf(
  { subject, methods = {} }: ResultSet,
  columns: readonly CostColumn[],
  lines: readonly ArrangedLine[],
  metric: Metric,
): Headline {
  const ranked = rank(columns, lines);
  const [first, second] = ranked;
  if (!first) return { text: 'There are no runs to compare.' };
  const problems = plural(lines.length, 'problem');
  if (!second) return { text: `${first.method} solves ${solvedBy(first)} of ${problems}.` };
  if (!ranked.some(solvedBy)) return { text: 'No method wins, as none solves a problem.' };

  const versus = (ours: CostColumn, theirs: CostColumn): Match =>
    match(ours, theirs, lines, metric);
  const factsOf = ({ method }: CostColumn): (typeof methods)[string] | undefined => methods[method];
  const own = ranked.find(({ method }) => method === subject);
  const rivals = ranked.filter((column) => column !== own && !factsOf(column)?.earlierOf);
  const twinned = Object.values(methods).map(({ twinOf }) => twinOf);
  const best = rivals.find((column) => !factsOf(column)?.twinOf);
  const alike = rivals.find(({ method }) => !twinned.includes(method));
  const edits = columns.flatMap((now) => {
    const before = columns.find((column) => factsOf(column)?.earlierOf === now.method);
    return before ? `Against ${before.method}, ${now.method} ${versus(now, before).text}.` : [];
  });
  const sinceEdit = edits.join(' ') || undefined;
  if (!own || !best || !alike) {
    const { text, isBetter } = versus(first, second);
    const lead = isBetter ? `${first.method} wins:` : 'No method clearly wins:';
    const against = `against ${second.method}, the next best, ${isBetter ? 'it' : first.method}`;
    return { text: `${lead} ${against} ${text}.`, lead, sinceEdit };
  }

  const [overall, formula] = [versus(own, best), versus(own, alike)];
  const gain = gainFrom(overall.isBetter, formula.isBetter, versus(alike, best).isBetter);
  const outcome = overall.isBetter
    ? `${own.method} wins, and`
    : versus(best, own).isBetter
      ? `${best.method} beats ${own.method}, and`
      : `${own.method} does not clearly win, and`;
  const evidence =
    best === alike
      ? `against ${best.method}, the best rival, which has the same search, ${own.method} ${overall.text}`
      : `against ${best.method}, the best rival, ${own.method} ${overall.text}; against ${alike.method}, the best under the search and restart of ${own.method}, it ${formula.text}`;
  const lead = `${outcome} ${CONCLUSIONS[gain]}:`;
  return { text: `${lead} ${evidence}.`, lead, gain, sinceEdit };
}

function gainFrom(wins: boolean, formulaHelps: boolean, searchHelps: boolean): Gain {
  if (!wins) return formulaHelps ? 'lost-to-search' : 'none';
  if (formulaHelps) return searchHelps ? 'both' : 'formula';
  return searchHelps ? 'search' : 'unclear';
}

function solvedBy({ costs }: CostColumn): number {
  return costs.filter(Number.isFinite).length;
}

/** By the geometric mean of the costs, the best first. */
function rank(columns: readonly CostColumn[], lines: readonly ArrangedLine[]): CostColumn[] {
  const failures = lines.map(
    (_, i) =>
      FAILURE_FACTOR *
      (Math.max(0, ...columns.map(({ costs }) => costs[i]).filter(Number.isFinite)) || 1),
  );
  const scoreOf = ({ costs }: CostColumn): number =>
    costs.reduce((sum, cost, i) => sum + Math.log(Number.isFinite(cost) ? cost : failures[i]), 0);
  return columns
    .map((column) => ({ column, score: scoreOf(column) }))
    .sort((a, b) => a.score - b.score)
    .map(({ column }) => column);
}

interface Match {
  /** Beyond noise in cost or in problems solved, and not worse beyond noise in the other. */
  isBetter: boolean;
  text: string;
}

function match(
  ours: CostColumn,
  theirs: CostColumn,
  lines: readonly ArrangedLine[],
  metric: Metric,
): Match {
  const { ratio, interval, cheaper } = comparePair(ours, theirs, lines);
  const inCost = cheaper === null ? 0 : cheaper === ours.method ? 1 : -1;
  const inSolved = signOfSolved(ours, theirs, lines);
  const noise = (sign: number): string => (sign === 0 ? 'within noise' : 'more than noise');
  const parts: string[] = [];
  if (ratio !== null) {
    const doubt = interval ? noise(inCost) : 'too few problems to tell from noise';
    parts.push(`needs ${describeRatio(ratio, metric)} (${doubt})`);
  }
  if (ratio === null || solvedBy(ours) !== solvedBy(theirs))
    parts.push(
      `solves ${plural(solvedBy(ours), 'problem')} to ${solvedBy(theirs)} (${noise(inSolved)})`,
    );
  return { isBetter: inCost + inSolved > 0, text: parts.join(' and ') };
}

/** A sign test over whole functions, on the runs that only one of the two solved. */
function signOfSolved(
  ours: CostColumn,
  theirs: CostColumn,
  lines: readonly ArrangedLine[],
): number {
  const leads = new Map<string, number>();
  lines.forEach(({ problem }, i) => {
    const [a, b] = [ours.costs[i], theirs.costs[i]];
    if (Number.isNaN(a) || Number.isNaN(b)) return;
    leads.set(problem, (leads.get(problem) ?? 0) + Number(a < Infinity) - Number(b < Infinity));
  });
  const signs = [...leads.values()].map(Math.sign).filter(Boolean);
  const lead = signs.reduce((sum, sign) => sum + sign, 0);
  return Math.abs(lead) - 1 > NORMAL_95 * Math.sqrt(signs.length) ? Math.sign(lead) : 0;
}

function describeRatio(ratio: number, metric: Metric): string {
  const { name } = METRIC_LABELS[metric];
  const percent = Number((100 * Math.abs(ratio - 1)).toPrecision(2));
  if (percent < 0.05) return `the same ${name}`;
  if (ratio >= 2) return `${Number(ratio.toPrecision(2))} times the ${name}`;
  const less = metric === 'cost' ? 'less' : 'fewer';
  return `${Math.min(percent, 99)}% ${ratio < 1 ? less : 'more'} ${name}`;
}
