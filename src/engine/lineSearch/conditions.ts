import { brief } from '../wording.js';
import type { Trial } from '../types.js';
import { type Condition, isFiniteTrial, type Line } from './types.js';

const EPSILON = 1e-6;

/** The highest φ that a step judged by its slope may have. */
export function ceilingOf({ origin, noise }: Line): number {
  return origin.value + Math.max(EPSILON * Math.abs(origin.value), noise);
}

export const ARMIJO: Condition = {
  text: ({ c1 }) => `φ(α) ≤ φ(0) + ${brief(c1)} α φ′(0)`,
  holds: ({ alpha, value }, { origin }, { c1 }) =>
    value <= origin.value + c1 * alpha * origin.slope,
};

export const MODIFIED_ARMIJO: Condition = {
  text: ({ c1, armijoMu }) =>
    `φ(α) ≤ φ(0) + ${brief(c1)} α (φ′(0) − ${brief(armijoMu / 2)} α L‖d‖²)`,
  holds: ({ alpha, value }, { origin, curvature }, { c1, armijoMu }) =>
    value <= origin.value + c1 * alpha * (origin.slope - 0.5 * alpha * armijoMu * curvature),
};

/** Hager and Zhang's: where φ is a parabola, this bound on the slope is the Armijo condition. */
export const APPROXIMATE_ARMIJO: Condition = {
  text: (constants) => `${ARMIJO.text(constants)}, or its form in slopes`,
  holds: (trial, line, constants) =>
    ARMIJO.holds(trial, line, constants) ||
    (trial.slope <= (2 * constants.c1 - 1) * line.origin.slope && trial.value <= ceilingOf(line)),
};

export const NO_RISE: Condition = {
  text: () => 'φ(α) ≤ φ(0), to rounding',
  holds: ({ value }, { origin, noise }) => value <= origin.value + noise,
};

export const WEAK_CURVATURE: Condition = {
  text: ({ c2 }) => `φ′(α) ≥ ${brief(c2)} φ′(0)`,
  holds: ({ slope }, { origin }, { c2 }) => slope >= c2 * origin.slope,
};

export const STRONG_CURVATURE: Condition = {
  text: ({ c2 }) => `|φ′(α)| ≤ ${brief(c2)} |φ′(0)|`,
  holds: ({ slope }, { origin }, { c2 }) => Math.abs(slope) <= -c2 * origin.slope,
};

/** The slope is nil, or the step to its zero is too short to move x. The curvature is that to the nearest trial. */
export const FLAT: Condition = {
  text: () => 'φ′(α) = 0, to rounding',
  holds({ alpha, slope }, { origin, leastStep, trials }) {
    const distance = (trial: Trial): number => Math.abs(trial.alpha - alpha) || Infinity;
    const nearest = trials
      .filter(isFiniteTrial)
      .reduce((a, b) => (distance(b) < distance(a) ? b : a), origin);
    const grain = 2 * Math.max(leastStep, Number.EPSILON * alpha);
    const blur = (grain * Math.abs(slope - nearest.slope)) / distance(nearest);
    return Math.abs(slope) <= Math.max(-1e-13 * origin.slope, Math.min(-0.1 * origin.slope, blur));
  },
};
