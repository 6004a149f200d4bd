import { contours } from 'd3-contour';
import type { Contour } from './plot.js';

/** A rectangle in the plane of two coordinates. With one variable, only x counts. */
export interface SurfaceWindow {
  xRange: [number, number];
  yRange: [number, number];
  columns: number;
  rows: number;
}

/** f (or ‖F‖) on a grid, row by row from the lowest y, both ends included. */
export interface Surface extends SurfaceWindow {
  values: Float64Array;
  /** The lower and upper bound of the variable across, and of the one that goes up. */
  limits?: number[][];
}

const LEVELS = 14;

/** The opacity of each contour's inside, which adds up towards the bottom, and of its outline. */
export const CONTOUR_STYLE = { shade: 0.035, ink: 0.45, width: 0.75 };

/** Levels by quantile, closer together at the bottom, show valleys at any scale of f. */
export function contoursOf({ values, columns, rows, xRange, yRange }: Surface): Contour[] {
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
  return outlines.map(({ coordinates }) =>
    coordinates
      .flat()
      .map((ring) =>
        ring.map(([column, row]) => [along(xRange, column, columns), along(yRange, row, rows)]),
      ),
  );
}
