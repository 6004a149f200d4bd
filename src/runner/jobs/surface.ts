import { normOf } from '../../engine/vectors.js';
import { moveInside, samplerOf } from '../../objective/solve.js';
import type { Jobs } from '../../protocol/jobs.js';
import type { Surface } from '../../protocol/run.js';
import { loadTarget } from '../../sources/load.js';
import type { JobContext } from './context.js';
import { checkUnchanged } from './prepare.js';
import { sampleOrNaN } from './sample.js';

/** A costly function gets a coarser grid than was asked for, to be drawn in about this time. */
const BUDGET_MS = 2000;
const LEAST_SIDE = 9;
const TIMED_CALLS = 3;

export async function sampleSurface(
  { request, through, window, fingerprint }: Jobs['surface']['input'],
  { shared }: JobContext,
): Promise<Surface> {
  const loaded = await loadTarget(request.target, request);
  checkUnchanged(loaded, fingerprint);
  const x = Float64Array.from(through.length === loaded.start.length ? through : loaded.start);
  moveInside(x, loaded.bounds);
  const height = samplerOf(loaded, (residual) => normOf(residual, '2'));
  const sample = (): number => sampleOrNaN(() => height(x), shared);

  const wanted = window.columns * window.rows;
  const share = Math.min(1, BUDGET_MS / (wanted * millisecondsPerCall(sample)));
  const thin = (side: number): number =>
    Math.max(
      Math.min(side, LEAST_SIDE),
      Math.floor(side * (window.rows > 1 ? Math.sqrt(share) : share)),
    );
  const [columns, rows] = [thin(window.columns), thin(window.rows)];

  const [xAxis, yAxis] = request.pathAxes ?? [0, 1];
  const values = new Float64Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    if (x.length > 1) x[yAxis] = gridPoint(window.yRange, row, rows);
    for (let column = 0; column < columns; column++) {
      x[xAxis] = gridPoint(window.xRange, column, columns);
      values[row * columns + column] = sample();
    }
  }
  const { bounds } = loaded;
  const limits = bounds && [xAxis, yAxis].map((axis) => [bounds.lower[axis], bounds.upper[axis]]);
  return { ...window, columns, rows, values, limits };
}

function gridPoint([low, high]: [number, number], index: number, count: number): number {
  return low + ((high - low) * index) / Math.max(1, count - 1);
}

function millisecondsPerCall(call: () => number): number {
  let least = Infinity;
  for (let i = 0; i < TIMED_CALLS; i++) {
    const start = performance.now();
    call();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}
