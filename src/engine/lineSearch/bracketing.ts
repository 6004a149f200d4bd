// The Wolfe searches and the exact one: find an interval that holds an acceptable step, and narrow it.
import type { Trial } from '../types.js';
import { cubicMinimizer, quadraticMinimizer, secantStep } from './interpolate.js';
import { type Condition, isFiniteTrial, type Line, type LineSearch } from './types.js';

/** As in Moré and Thuente: bisect when two trials have not shrunk the interval to this share. */
const REQUIRED_SHRINKAGE = 0.66;
const MOST_GROWTH = 10;

export function bracketingSearch(decrease: Condition, curvature: Condition): LineSearch {
  return {
    decrease,
    curvature,
    search(line, firstStep, constants) {
      // `low` meets the decrease condition and still descends; `high` fails it, or ascends.
      let low = line.origin;
      let high: Trial | undefined;
      let [lastWidth, earlierWidth] = [Infinity, Infinity];
      let [alpha, misses] = [firstStep, 0];
      do {
        const trial = line.evaluate(alpha);
        const decreases = isFiniteTrial(trial) && decrease.holds(trial, line, constants);
        if (decreases && curvature.holds(trial, line, constants)) return trial;
        const before = low;
        if (decreases && trial.slope < 0) low = trial;
        else high = trial;
        if (!high) {
          alpha = Math.max(extrapolate(before, low, line), line.leastStep);
          continue;
        }
        const width = high.alpha - low.alpha;
        if (!isFiniteTrial(high))
          alpha = low.alpha + width * (low.alpha > 0 ? 0.5 : shortening(++misses));
        else if (width > REQUIRED_SHRINKAGE * earlierWidth) alpha = low.alpha + width / 2;
        else alpha = interpolate(low, high, line);
        if (!(alpha > low.alpha && alpha < high.alpha)) alpha = low.alpha + width / 2;
        if (alpha <= low.alpha || alpha >= high.alpha) return undefined;
        [earlierWidth, lastWidth] = [lastWidth, width];
      } while (line.trials.length < constants.maxTrials);
      return undefined;
    },
  };
}

/** The factor for a trial that was not finite. It hardens, so that any overshoot is soon undone. */
export function shortening(misses: number): number {
  return misses <= 2 ? 0.25 : 0.1 ** (misses - 2);
}

function isNoisy(a: Trial, b: Trial, line: Line): boolean {
  return (
    Math.abs((b.alpha - a.alpha) * a.slope) < 1e3 * line.noise &&
    Math.abs(b.value - a.value) < 1e3 * line.noise
  );
}

function extrapolate(before: Trial, last: Trial, line: Line): number {
  const secant = last.slope > before.slope ? secantStep(before, last) : Infinity;
  const cubic = isNoisy(before, last, line) ? NaN : cubicMinimizer(before, last);
  const wanted = cubic > last.alpha ? cubic : secant;
  const stride = last.alpha - before.alpha;
  // After a few timid strides, only growth that is at least geometric finds a far minimum.
  const least = last.alpha + (line.trials.length < 3 ? 1e-3 : 1.1) * stride;
  return Math.max(least, Math.min(wanted, last.alpha + MOST_GROWTH * stride));
}

function interpolate(low: Trial, high: Trial, line: Line): number {
  if (high.slope > 0 && isNoisy(low, high, line)) return secantStep(low, high);
  const cubic = cubicMinimizer(low, high);
  if (high.value <= low.value) return cubic;
  // Against a steep wall the cubic is too bold, and the parabola too timid.
  const quadratic = quadraticMinimizer(low, high);
  return cubic < quadratic ? cubic : (cubic + quadratic) / 2;
}
