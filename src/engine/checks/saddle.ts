import { seededRandom } from '../random.js';
import type { Objective } from '../types.js';
import { dot, stepFrom } from '../vectors.js';

/** A long start vector repeats these many random numbers. A prime, so that no block structure matches it. */
const RANDOM_PERIOD = 1021;

/** Fewer steps where a gradient is dear, so that the test stays a small part of the run. */
const stepsFor = (n: number, gradientsSoFar: number): number =>
  Math.min(n, 30, n <= 1000 ? 30 : Math.max(3, Math.floor(gradientsSoFar / 20)));

/**
 * Looks for negative curvature at x by a few Lanczos steps on differences of the gradient.
 * It returns the curvature that it found. Finding none proves nothing when n is large.
 */
export function negativeCurvature(
  objective: Objective,
  {
    x,
    g,
    gMax,
    gradientsSoFar,
  }: { x: Float64Array; g: Float64Array; gMax: number; gradientsSoFar: number },
  scratch: readonly Float64Array[],
): number | undefined {
  const point = scratch[0];
  let [, v, previous, w] = scratch;
  const random = seededRandom(1);
  for (let i = 0; i < Math.min(v.length, RANDOM_PERIOD); i++) v[i] = random() - 0.5;
  for (let filled = RANDOM_PERIOD; filled < v.length; filled *= 2) v.copyWithin(filled, 0, filled);
  // The Lanczos vectors are kept at whatever length they come out, which saves a pass each.
  let [length, previousLength] = [Math.sqrt(dot(v, v)), NaN];

  const h = 1e-6 * (1 + Math.sqrt(dot(x, x) / x.length));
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
    stepFrom(w, -1, g, w);
    if (diagonal.length > 0) stepFrom(w, -length / previousLength, previous, w);
    const curvature = dot(v, w) / (length * h);
    if (!Number.isFinite(curvature)) break;
    diagonal.push(curvature);
    stepFrom(w, (-h * curvature) / length, v, w);
    [previousLength, length] = [length, Math.sqrt(dot(w, w))];
    if (!(length / h > 1e-7 * Math.abs(curvature))) break;
    offDiagonal.push(length / h);
    [previous, v, w] = [v, w, previous];
  }

  const size = Math.max(0, ...diagonal.map(Math.abs), ...offDiagonal);
  // Near a flat minimum, a gradient of size ε goes with curvatures of about −√ε.
  const threshold = -(1e-5 * size + Math.max(1e-5, Math.sqrt(gMax)));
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
