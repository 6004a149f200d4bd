// The picture of a point: that of `@plot`, or else one that needs no asking.
import { InputError } from '../engine/inputError.js';
import { checkPicture, extentOf, type Layer, type Picture, type PictureSource } from './picture.js';
import type { LoadedTarget } from './types.js';

/** With at most this many variables, the path says more than their values against the index. */
export const FEW_VARIABLES = 6;
/** More values than this are joined by a line. */
const MOST_DOTS = 60;
/** A longer vector is drawn by the least and the greatest of each stretch. */
const MOST_VALUES = 100_000;
/** Values that differ by less than this share of their size are drawn as equal. */
const FLAT = 1e-4;

/** It is undefined where the path is the picture. */
export function pictureSourceOf(loaded: LoadedTarget): PictureSource | undefined {
  if (loaded.plot) return 'plot';
  if (loaded.kind === 'objective' && loaded.objective.residuals) return 'residuals';
  return loaded.start.length > FEW_VARIABLES ? 'values' : undefined;
}

/** `firstIndex` is that of the first variable: 1 in a formula. */
export function pictureAt(loaded: LoadedTarget, x: Float64Array, firstIndex: number): Picture {
  if (loaded.plot) return plotAt(loaded, x);
  const residuals = loaded.kind === 'objective' ? loaded.objective.residuals : undefined;
  if (!residuals) {
    const layer = layerOf(x.length > MOST_DOTS ? 'line' : 'points', x, firstIndex);
    const axes = { xLabel: 'index', yLabel: 'value', yRange: rangeIfFlat(x, loaded.start) };
    return { source: 'values', layers: [layer], images: [], axes };
  }
  const values = new Float64Array(residuals.count);
  residuals.values(x, values);
  const axes = { xLabel: 'row', yLabel: 'residual' };
  return { source: 'residuals', layers: [layerOf('points', values, 1)], images: [], axes };
}

function plotAt(loaded: LoadedTarget, x: Float64Array): Picture {
  const failure = (error: unknown, location = loaded.plotLocation): InputError =>
    new InputError(
      `@plot failed. ${error instanceof Error ? error.message : String(error)}`,
      location,
    );
  let returned: unknown;
  try {
    returned = loaded.plot!(x);
  } catch (error) {
    throw failure(error, loaded.explainThrown(error).location);
  }
  try {
    return checkPicture(returned);
  } catch (error) {
    throw failure(error);
  }
}

function layerOf(kind: Layer['kind'], values: Float64Array, firstIndex: number): Layer {
  const stretch = values.length > MOST_VALUES ? Math.ceil((2 * values.length) / MOST_VALUES) : 1;
  const xy: number[] = [];
  for (let from = 0; from < values.length; from += stretch) {
    const part = values.subarray(from, from + stretch);
    const kept =
      stretch === 1 ? [0] : extentOf([part]).map((end) => Math.max(0, part.indexOf(end)));
    for (const i of kept.sort((a, b) => a - b)) xy.push(firstIndex + from + i, part[i]);
  }
  return { kind, label: '', xy: Float64Array.from(xy) };
}

/** An axis fitted to equal values would show their rounding errors as if they were the answer. */
function rangeIfFlat(x: Float64Array, start: Float64Array): [number, number] | undefined {
  const [low, high] = extentOf([x]);
  const size = Math.max(...extentOf([x, start]).map(Math.abs));
  const isZero = Math.max(-low, high) <= FLAT * size && high - low <= 1e-5;
  if (isZero) return [-size, size];
  return high - low <= FLAT * Math.abs(high)
    ? [low - Math.abs(low), high + Math.abs(high)]
    : undefined;
}
