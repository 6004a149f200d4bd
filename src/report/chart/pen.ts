// How each series looks, on a canvas and in a file alike.
import { COLOR_COUNT, seriesStyle } from '../palette.js';
import type { Point } from './layout.js';
import type { MarkLook, Series } from './plot.js';

export type Shape = 'circle' | 'triangle' | 'rect' | 'rectRot' | 'crossRot';

export interface Theme {
  font: string;
  background: string;
  text: string;
  muted: string;
  grid: string;
  danger: string;
  series: string[];
}

export interface Pen {
  color: string;
  /** Of the line; 0 for marks. */
  width: number;
  dash: number[];
  shape: Shape;
  rotation: number;
  radius: number;
  fill: string;
}

/** For print: white, with the colours that exported reports have. */
export const PAPER: Theme = {
  font: 'Helvetica, Arial, sans-serif',
  background: '#ffffff',
  text: '#000000',
  muted: '#555555',
  grid: '#e6e6e6',
  danger: '#c4262e',
  series: Array.from({ length: COLOR_COUNT }, (_, i) => seriesStyle(i).color),
};

/** Sets of points differ in shape too, for print without colour. */
const SHAPES: readonly Shape[] = ['circle', 'triangle', 'rect', 'rectRot'];
/** A line of at most this many points shows each of them. */
const FEW_POINTS = 40;

/** The radius of the dot at each point of a line, which is 0 for most. */
export function dotRadii({ look }: Series, points: Point[]): number[] {
  const isGap = (i: number): boolean => Number.isNaN(points[i]?.y ?? NaN);
  const dotted =
    look === 'path'
      ? points.length <= 10 * FEW_POINTS
      : look === 'line' && points.length <= FEW_POINTS;
  // A point between two gaps has no line to show it.
  return points.map((_, i) => (dotted || (isGap(i - 1) && isGap(i + 1)) ? 1.5 : 0));
}

export function penFor({ look, slot, variant = 0, count }: Series, theme: Theme): Pen {
  const color = theme.series[(slot ?? 0) % COLOR_COUNT];
  const { dash } = seriesStyle(slot ?? 0);
  const line: Pen = {
    color,
    width: 1.75,
    dash,
    shape: 'circle',
    rotation: 0,
    radius: 0,
    fill: color,
  };
  if (look === 'line' || look === 'steps') return line;
  if (look === 'path') return { ...line, dash: [], width: 1.5 };
  if (look === 'curve')
    return { ...line, dash: seriesStyle(variant).dash, width: count > 1000 ? 1.25 : 2 };
  if (look === 'links') return { ...line, dash: [], width: 1, color: theme.muted };
  if (look === 'bound') {
    return {
      ...line,
      width: 1.25,
      ...(slot === undefined && { color: theme.muted, dash: [5, 4] }),
    };
  }
  const hollow = { color: theme.muted, fill: theme.background };
  const marks: Record<MarkLook, Partial<Pen>> = {
    points: {
      shape: SHAPES[variant % SHAPES.length],
      radius: Math.max(1, Math.min(3, 9 / count ** 0.27)) * (variant % SHAPES.length ? 1.2 : 1),
    },
    violation: { shape: 'crossRot', color: theme.danger, radius: 5 },
    restart: { color: theme.series[1], fill: theme.background, radius: 2.5 },
    ring: { ...hollow, color: theme.text },
    dot: {},
    diamond: { shape: 'rectRot', radius: 6, color: theme.text },
    floor: { ...hollow, shape: 'triangle', rotation: 180 },
    ceiling: { ...hollow, shape: 'triangle' },
  };
  return { ...line, width: 0, dash: [], radius: 4, ...marks[look] };
}
