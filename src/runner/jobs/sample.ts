import type { SharedState } from '../sharedState.js';

/** A picture looks where the solver never went: a point that throws is a hole in it, no more. */
export function sampleOrNaN(evaluate: () => number, shared: SharedState): number {
  if (shared.poll()) throw new Error('Cancelled.');
  try {
    return evaluate();
  } catch {
    return NaN;
  }
}
