import { shortening } from './bracketing.js';
import { NO_RISE } from './conditions.js';
import { cubicMinimizer } from './interpolate.js';
import { isFiniteTrial, type LineSearch } from './types.js';

/** The textbook search of the Fortran codes behind the papers' tables. It has its own first step. */
export const CUBIC_SEARCH: LineSearch = {
  decrease: NO_RISE,
  search(line, _, { maxTrials }) {
    const hasTrialsLeft = (): boolean => line.trials.length < maxTrials;
    let left = line.origin;
    let stride = Math.min(1, Math.abs((2 * left.value) / left.slope));
    if (!(stride >= line.leastStep && stride > 0)) stride = 1;

    let right = line.evaluate(stride);
    for (
      let misses = 0;
      !isFiniteTrial(right) || (right.slope <= 0 && right.value <= left.value);
    ) {
      if (!hasTrialsLeft()) return undefined;
      if (isFiniteTrial(right)) [left, stride] = [right, 2 * stride];
      else stride *= shortening(++misses);
      right = line.evaluate(left.alpha + stride);
    }

    while (hasTrialsLeft()) {
      const cubic = cubicMinimizer(left, right);
      const trial = line.evaluate(
        cubic > left.alpha && cubic <= right.alpha ? cubic : (left.alpha + right.alpha) / 2,
      );
      const lowest = Math.min(
        left.value,
        isFiniteTrial(right) ? right.value : Infinity,
        line.origin.value,
      );
      if (isFiniteTrial(trial) && trial.value <= lowest) return trial;
      // The textbook goes by the slope alone, and beyond a hump would settle higher than it began.
      if (isFiniteTrial(trial) && trial.slope <= 0 && trial.value <= line.origin.value)
        left = trial;
      else right = trial;
    }
    return undefined;
  },
};
