import { contours } from 'd3-contour';
import type { Surface } from '../../src/protocol/run.js';
import type { Underlay } from './plot.js';

const LEVELS = 14;

/** Levels by quantile, closer together at the bottom, show valleys at any scale of f. */
export function contourUnderlay({ values, columns, rows, xRange, yRange }: Surface): Underlay {
  const sorted = values.filter(Number.isFinite).sort();
  const levels = new Set(
    Array.from(
      { length: LEVELS },
      (_, i) => -sorted[Math.floor(((i + 1) / (LEVELS + 1)) ** 2 * sorted.length)],
    ),
  );
  // Negated, so that each outline encloses what lies below its level.
  const depths = Array.from(values, (value) =>
    Number.isFinite(value) ? -value : -Number.MAX_VALUE / 4,
  );
  const outlines =
    sorted.length === 0
      ? []
      : contours()
          .size([columns, rows])
          .thresholds([...levels])(depths);
  const along = ([low, high]: [number, number], place: number, count: number): number =>
    low + ((high - low) * (place - 0.5)) / (count - 1);
  return (context, toPixel, { ink, shade }) => {
    Object.assign(context, { fillStyle: shade, strokeStyle: ink, lineWidth: 0.75 });
    for (const { coordinates } of outlines) {
      context.beginPath();
      for (const ring of coordinates.flat()) {
        ring.forEach(([column, row], i) =>
          context[i === 0 ? 'moveTo' : 'lineTo'](
            ...toPixel(along(xRange, column, columns), along(yRange, row, rows)),
          ),
        );
        context.closePath();
      }
      context.globalAlpha = 0.035;
      context.fill('evenodd');
      context.globalAlpha = 0.45;
      context.stroke();
    }
  };
}
