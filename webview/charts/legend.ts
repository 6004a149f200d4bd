import { drawPoint } from 'chart.js/helpers';
import { h } from '../dom.js';
import type { Series } from '../../src/report/chart/plot.js';
import { penFor, type Theme } from '../../src/report/chart/pen.js';

const SWATCH_HEIGHT = 14;
const SHARPNESS = 3;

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
