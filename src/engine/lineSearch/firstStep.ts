import type { SolverSettings } from '../settings.js';
import { shortening } from './bracketing.js';
import { quadraticMinimizer } from './interpolate.js';
import { probeForMinimum } from './probing.js';
import type { Line } from './types.js';

/** Estimates of the next step, from the last one. */
export interface StepGuesses {
  /** The step of the same length as the last. */
  sameLength: number;
  /** The step with the same first-order gain as the last. */
  sameGain: number;
}

export function firstStep(
  rule: SolverSettings['firstStep'],
  line: Line,
  guesses: StepGuesses,
  misfit: number,
): number {
  if (typeof rule === 'number') return rule;
  if (rule === 'previous-length') return guesses.sameLength;
  if (rule === 'quadratic') return fitParabola(line, guesses.sameGain);
  return rule === 'probing' ? probeForMinimum(line, guesses.sameGain, misfit) : guesses.sameGain;
}

/** One value of f gives a parabola, and with it the exact step where f is quadratic. */
function fitParabola(line: Line, guess: number): number {
  if (-line.origin.slope * guess < 100 * line.noise) return guess;
  const probe = line.probe(guess);
  if (!Number.isFinite(probe.value)) return guess * shortening(1);
  const fitted = quadraticMinimizer(line.origin, probe);
  return fitted === Infinity ? 4 * guess : Math.max(1e-3 * guess, Math.min(fitted, 100 * guess));
}
