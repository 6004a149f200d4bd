import type { Objective } from '../../engine/types.js';

const RELATIVE_STEP = Math.cbrt(Number.EPSILON);

/** The last resort: central differences, at 2n evaluations a gradient. One-sided at the edge of the domain. */
export function byDifferences(value: Objective['value']): Objective {
  return {
    value,
    valueAndGradient(x, gradient) {
      const point = x.slice();
      const f = value(point);
      for (let i = 0; i < x.length; i++) {
        const h = RELATIVE_STEP * Math.max(Math.abs(x[i]), 0.1);
        const [high, low] = [x[i] + h, x[i] - h];
        point[i] = high;
        const above = value(point);
        point[i] = low;
        const below = value(point);
        point[i] = x[i];
        if (Number.isFinite(above - below)) gradient[i] = (above - below) / (high - low);
        else gradient[i] = Number.isFinite(above) ? (above - f) / h : (f - below) / h;
      }
      return f;
    },
  };
}
