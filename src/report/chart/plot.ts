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

/** `line`, `bound` and `steps` need ascending x. A `path`, a `curve` and `links` may wander. */
export type LineLook = 'line' | 'bound' | 'steps' | 'path' | 'curve' | 'links';
/** `points` are data, which get smaller as they get more. The others each mark one kind of event. */
export type MarkLook =
  'points' | 'violation' | 'restart' | 'ring' | 'dot' | 'diamond' | 'floor' | 'ceiling';

/** Points are read through functions, so that a long trace is never copied. */
export interface Series {
  label: string;
  look: LineLook | MarkLook;
  /** Which colour and dash it has. */
  slot?: number;
  /** Which dash a `curve` has, or which shape `points` have. */
  variant?: number;
  count: number;
  x(i: number): number;
  /** NaN leaves a gap in a line. */
  y(i: number): number;
}

/** The rings around all that lies below one level, in the data's own coordinates. */
export type Contour = [number, number][][];

/** A chart, apart from its size and theme. */
export interface Plot {
  /** It may be empty. A series of this label stays out of the legend. */
  title: string;
  x: AxisSpec;
  y: AxisSpec;
  series: Series[];
  /** Drawn beneath the series, in place of the grid. */
  contours?: Contour[];
  /** A unit is as long across as up. */
  sameScale?: boolean;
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
