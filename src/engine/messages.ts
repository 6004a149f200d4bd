import type { Stop } from './budget.js';
import type { Run } from './run.js';
import { brief, plural } from './wording.js';

export function normName({ method, settings }: Run): string {
  return `‖${method.kind === 'equations' ? 'F' : 'g'}‖${settings.norm === 'inf' ? '∞' : '₂'}`;
}

/** The endings that minimizing and solving share. `state` gives the numbers at the last point. */
export function commonMessage({ status, thrown }: Stop, run: Run, state: string): string {
  const { settings, iterations } = run;
  const after = `after ${plural(iterations, 'iteration')}`;
  const goOn = 'Raise the limit, or try another method.';
  switch (status) {
    case 'converged':
      return `Converged in ${plural(iterations, 'iteration')}: ${state} ≤ ${brief(settings.tolerance)}.`;
    case 'max-iterations':
      return `Stopped at the limit of ${plural(iterations, 'iteration')}, with ${state} > ${brief(settings.tolerance)}. ${goOn}`;
    case 'max-evaluations':
      return `Stopped at the limit of ${plural(run.budget.functionEvaluations, 'evaluation')}, ${after}, with ${state}. ${goOn}`;
    case 'timeout':
      return `Stopped at the time limit of ${settings.timeout} s, ${after}, with ${state}. ${goOn}`;
    case 'cancelled':
      return `Cancelled ${after}, with ${state}.`;
    default:
      return `The function threw ${after}: ${thrown?.error instanceof Error ? thrown.error.message : String(thrown?.error)}`;
  }
}

export function startMeetsTolerance(run: Run, norm: number): string {
  return `The start already meets the tolerance, with ${normName(run)} = ${brief(norm)}. If it is not the answer, the function's values are too small for this tolerance: set one below ${brief(norm * 1e-6, 1)}, or multiply the function by a large number.`;
}

export function stillFalling(fall: number): string {
  return `The gradient is small here, yet f goes on falling, by ${brief(fall, 2)} when x moves a little further. The minimum is farther on, or there is none. A smaller tolerance will tell.`;
}
