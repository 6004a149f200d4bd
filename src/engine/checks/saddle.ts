import { seededRandom } from '../random.js';
import type { Objective } from '../types.js';
import { dot, maxAbs, stepFrom } from '../vectors.js';

/** Fewer steps where a gradient is dear, so that the test stays a small part of the run. */
const stepsFor = (n: number, gradientsSoFar: number): number =>
  Math.min(n, 30, n <= 1000 ? 30 : Math.max(3, Math.floor(gradientsSoFar / 20)));

/**
 * Looks for negative curvature at x by a few Lanczos steps on differences of the gradient.
 * It returns the curvature that it found. Finding none proves nothing when n is large.
 */
export function negativeCurvature(
  objective: Objective,
  { x, g, gradientsSoFar }: { x: Float64Array; g: Float64Array; gradientsSoFar: number },
  scratch: readonly Float64Array[],
): number | undefined {
  const point = scratch[0];
  let [, v, previous, w] = scratch;
  const random = seededRandom(1);
  for (let i = 0; i < v.length; i++) v[i] = random() - 0.5;
  let length = Math.sqrt(dot(v, v));
  previous.fill(0);

  const h = 1e-6 * (1 + maxAbs(x));
  const diagonal: number[] = [];
  const offDiagonal: number[] = [];
  for (let step = stepsFor(x.length, gradientsSoFar); step > 0; step--) {
    stepFrom(x, h / length, v, point);
    try {
      objective.valueAndGradient(point, w);
    } catch {
      // The run is over, and this point was our own idea.
      break;
    }
    const coupling = offDiagonal.at(-1) ?? 0;
    let curvature = 0;
    for (let i = 0; i < w.length; i++)
      curvature += (v[i] /= length) * (w[i] = (w[i] - g[i]) / h - coupling * previous[i]);
    if (!Number.isFinite(curvature)) break;
    diagonal.push(curvature);
    stepFrom(w, -curvature, v, w);
    length = Math.sqrt(dot(w, w));
    if (!(length > 1e-7 * Math.abs(curvature))) break;
    offDiagonal.push(length);
    [previous, v, w] = [v, w, previous];
  }

  const size = Math.max(0, ...diagonal.map(Math.abs), ...offDiagonal);
  // Near a flat minimum, a gradient of size ε goes with curvatures of about −√ε.
  const threshold = -(1e-5 * size + Math.max(1e-5, Math.sqrt(maxAbs(g))));
  if (!hasEigenvalueBelow(threshold, diagonal, offDiagonal)) return undefined;
  let [low, high] = [-3 * size, threshold];
  for (let i = 0; i < 50; i++) {
    const middle = (low + high) / 2;
    if (hasEigenvalueBelow(middle, diagonal, offDiagonal)) high = middle;
    else low = middle;
  }
  return high;
}

/** By the signs of the pivots of the shifted tridiagonal matrix. */
function hasEigenvalueBelow(shift: number, diagonal: number[], offDiagonal: number[]): boolean {
  let pivot = 1;
  return diagonal.some(
    (entry, i) => (pivot = entry - shift - (offDiagonal[i - 1] ?? 0) ** 2 / pivot) < 0,
  );
}
