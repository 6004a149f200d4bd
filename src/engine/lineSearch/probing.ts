// Homes in on the minimum along a line by values of f alone, which cost far less than gradients.
import type { Trial } from '../types.js';
import { shortening } from './bracketing.js';
import { quadraticMinimizer } from './interpolate.js';
import type { Line } from './types.js';

const MOST_PROBES = 8;
/** An estimate that moves the step by less than this share is good enough. */
const TOLERANCE = 0.1;
/** The error that we accept in a parabola's step, judged by how well the last parabola fitted. */
const TRUSTED_ERROR = 0.01;
/** A difference in f is used only if it is this many times its rounding. */
const CLEARANCE = 1000;
const MOST_GROWTH = 100;

/** `misfit` is how far f was from a parabola along the last step. */
export function probeForMinimum(line: Line, guess: number, misfit: number): number {
  const { origin } = line;
  const leastTelling = (CLEARANCE * line.noise) / -origin.slope;
  if (guess < leastTelling) return probeBeyond(line, guess, Math.sqrt(guess * leastTelling));

  const probes: Trial[] = [];
  let [alpha, wall, misses] = [guess, Infinity, 0];
  while (line.trials.length < MOST_PROBES && alpha > leastTelling / 100) {
    const probe = line.probe(alpha);
    if (!Number.isFinite(probe.value)) {
      wall = alpha;
      const safe = Math.max(
        0,
        ...probes.map((earlier) => earlier.alpha).filter((step) => step < wall),
      );
      alpha = safe > 0 ? Math.sqrt(safe * wall) : alpha * shortening(++misses + 2);
      continue;
    }
    probes.push(probe);
    const { step, isModelled } = nextStep(origin, probes, wall);
    const shift = Math.max(step / alpha, alpha / step) - 1;
    alpha = step;
    if (
      isModelled &&
      (shift < TOLERANCE || (probes.length === 1 && misfit * shift < TRUSTED_ERROR))
    )
      break;
  }
  return alpha;
}

/** Near the end, rounding hides the decrease of f. Its rise far beyond the minimum still gives the curvature. */
function probeBeyond(line: Line, guess: number, far: number): number {
  const { origin, noise } = line;
  const probe = line.probe(far);
  const rise = probe.value - origin.value - far * origin.slope;
  return rise > 10 * noise && rise < Infinity ? quadraticMinimizer(origin, probe) : guess;
}

/** The minimizer of the best polynomial that has one beside the lowest probe, or else a step to learn from. */
function nextStep(
  origin: Trial,
  probes: readonly Trial[],
  wall: number,
): { step: number; isModelled: boolean } {
  const points = [origin, ...probes].sort((a, b) => a.alpha - b.alpha);
  const lowest = points.reduce((best, { value }, i) => (value < points[best].value ? i : best), 0);
  const { alpha: best } = points[lowest];
  const low = points[lowest - 1]?.alpha ?? 0;
  const high = points[lowest + 1]?.alpha ?? Math.min(MOST_GROWTH * best, Math.sqrt(best * wall));
  const distance = ({ alpha }: Trial): number => Math.abs(Math.log(alpha / (best || high)));
  const nearest = probes.toSorted((a, b) => distance(a) - distance(b));

  for (let count = Math.min(3, nearest.length); count > 0; count--) {
    const slope = modelSlope(origin, nearest.slice(0, count));
    const step = slope(best) >= 0 ? zeroOf(slope, low, best) : zeroOf(slope, best, high);
    if (step === undefined) continue;
    // Against a steep wall, a polynomial asks for far too short a step.
    if (lowest === 0 && step < high / 100)
      return { step: Math.max(Math.sqrt((step * high) / 100), high / 1000), isModelled: false };
    return { step, isModelled: true };
  }
  if (lowest + 1 < points.length) return { step: (best + high) / 2, isModelled: false };
  const parabola = quadraticMinimizer(origin, points[lowest]);
  return {
    step: Math.min(high, parabola === Infinity ? 4 * best : Math.max(parabola, 2 * best)),
    isModelled: false,
  };
}

/** The slope of φ(0) + φ′(0) α + q(α) α², where q passes through up to three probes. */
function modelSlope({ value, slope }: Trial, probes: readonly Trial[]): (alpha: number) => number {
  const [a, b = 0, c = 0] = probes.map(({ alpha }) => alpha);
  const [qa, qb, qc] = probes.map(
    (probe) => ((probe.value - value) / probe.alpha - slope) / probe.alpha,
  );
  const first = probes.length > 1 ? (qb - qa) / (b - a) : 0;
  const second = probes.length > 2 ? ((qc - qb) / (c - b) - first) / (c - a) : 0;
  return (t) =>
    slope +
    t * (2 * (qa + (t - a) * (first + (t - b) * second)) + t * (first + second * (2 * t - a - b)));
}

/** By Ridders' method, which is exact at once for the slope of a parabola. */
function zeroOf(slope: (alpha: number) => number, left: number, right: number): number | undefined {
  let [below, above] = [slope(left), slope(right)];
  if (!(below < 0 && above >= 0)) return undefined;
  let zero = right;
  for (let i = 0; i < 100; i++) {
    const middle = (left + right) / 2;
    const there = slope(middle);
    const shift = there / Math.hypot(there, Math.sqrt(-below) * Math.sqrt(above)) || 0;
    const next = middle - (middle - left) * shift;
    if (Math.abs(next - zero) <= 1e-14 * next) return next;
    zero = next;
    const rest = slope(zero);
    if (there < 0) [left, below] = [middle, there];
    else [right, above] = [middle, there];
    if (rest < 0) [left, below] = [zero, rest];
    else [right, above] = [zero, rest];
  }
  return zero;
}
