import { findProblem } from '../../problems/index.js';
import type { Trial } from './trial.js';

/** Makes a failing trial smaller and rounder, one step at a time, for as long as it still fails. */
export function shrink(trial: Trial, fails: (candidate: Trial) => boolean): Trial {
  for (;;) {
    const simpler = simplifications(trial).find(fails);
    if (!simpler) return trial;
    trial = simpler;
  }
}

/** Lower is simpler: fewer variables first, then fewer digits. */
export function complexity({ n, start }: Trial): number {
  return 100 * n + start.join('').length;
}

function simplifications(trial: Trial): Trial[] {
  const { n, start } = trial;
  const { block } = findProblem(trial.problem);
  const sizes = [1, 2, 3, 4, 6, 8, 12, 20, 40].filter((size) => size < n && size % block === 0);
  const round = (value: number, decimals: number): number => Number(value.toFixed(decimals)) + 0;
  const starts = [0, 1, 2].flatMap((decimals) => [
    start.map((value) => round(value, decimals)),
    ...start.map((value, i) => start.with(i, round(value, decimals))),
  ]);
  return [
    ...sizes.map((size) => ({ ...trial, n: size, start: start.slice(0, size) })),
    ...[start.slice(0, 1), start.slice(0, 2), start.slice(0, 4), ...starts].map((point) => ({
      ...trial,
      start: point,
    })),
  ].filter((candidate) => complexity(candidate) < complexity(trial));
}
