import type { Objective } from '../types.js';
import { stepFrom } from '../vectors.js';

/** How far to look, as shares of a variable's size. The near looks keep another basin from counting. */
const REACHES = [0.001, 0.01, 0.1];
const ROUNDING = 1000 * Number.EPSILON;

/**
 * A gradient is also small on a long, gentle slope. This goes on past x, away from each of some
 * earlier points, and returns the lower f if it keeps falling. At a minimum it takes one value for each.
 */
export function onwardFall(
  objective: Objective,
  { x, f, earlier }: { x: Float64Array; f: number; earlier: readonly Float64Array[] },
  [direction, point]: readonly Float64Array[],
): number | undefined {
  for (const from of earlier) {
    stepFrom(x, -1, from, direction);
    let pace = 0;
    for (let i = 0; i < x.length; i++) {
      const move = Math.abs(direction[i]);
      if (move > pace && move > pace * Math.abs(x[i])) pace = move / Math.max(1, Math.abs(x[i]));
    }
    if (pace === 0) continue;
    let lowest = f;
    const keepsFalling = REACHES.every((reach) => {
      stepFrom(x, reach / pace, direction, point);
      const before = lowest;
      lowest = valueAt(objective, point);
      return lowest < before - ROUNDING * Math.abs(before);
    });
    if (keepsFalling) return lowest;
  }
  return undefined;
}

function valueAt(objective: Objective, point: Float64Array): number {
  try {
    return objective.value(point);
  } catch {
    // The run is over, and this point was our own idea.
    return NaN;
  }
}
