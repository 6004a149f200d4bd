import { drawPoint } from 'chart.js/helpers';
import { h } from '../dom.js';
import type { Layout } from './layout.js';
import type { Plot, Series } from './plot.js';
import { penFor, type Theme } from './theme.js';

const SWATCH_HEIGHT = 14;
const SHARPNESS = 3;

/** The series that need naming: all but the one that the chart's title names, and each once. */
export function legendEntries(plot: Plot, layout: Layout): Series[] {
  const named = new Map(layout.drawn.map(({ series }) => [series.label, series]));
  named.delete(plot.title);
  return [...named.values()];
}

/** A sample of a series' line or mark. */
export function swatch(series: Series, theme: Theme): HTMLCanvasElement {
  const pen = penFor(series, theme);
  const width = pen.width ? 26 : SWATCH_HEIGHT;
  const canvas = h('canvas', { width: width * SHARPNESS, height: SWATCH_HEIGHT * SHARPNESS });
  canvas.style.width = `${width}px`;
  const context = canvas.getContext('2d')!;
  const middle = SWATCH_HEIGHT / 2;
  context.scale(SHARPNESS, SHARPNESS);
  context.strokeStyle = pen.color;
  context.fillStyle = pen.fill;
  context.lineWidth = pen.width || 1.5;
  if (pen.width) {
    context.setLineDash(pen.dash);
    context.moveTo(0, middle);
    context.lineTo(width, middle);
    context.stroke();
  } else {
    const { shape: pointStyle, rotation, radius } = pen;
    drawPoint(context, { pointStyle, rotation, radius, borderWidth: 1 }, middle, middle);
  }
  return canvas;
}
