import type { Layer, Picture } from '../../objective/picture.js';
import { type Plot, type Series, seriesOf } from './plot.js';

const LOOKS = { points: 'points', line: 'curve', links: 'links' } as const;

/** The chart of a picture's points and lines, if it has any. */
export function picturePlot({ source, layers, axes = {} }: Picture): Plot | undefined {
  if (layers.length === 0) return undefined;
  // Links are grey, and take no colour from the others.
  const coloured = layers.filter(({ kind }) => kind !== 'links');
  const seriesFor = (layer: Layer): Series => {
    const { kind, label, xy } = layer;
    return {
      label: kind === 'links' ? '' : label,
      look: LOOKS[kind],
      slot: Math.max(0, coloured.indexOf(layer)),
      variant: layers.filter((other) => other.kind === kind).indexOf(layer),
      count: xy.length / 2,
      x: (i) => xy[2 * i],
      y: (i) => xy[2 * i + 1],
    };
  };
  const series = layers.map(seriesFor);
  if (source === 'residuals')
    series.unshift(
      seriesOf('', 'bound', [
        [1, 0],
        [series[0].count, 0],
      ]),
    );
  return {
    title: '',
    x: { title: axes.xLabel, whole: source !== 'plot' },
    y: { title: axes.yLabel, range: axes.yRange },
    sameScale: axes.sameScale,
    series,
  };
}
