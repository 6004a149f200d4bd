/** `wide` is linear while the values are small, and else logarithmic away from 0 on both sides. */
export type Scale = 'linear' | 'log' | 'log2' | 'wide';

export type Range = [number, number];

export interface AxisSpec {
  title?: string;
  scale?: Scale;
  /** Default: that of the data, rounded outwards. */
  range?: Range;
  /** The axis counts something: its ticks are whole, and it ends where the data does. */
  whole?: boolean;
}

/** `line`, `bound` and `steps` need ascending x. A `path` may wander. */
export type LineLook = 'line' | 'bound' | 'steps' | 'path';
export type MarkLook = 'violation' | 'restart' | 'ring' | 'dot' | 'diamond' | 'floor' | 'ceiling';

/** Points are read through functions, so that a long trace is never copied. */
export interface Series {
  label: string;
  look: LineLook | MarkLook;
  /** Which colour and dash it has. */
  slot?: number;
  count: number;
  x(i: number): number;
  /** NaN leaves a gap in a line. */
  y(i: number): number;
}

/** Draws beneath the series. `toPixel` takes the data's own coordinates. */
export type Underlay = (
  context: CanvasRenderingContext2D,
  toPixel: (x: number, y: number) => [number, number],
  colors: { ink: string; shade: string },
) => void;

/** A chart, apart from its size and theme. */
export interface Plot {
  title: string;
  x: AxisSpec;
  y: AxisSpec;
  series: Series[];
  underlay?: Underlay;
  /** Shown when there is no point to draw. */
  whenEmpty?: string;
}

export function seriesOf(
  label: string,
  look: Series['look'],
  points: readonly (readonly [number, number])[],
  slot?: number,
): Series {
  return {
    label,
    look,
    slot,
    count: points.length,
    x: (i) => points[i][0],
    y: (i) => points[i][1],
  };
}
