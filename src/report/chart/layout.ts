import { type Axis, fitAxis, isLogarithmic } from './axis.js';
import type { AxisSpec, MarkLook, Plot, Range, Series } from './plot.js';
import { thinLine, thinMarks, thinPath } from './thin.js';

/** A place in the chart, from 0 to 1 each way, and the point of the series that is drawn there. */
export interface Point {
  x: number;
  y: number;
  index: number;
}

export interface Layout {
  x: Axis;
  y: Axis;
  drawn: { series: Series; points: Point[] }[];
}

/** Marks that are closer than this many pixels cover each other. */
const MARK_CELL = 3;
/** How far outside the chart a line may aim. Canvases drop lines with huge coordinates. */
const FAR = 1e3;
const SAME_SCALE_MARGIN = 1.1;

export function isLine({ look }: Series): boolean {
  return ['line', 'bound', 'steps', 'path', 'curve', 'links'].includes(look);
}

const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(value, high));

function extent(plot: Plot, along: 'x' | 'y'): Range | undefined {
  if (plot[along].range) return undefined;
  const floor = isLogarithmic(plot[along]) ? 0 : -Infinity;
  const [from, to] = plot.x.range ?? [-Infinity, Infinity];
  let [least, greatest] = [Infinity, -Infinity];
  for (const series of plot.series) {
    for (let i = 0; i < series.count; i++) {
      const x = series.x(i);
      const value = along === 'x' ? x : series.y(i);
      if (x < from || x > to || !(value > floor && value < Infinity)) continue;
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
  }
  return least <= greatest ? [least, greatest] : undefined;
}

/** Values of the lines that the axis cannot show. They become marks on its edge. */
function offScale(lines: Series[], axis: AxisSpec): Series[] {
  const kinds: [string, MarkLook, number][] = [
    ['infinite', 'ceiling', Infinity],
    isLogarithmic(axis) ? ['exactly 0', 'floor', 0] : ['-∞', 'floor', -Infinity],
  ];
  return kinds.map(([label, look, value]) => {
    const xs: number[] = [];
    for (const line of lines) {
      for (let i = 0; i < line.count; i++) if (line.y(i) === value) xs.push(line.x(i));
    }
    return { label, look, count: xs.length, x: (i) => xs[i], y: () => value };
  });
}

function wanders({ look, count, x }: Series): boolean {
  if (look !== 'curve') return look === 'path' || look === 'links';
  for (let i = 1; i < count; i++) if (!(x(i) >= x(i - 1))) return true;
  return false;
}

function linePoints(series: Series, xAxis: Axis, yAxis: Axis, width: number): Point[] {
  const x = (i: number): number => clamp(xAxis.place(series.x(i)), -FAR, FAR);
  const y = (i: number): number => {
    const place = yAxis.place(series.y(i));
    return Number.isFinite(place) ? clamp(place, -FAR, FAR) : NaN;
  };
  const thin = wanders(series) ? thinPath : thinLine;
  return thin(series.count, x, y, width).map((index) => ({ x: x(index), y: y(index), index }));
}

/** A mark above or below the chart is pinned to its edge, and one with no height to the bottom. */
function markPoints(series: Series, xAxis: Axis, yAxis: Axis, size: Range): Point[] {
  const x = (i: number): number => xAxis.place(series.x(i));
  const y = (i: number): number => clamp(yAxis.place(series.y(i)) || 0, 0, 1);
  const [columns, rows] = size.map((pixels) => Math.ceil(pixels / MARK_CELL));
  return thinMarks(series.count, x, y, columns, rows)
    .map((index) => ({ x: x(index), y: y(index), index }))
    .filter((point) => point.x >= 0 && point.x <= 1);
}

/** Widens one of the ranges, so that a unit takes as many pixels across as up. */
function onSameScale(plot: Plot, size: Range): Plot {
  const extents = [extent(plot, 'x') ?? [0, 1], extent(plot, 'y') ?? [0, 1]];
  const halfPerPixel =
    SAME_SCALE_MARGIN *
    Math.max(...extents.map(([low, high], i) => (high / 2 - low / 2) / size[i]));
  const [x, y] = extents.map(([low, high], i): Range => {
    const [middle, half] = [low / 2 + high / 2, halfPerPixel * size[i]];
    return [middle - half, middle + half];
  });
  return { ...plot, x: { ...plot.x, range: x }, y: { ...plot.y, range: y } };
}

/** The series that need naming: all but the one that the chart's title names, and each once. */
export function legendEntries(plot: Plot, layout: Layout): Series[] {
  const named = new Map(layout.drawn.map(({ series }) => [series.label, series]));
  named.delete(plot.title);
  return [...named.values()];
}

/** Fits the axes and thins the series, for a chart of this many pixels. */
export function layOut(given: Plot, width: number, height: number): Layout {
  const plot = given.sameScale ? onSameScale(given, [width, height]) : given;
  const x = fitAxis(plot.x, extent(plot, 'x'), clamp(Math.floor(width / 65), 3, 10));
  const y = fitAxis(plot.y, extent(plot, 'y'), clamp(Math.floor(height / 34), 3, 8));
  const lines = plot.series.filter(({ look }) => look === 'line');
  const drawn = [...plot.series, ...offScale(lines, plot.y)]
    .map((series) => ({
      series,
      points: isLine(series)
        ? linePoints(series, x, y, width)
        : markPoints(series, x, y, [width, height]),
    }))
    .filter(({ points }) => points.some((point) => !Number.isNaN(point.y)));
  return { x, y, drawn };
}
