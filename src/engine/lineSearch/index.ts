import type { LineSearchId } from '../settings.js';
import type { ResolvedSettings, Trial } from '../types.js';
import { backtrackingSearch } from './backtracking.js';
import { bracketingSearch } from './bracketing.js';
import {
  APPROXIMATE_ARMIJO,
  ARMIJO,
  FLAT,
  MODIFIED_ARMIJO,
  NO_RISE,
  STRONG_CURVATURE,
  WEAK_CURVATURE,
} from './conditions.js';
import { CUBIC_SEARCH } from './cubic.js';
import type { Line, LineSearch, SearchConstants } from './types.js';

export const LINE_SEARCHES: Readonly<Record<LineSearchId, LineSearch>> = {
  'strong-wolfe': bracketingSearch(ARMIJO, STRONG_CURVATURE),
  'weak-wolfe': bracketingSearch(ARMIJO, WEAK_CURVATURE),
  'approximate-wolfe': bracketingSearch(APPROXIMATE_ARMIJO, WEAK_CURVATURE),
  armijo: backtrackingSearch(ARMIJO),
  'modified-armijo': backtrackingSearch(MODIFIED_ARMIJO),
  exact: bracketingSearch(NO_RISE, FLAT),
  cubic: CUBIC_SEARCH,
};

export function constantsOf({
  c1 = NaN,
  c2 = NaN,
  armijoMu = NaN,
  backtrack = NaN,
  maxTrials,
}: ResolvedSettings): SearchConstants {
  return { c1, c2, armijoMu, backtrack, maxTrials };
}

/** What a search that ran out of trials falls back on: its lowest trial, if that lowers f. */
export function bestTrial({ origin, trials }: Line): Trial | undefined {
  let best = origin;
  for (const trial of trials) {
    const hasBadSlope = Math.abs(trial.slope) === Infinity;
    if (trial.value < best.value && trial.value > -Infinity && !hasBadSlope) best = trial;
  }
  return best === origin ? undefined : best;
}
