import { ratioChart } from '../../../src/audit/presentation.js';
import type { Constructed, CurvePoint } from '../../../src/audit/types.js';
import { type Plot, seriesOf } from '../../../src/report/chart/plot.js';

export function ratioPlot(curve: readonly CurvePoint[]): Plot {
  const { worst, claimed, edges, range } = ratioChart(curve);
  return {
    title: 'The least −g·d/‖g‖² at each c2',
    x: { title: 'c2', range: [0, 1] },
    y: { range },
    series: [
      seriesOf('worst case', 'line', worst, 0),
      seriesOf('claimed', 'bound', claimed, 1),
      ...edges.map(({ label, points }, i) => seriesOf(label, i === 0 ? 'floor' : 'ring', points)),
    ],
  };
}

export function variableName(index: number): string {
  return `x${String(index + 1).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[Number(digit)])}`;
}

/** In the first two variables. A single variable is drawn against the iteration. */
export function pathPlot({ path, n }: Constructed): Plot {
  const points = path.map((x, k): [number, number] => (n > 1 ? [x[0], x[1]] : [k, x[0]]));
  const title = n > 2 ? 'Path, in the first two variables' : 'Path';
  return {
    title,
    x: n > 1 ? { title: variableName(0) } : { title: 'iteration', whole: true },
    y: { title: variableName(n > 1 ? 1 : 0) },
    series: [
      seriesOf(title, 'path', points, 0),
      seriesOf('start', 'ring', points.slice(0, 1)),
      seriesOf('the claim fails', 'violation', points.slice(-1)),
    ],
  };
}
