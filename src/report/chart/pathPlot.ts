// The path of a run over contours of f, over its curve for one variable, or over a slice for many.
import { extentOf } from '../../objective/picture.js';
import { contoursOf, type Surface, type SurfaceWindow } from './contours.js';
import { type Plot, type Range, type Series, seriesOf } from './plot.js';

const GRID = 90;
const CURVE_POINTS = 400;
const MARGIN = 0.3;

type Pair = readonly [number, number];

export interface Path {
  n: number;
  /** The variable across and the one that goes up. */
  axes: Pair;
  names: string[];
  /** f, or ‖F‖. */
  height: string;
  maximize?: boolean;
  count: number;
  x(row: number): number;
  /** With one variable, the height. */
  y(row: number): number;
  minima?: { x: ArrayLike<number>; f: number }[];
}

/** The whole path and the minima of other starts, with a margin, scaled about the path's end. */
export function windowOf(path: Path, zoom: number = 1): SurfaceWindow {
  const rangeOf = (at: Path['x'], axis: number): Range => {
    let [low, high] = extentOf([path.minima?.map(({ x }) => x[axis]) ?? []]);
    // The panel asks at each redraw, so a long trace is not copied.
    for (let row = 0; row < path.count; row++) {
      const value = at(row);
      if (value < low) low = value;
      if (value > high) high = value;
    }
    const end = at(path.count - 1);
    const margin =
      high - low > 1e-9 * Math.abs(end) ? MARGIN * (high - low) : Math.abs(end) / 2 || 1;
    return [end + zoom * (low - margin - end), end + zoom * (high + margin - end)];
  };
  const xRange = rangeOf(path.x, path.axes[0]);
  return path.n > 1
    ? { xRange, yRange: rangeOf(path.y, path.axes[1]), columns: GRID, rows: GRID }
    : { xRange, yRange: [0, 1], columns: CURVE_POINTS, rows: 1 };
}

/** `chosen` is an iteration to mark. */
export function pathPlot(
  path: Path,
  { xRange, yRange }: SurfaceWindow,
  surface?: Surface,
  chosen?: number,
): Plot {
  const { n, axes, names, height, maximize, count } = path;
  const isInside = ([x, y]: Pair): boolean => within(x, xRange) && (n === 1 || within(y, yRange));
  const marks = (label: string, look: Series['look'], points: Pair[], slot?: number): Series =>
    seriesOf(label, look, points.filter(isInside), slot);
  const at = (row: number): Pair[] => [[path.x(row), path.y(row)]];
  const minima = path.minima?.map(({ x, f }): Pair => [x[axes[0]], n > 1 ? x[axes[1]] : f]) ?? [];
  const series: Series[] = [
    ...boundLines(surface),
    { label: 'path', look: 'path', slot: 1, count, x: path.x, y: path.y },
    marks(maximize ? 'maxima' : 'minima', 'dot', minima, 2),
    marks('start', 'ring', at(0)),
    marks('end', 'diamond', at(count - 1)),
    marks(`iteration ${chosen}`, 'dot', chosen === undefined ? [] : at(chosen), 3),
  ];
  const x = { title: names[0], range: xRange };
  if (n > 1)
    return {
      title: `${n > 2 ? 'A slice' : 'Contours'} of ${height}`,
      x,
      y: { title: names[1], range: yRange },
      series,
      contours:
        surface &&
        contoursOf({ ...surface, values: surface.values.map((f) => (maximize ? -f : f)) }),
    };
  const { values = [], columns = 0 } = surface ?? {};
  const curve: Series = {
    label: height,
    look: 'line',
    count: columns,
    x: (i) => xRange[0] + ((xRange[1] - xRange[0]) * i) / (columns - 1),
    y: (i) => values[i],
  };
  return { title: height, x, y: {}, series: [curve, ...series] };
}

function within(value: number, [low, high]: Range): boolean {
  return value >= low && value <= high;
}

/** The sides of the allowed region that cross the window. */
function boundLines(surface: Surface | undefined): Series[] {
  if (!surface?.limits) return [];
  const { limits, rows, xRange, yRange, values } = surface;
  const shared = ([lower, upper]: number[], [low, high]: Range): Range => [
    Math.max(lower, low),
    Math.min(upper, high),
  ];
  const widths = shared(limits[0], xRange);
  const heights = rows > 1 ? shared(limits[1], yRange) : extentOf([values.filter(Number.isFinite)]);
  return [
    ...limits[0].filter((x) => within(x, xRange)).map((x) => heights.map((y): Pair => [x, y])),
    ...(rows > 1 ? limits[1] : [])
      .filter((y) => within(y, yRange))
      .map((y) => widths.map((x): Pair => [x, y])),
  ].map((ends) => seriesOf('bounds', 'bound', ends));
}
