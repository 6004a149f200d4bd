import {
  Chart,
  type ChartDataset,
  type ChartOptions,
  LinearScale,
  LineController,
  LineElement,
  type Plugin,
  PointElement,
  type ScaleOptions,
  Tooltip,
} from 'chart.js';
import { formatCount, formatNumber } from '../format.js';
import type { Axis } from '../../src/report/chart/axis.js';
import { isLine, type Layout, type Point } from '../../src/report/chart/layout.js';
import type { AxisSpec, Plot } from '../../src/report/chart/plot.js';
import { CONTOUR_STYLE } from '../../src/report/chart/contours.js';
import { dotRadii, penFor, type Theme } from '../../src/report/chart/pen.js';

Chart.register(LineController, LineElement, PointElement, LinearScale, Tooltip);

export type LineChart = Chart<'line', Point[]>;

/** All that is needed to paint a chart. */
export interface Scene {
  plot: Plot;
  layout: Layout;
  theme: Theme;
}

/** So that charts above one another line up. */
const Y_AXIS_WIDTH = 44;

export function datasets({ layout, theme }: Scene): ChartDataset<'line', Point[]>[] {
  return layout.drawn.map(({ series, points }, position) => {
    const pen = penFor(series, theme);
    const radii = isLine(series) ? dotRadii(series, points) : [];
    return {
      label: series.label,
      data: points,
      order: -position,
      clip: isLine(series) ? 3 : false,
      showLine: isLine(series),
      stepped: series.look === 'steps' && 'before',
      borderColor: pen.color,
      borderWidth: pen.width,
      borderDash: pen.dash,
      borderJoinStyle: 'round',
      pointStyle: pen.shape,
      pointRotation: pen.rotation,
      pointRadius: isLine(series) ? (radii.some(Boolean) ? radii : 0) : pen.radius,
      pointHoverRadius: Math.max(pen.radius, 3.5),
      pointBorderWidth: series.look === 'violation' ? 2 : 1.25,
      pointBackgroundColor: pen.fill,
    };
  });
}

function scale(spec: AxisSpec, axis: Axis, { theme, plot }: Scene): ScaleOptions<'linear'> {
  const font = { family: theme.font, size: 11 };
  return {
    type: 'linear',
    min: 0,
    max: 1,
    title: { display: Boolean(spec.title), text: spec.title, color: theme.muted, font, padding: 1 },
    afterBuildTicks: (built) => (built.ticks = axis.ticks.map(({ place }) => ({ value: place }))),
    afterFit(fitted) {
      if (!fitted.isHorizontal()) fitted.width = Math.max(fitted.width, Y_AXIS_WIDTH);
    },
    ticks: { color: theme.muted, font, maxRotation: 0, callback: (_, i) => axis.ticks[i].label },
    grid: { color: theme.grid, tickLength: 4, drawOnChartArea: !plot.contours },
    border: { color: theme.grid },
  } as ScaleOptions<'linear'>;
}

export function options(scene: Scene): ChartOptions<'line'> {
  const { plot, layout, theme } = scene;
  const isScattered = plot.series.some(({ look }) => look === 'points' || look === 'path');
  const font = { family: theme.font, size: 11 };
  return {
    responsive: false,
    animation: false,
    layout: { autoPadding: false, padding: { top: 8, right: 10 } },
    interaction: { mode: 'nearest', intersect: false, axis: isScattered ? 'xy' : 'x' },
    scales: { x: scale(plot.x, layout.x, scene), y: scale(plot.y, layout.y, scene) },
    plugins: {
      tooltip: {
        enabled: !plot.contours,
        backgroundColor: theme.background,
        borderColor: theme.muted,
        borderWidth: 1,
        cornerRadius: 3,
        displayColors: false,
        titleColor: theme.text,
        bodyColor: theme.text,
        titleFont: font,
        bodyFont: font,
        filter: (item, i, items) =>
          items.findIndex((other) => other.datasetIndex === item.datasetIndex) === i,
        callbacks: {
          title([item]) {
            if (!item) return '';
            const x = layout.drawn[item.datasetIndex].series.x((item.raw as Point).index);
            return `${plot.x.title ?? 'x'}: ${plot.x.whole ? formatCount(x) : formatNumber(x)}`;
          },
          label(item) {
            const { series } = layout.drawn[item.datasetIndex];
            return `${series.label || (plot.y.title ?? 'y')}: ${formatNumber(series.y((item.raw as Point).index), 6)}`;
          },
        },
      },
    },
  };
}

export function toPixel(chart: LineChart, layout: Layout, x: number, y: number): [number, number] {
  const { left, bottom, width, height } = chart.chartArea;
  return [left + layout.x.place(x) * width, bottom - layout.y.place(y) * height];
}

export function contourPlugin(currentScene: () => Scene): Plugin<'line'> {
  return {
    id: 'contours',
    beforeDatasetsDraw(chart) {
      const { plot, layout, theme } = currentScene();
      if (!plot.contours) return;
      const { ctx, chartArea } = chart;
      ctx.save();
      ctx.beginPath();
      ctx.rect(chartArea.left, chartArea.top, chartArea.width, chartArea.height);
      ctx.clip();
      Object.assign(ctx, {
        fillStyle: theme.series[0],
        strokeStyle: theme.muted,
        lineWidth: CONTOUR_STYLE.width,
      });
      for (const rings of plot.contours) {
        ctx.beginPath();
        for (const ring of rings) {
          ring.forEach(([x, y], i) =>
            ctx[i === 0 ? 'moveTo' : 'lineTo'](...toPixel(chart as LineChart, layout, x, y)),
          );
          ctx.closePath();
        }
        ctx.globalAlpha = CONTOUR_STYLE.shade;
        ctx.fill('evenodd');
        ctx.globalAlpha = CONTOUR_STYLE.ink;
        ctx.stroke();
      }
      ctx.restore();
    },
  };
}
