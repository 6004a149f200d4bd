import { Chart } from 'chart.js';
import { fill, h, setAttributes, spacer } from '../dom.js';
import { formatNumber } from '../format.js';
import { iconButton } from '../toolkit.js';
import { datasets, type LineChart, options, type Scene, toPixel, contourPlugin } from './draw.js';
import { layOut, legendEntries } from '../../src/report/chart/layout.js';
import { swatch } from './legend.js';
import { savePicture } from './picture.js';
import type { Plot, Range } from '../../src/report/chart/plot.js';
import { onThemeChange, readTheme } from './theme.js';

export interface FigureOptions {
  /** A `fitted` figure fills the height of its parent, and has its legend beside its title. */
  size?: 'medium' | 'large' | 'fitted';
  /** A click, in the data's own coordinates. */
  onPick?(x: number, y: number): void;
  /** A drag along x shows just that range. So do the keys of `ZOOM_KEYS`. */
  zoomable?: boolean;
}

/** A press that moves less than this many pixels is a click. */
const DRAG_DISTANCE = 6;

/** What each key shows, as places on the present axis. */
const ZOOM_KEYS: Readonly<Record<string, Range>> = {
  '+': [0.25, 0.75],
  '=': [0.25, 0.75],
  '-': [-0.5, 1.5],
  ArrowLeft: [-0.25, 0.75],
  ArrowRight: [0.25, 1.25],
};

/** A chart with its title, its legend and a button that saves it. It follows size and theme. */
export class Figure {
  readonly element: HTMLElement;
  private readonly title = h('span', { class: 'figure-title' });
  private readonly canvas: HTMLCanvasElement;
  private readonly stage: HTMLElement;
  private readonly cursor = h('div', { class: 'cursor', hidden: true });
  private readonly band = h('div', { class: 'band', hidden: true });
  private readonly emptyText = h('p', { class: 'hint empty-plot' });
  private readonly legend = h('div', { class: 'legend' });
  private readonly unzoom = iconButton('fit', 'Show the whole range', () => this.zoomTo());
  private chart?: LineChart;
  private scene?: Scene;
  private plot?: Plot;
  private version?: string;
  private zoom?: Range;
  /** The range of x before any zoom. */
  private whole: Range = [0, 1];
  private cursorAt?: number;

  constructor(
    private readonly name: string,
    private readonly settings: FigureOptions = {},
  ) {
    this.canvas = h('canvas', { role: 'img', test: `chart-${name}` });
    this.stage = h(
      'div',
      { class: `stage ${settings.size ?? ''} ${settings.onPick ? 'pickable' : ''}` },
      this.canvas,
      this.cursor,
      this.band,
      this.emptyText,
    );
    const save = iconButton('picture', 'Save as a picture', () => this.save(), {
      test: `save-chart-${name}`,
      class: 'on-hover',
    });
    this.unzoom.hidden = true;
    const isFitted = settings.size === 'fitted';
    const caption = h(
      'figcaption',
      {},
      this.title,
      isFitted && this.legend,
      spacer(),
      this.unzoom,
      save,
    );
    this.element = h('figure', {}, caption, this.stage, !isFitted && this.legend);
    this.canvas.addEventListener('pointerdown', (event) => this.press(event));
    if (settings.zoomable) {
      const onkeydown = (event: KeyboardEvent): void => this.pressKey(event);
      setAttributes(this.canvas, {
        tabindex: 0,
        'aria-keyshortcuts': 'Plus - ArrowLeft ArrowRight',
        onkeydown,
      });
    }
    new ResizeObserver(() => this.isWrongSize() && this.paint()).observe(this.stage);
    onThemeChange(() => this.paint());
  }

  /** `version` lists what the plot depends on. A new first entry is a new subject: it ends a zoom. */
  show(version: unknown[], describe: () => Plot): void {
    const text = JSON.stringify(version);
    if (text === this.version) return;
    if (this.zoom && JSON.parse(this.version!)[0] !== version[0]) this.zoom = undefined;
    this.version = text;
    this.plot = describe();
    this.paint();
  }

  /** Marks one x with a line, without painting the chart again. */
  setCursor(x: number | undefined): void {
    this.cursorAt = x;
    const place = x === undefined ? NaN : (this.scene?.layout.x.place(x) ?? NaN);
    this.cursor.hidden = !(place >= 0 && place <= 1);
    if (this.cursor.hidden) return;
    const [left] = toPixel(this.chart!, this.scene!.layout, x!, 0);
    this.cover(this.cursor, left, left);
  }

  save(): void {
    if (this.scene) void savePicture(this.name, { plot: this.scene.plot });
  }

  private isWrongSize(): boolean {
    const { clientWidth, clientHeight } = this.stage;
    return clientWidth !== this.chart?.width || clientHeight !== this.chart.height;
  }

  private zoomTo(range?: Range): void {
    this.zoom = range;
    this.paint();
  }

  /** Shows what lies between two places of the present axis, as far as there is anything. */
  private zoomBetween(from: number, to: number): void {
    const { layout, plot } = this.scene!;
    const { x } = layout;
    if (!this.zoom) this.whole = [x.valueAt(0), x.valueAt(1)];
    const [first, last] = this.whole.map(x.place);
    if (to - from >= last - first - 1e-9) return this.zoomTo();
    const shift = Math.max(first - from, 0) + Math.min(last - to, 0);
    const [low, high] = [x.valueAt(from + shift), x.valueAt(to + shift)];
    if (plot.x.whole)
      this.zoomTo([Math.round(low), Math.max(Math.round(high), Math.round(low) + 1)]);
    else if (high > low) this.zoomTo([low, high]);
  }

  private pressKey(event: KeyboardEvent): void {
    const places = ZOOM_KEYS[event.key];
    if (!places || !this.scene || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.zoomBetween(...places);
  }

  private paint(): void {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (!this.plot) return;
    if (width === 0) {
      // Out of sight. The next change of size paints it.
      this.chart?.destroy();
      this.chart = this.scene = undefined;
      return;
    }
    const start = performance.now();
    const plot = this.zoom ? { ...this.plot, x: { ...this.plot.x, range: this.zoom } } : this.plot;
    const scene = { plot, layout: layOut(plot, width, height), theme: readTheme() };
    this.scene = scene;
    this.paintCanvas(scene, width, height);
    if (plot.sameScale) {
      // Only now is it known how much room the labels leave.
      scene.layout = layOut(plot, this.chart!.chartArea.width, this.chart!.chartArea.height);
      this.paintCanvas(scene, width, height);
    }

    const points = scene.layout.drawn.flatMap((drawn) => drawn.points);
    setAttributes(this.canvas, {
      'aria-label': `${plot.title || (plot.y.title ?? 'Picture')}, against ${plot.x.title ?? 'x'} from ${formatNumber(scene.layout.x.valueAt(0))} to ${formatNumber(scene.layout.x.valueAt(1))}`,
      'data-points': points.filter(({ y }) => !Number.isNaN(y)).length,
    });
    this.title.textContent = plot.title;
    this.emptyText.textContent = points.length === 0 ? (plot.whenEmpty ?? '') : '';
    this.unzoom.hidden = !this.zoom;
    fill(
      this.legend,
      ...legendEntries(plot, scene.layout).map((series) =>
        h('span', {}, swatch(series, scene.theme), series.label),
      ),
    );
    this.setCursor(this.cursorAt);
    // For the benchmark, and the browser's profiler.
    performance.clearMeasures(`drawing ${this.name}`);
    performance.measure(`drawing ${this.name}`, { start });
  }

  private paintCanvas(scene: Scene, width: number, height: number): void {
    const data = { datasets: datasets(scene) };
    if (this.chart && !this.isWrongSize()) {
      this.chart.data = data;
      this.chart.options = options(scene);
      this.chart.update();
      return;
    }
    this.chart?.destroy();
    setAttributes(this.canvas, { width, height });
    const plugins = [contourPlugin(() => this.scene!)];
    this.chart = new Chart(this.canvas, { type: 'line', data, options: options(scene), plugins });
  }

  private cover(overlay: HTMLElement, from: number, to: number): void {
    const { top, height } = this.chart!.chartArea;
    Object.assign(overlay.style, {
      top: `${top}px`,
      height: `${height}px`,
      left: `${Math.min(from, to)}px`,
      width: `${Math.abs(to - from)}px`,
    });
  }

  private press(down: PointerEvent): void {
    if (!this.chart || down.button !== 0) return;
    const { left, bottom, width, height } = this.chart.chartArea;
    const across = (event: PointerEvent): number =>
      Math.max(0, Math.min((event.offsetX - left) / width, 1));
    const up = (bottom - down.offsetY) / height;
    if (up < 0 || up > 1 || down.offsetX < left - DRAG_DISTANCE) return;
    const isDrag = (event: PointerEvent): boolean =>
      Math.abs(event.offsetX - down.offsetX) >= DRAG_DISTANCE;

    this.canvas.setPointerCapture(down.pointerId);
    this.canvas.onpointermove = (event) => {
      this.band.hidden = !(this.settings.zoomable && isDrag(event));
      this.cover(this.band, left + across(down) * width, left + across(event) * width);
    };
    this.canvas.onlostpointercapture = () => {
      this.canvas.onpointermove = this.canvas.onpointerup = null;
      this.band.hidden = true;
    };
    this.canvas.onpointerup = (event) => {
      const { x, y } = this.scene!.layout;
      const [a, b] = [across(down), across(event)];
      if (!isDrag(event)) this.settings.onPick?.(x.valueAt(a), y.valueAt(up));
      else if (this.settings.zoomable) this.zoomBetween(Math.min(a, b), Math.max(a, b));
    };
  }
}
