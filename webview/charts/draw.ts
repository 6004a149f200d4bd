import {
  Chart,
  type ChartDataset,
  type ChartOptions,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  type Plugin,
  PointElement,
  type ScaleOptions,
  Title,
  Tooltip,
} from 'chart.js';
import { formatCount, formatNumber } from '../format.js';
import type { Axis } from './axis.js';
import { isLine, type Layout, type Point } from './layout.js';
import type { AxisSpec, Plot } from './plot.js';
import { penFor, type Theme } from './theme.js';

Chart.register(LineController, LineElement, PointElement, LinearScale, Legend, Title, Tooltip);

export type LineChart = Chart<'line', Point[]>;

/** All that is needed to paint a chart. */
export interface Scene {
  plot: Plot;
  layout: Layout;
  theme: Theme;
}

/** A line of at most this many points shows each of them. */
const FEW_POINTS = 40;
/** So that charts above one another line up. */
const Y_AXIS_WIDTH = 44;

export function datasets({ layout, theme }: Scene): ChartDataset<'line', Point[]>[] {
  return layout.drawn.map(({ series, points }, position) => {
    const pen = penFor(series, theme);
    const isGap = (i: number): boolean => Number.isNaN(points[i]?.y ?? NaN);
    const dotted =
      series.look === 'path'
        ? points.length <= 10 * FEW_POINTS
        : series.look === 'line' && points.length <= FEW_POINTS;
    // A point between two gaps has no line to show it.
    const radii = points.map((_, i) => (dotted || (isGap(i - 1) && isGap(i + 1)) ? 1.5 : 0));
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
    grid: { color: theme.grid, tickLength: 4, drawOnChartArea: !plot.underlay },
    border: { color: theme.grid },
  } as ScaleOptions<'linear'>;
}

export function options(scene: Scene): ChartOptions<'line'> {
  const { plot, layout, theme } = scene;
  const font = { family: theme.font, size: 11 };
  return {
    responsive: false,
    animation: false,
    parsing: false,
    layout: { autoPadding: false, padding: { top: 8, right: 10 } },
    interaction: { mode: 'nearest', intersect: false, axis: plot.underlay ? 'xy' : 'x' },
    scales: { x: scale(plot.x, layout.x, scene), y: scale(plot.y, layout.y, scene) },
    plugins: {
      legend: { display: false },
      tooltip: {
        enabled: !plot.underlay,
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
            return `${plot.x.title}: ${plot.x.whole ? formatCount(x) : formatNumber(x)}`;
          },
          label(item) {
            const { series } = layout.drawn[item.datasetIndex];
            return `${series.label}: ${formatNumber(series.y((item.raw as Point).index), 6)}`;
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

export function underlayPlugin(currentScene: () => Scene): Plugin<'line'> {
  return {
    id: 'underlay',
    beforeDatasetsDraw(chart) {
      const { plot, layout, theme } = currentScene();
      if (!plot.underlay) return;
      const { ctx, chartArea } = chart;
      ctx.save();
      ctx.beginPath();
      ctx.rect(chartArea.left, chartArea.top, chartArea.width, chartArea.height);
      ctx.clip();
      plot.underlay(ctx, (x, y) => toPixel(chart as LineChart, layout, x, y), {
        ink: theme.muted,
        shade: theme.series[0],
      });
      ctx.restore();
    },
  };
}
