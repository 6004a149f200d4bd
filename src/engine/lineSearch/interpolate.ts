import type { Trial } from '../types.js';

/** The minimizer of the cubic through two values and slopes, or NaN if it has none. */
export function cubicMinimizer(a: Trial, b: Trial): number {
  const width = b.alpha - a.alpha;
  const z = (3 * (a.value - b.value)) / width + a.slope + b.slope;
  const size = Math.max(Math.abs(z), Math.abs(a.slope), Math.abs(b.slope));
  const w = size * Math.sqrt((z / size) ** 2 - (a.slope / size) * (b.slope / size));
  // Of two equal forms, the one that does not cancel.
  const share =
    z > 0 ? (w + z - a.slope) / (b.slope - a.slope + 2 * w) : -a.slope / (w - z - a.slope);
  return a.alpha + share * width;
}

/** The minimizer of the parabola through a's value and slope and b's value. Infinite if it has none. */
export function quadraticMinimizer(a: Trial, b: Trial): number {
  const width = b.alpha - a.alpha;
  const bend = (b.value - a.value) / width - a.slope;
  return bend > 0 ? a.alpha - (0.5 * width * a.slope) / bend : Infinity;
}

/** Where the line through two slopes crosses zero. It needs no differences of f. */
export function secantStep(a: Trial, b: Trial): number {
  return a.alpha + (b.alpha - a.alpha) * (a.slope / (a.slope - b.slope));
}
