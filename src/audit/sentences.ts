// The audit's answers, in words.
import { brief, plural } from '../engine/wording.js';
import { type Case, describeSettings } from './cases.js';
import type { RunSearch } from './runSearch.js';
import type { Constructed, Counterexample } from './types.js';

function worstOf({ ratio, resolved }: Case): string {
  const under = `Under ${describeSettings(resolved)},`;
  if (ratio === Infinity) return `${under} no state was found in which the formula is used.`;
  if (ratio === -Infinity) return `${under} −g·d/‖g‖² has no lower bound.`;
  return ratio < 0
    ? `${under} −g·d/‖g‖² can be ${brief(ratio, 4)} or less.`
    : `${under} the least −g·d/‖g‖² is ${brief(ratio, 4)}.`;
}

function missOf({ ratio, iteration, bound }: Counterexample): string {
  return `−g·d/‖g‖² is ${brief(ratio, 5)} at iteration ${iteration}, below ${brief(bound, 5)}`;
}

function repairsOf(repairs: readonly string[]): string {
  return repairs.length > 0 ? ` In the states searched, it ${repairs.join('; or it ')}.` : '';
}

function runsOf({ runs, iterations, cutShort, seed }: RunSearch): string {
  const cut =
    cutShort > 0
      ? ` Overflow or underflow in the formula ended ${plural(cutShort, 'run')} early.`
      : '';
  return `No counterexample in ${plural(runs, 'run')} and ${plural(iterations, 'iteration')}, over the built-in problems with random starts and constants (seed ${seed}).${cut}`;
}

export const MISSED = ' The search over states missed this, so no worst ratio is given.';

export function refuted(
  found: { known?: Counterexample; constructed?: Constructed; failure?: Case },
  repairs: readonly string[],
): string {
  const { known, constructed, failure } = found;
  const shape = constructed?.isConvex ? 'a convex quadratic' : 'a function';
  const runs = [
    constructed &&
      `${shape} of ${constructed.n} variables that was built for it, ${missOf(constructed)}`,
    known &&
      `${known.problem} with n = ${known.n}, from (${known.start.join(', ')}${known.start.length < known.n ? ', …' : ''}), ${missOf(known)}`,
  ].filter(Boolean);
  const worst = failure ? ` ${worstOf(failure)}` : '';
  return `The claim fails: on ${runs.join('; and on ')}.${worst}${repairsOf(repairs)}`;
}

export function holding(usual: Case, search: RunSearch): string {
  const margin = brief(Math.max(0, usual.ratio - (usual.bound ?? 0)), 3);
  return `The claim holds in every state searched. ${worstOf(usual)} That leaves a margin of ${margin}. ${runsOf(search)} This is evidence, and no proof.`;
}

export function unclaimed(usual: Case): string {
  const advice =
    usual.ratio > 0 && usual.ratio < Infinity
      ? 'You can claim that constant. This is evidence, and no proof.'
      : 'So no sufficient descent can be claimed.';
  return `${worstOf(usual)} ${usual.isSettled ? advice : 'The search did not settle, so it may be lower.'}`;
}

export function undecided(
  why: { obstacle?: string; doubtful?: Case },
  repairs: readonly string[],
  search: RunSearch,
): string {
  const { obstacle, doubtful } = why;
  const cause = doubtful
    ? `${worstOf(doubtful)} ${doubtful.isSettled ? 'No run was found that reaches such a state.' : 'The search did not settle.'}`
    : `The states of this method were not searched, because ${obstacle}.`;
  return `Undecided. ${cause}${repairsOf(repairs)} ${runsOf(search)} This is no proof.`;
}
