import { firstIndex } from '../../../src/protocol/outcome.js';
import { h, hint, type Part, spacer, toolbar } from '../../dom.js';
import { iconButton, type TextElement, textField } from '../../toolkit.js';
import type { ExperimentModel } from './model.js';
import { PathFigure } from './pathFigure.js';

/** A start point of more values than this is not written into the Start field. */
const LONGEST_START = 2000;

/** The path over contours of f, over its curve for one variable, or over a slice for many. */
export class PathTab implements Part<ExperimentModel> {
  readonly element: HTMLElement;
  private model?: ExperimentModel;
  private zoom = 1;
  private subject?: string;
  private readonly figure: PathFigure;
  private readonly caption: HTMLElement = hint();
  private readonly axes: TextElement[] = ['Across', 'Up'].map((label) =>
    textField(label, {
      test: `axis-${label.toLowerCase()}`,
      class: 'field short',
      onchange: () => this.changeAxes(),
    }),
  );

  constructor(refresh: () => void) {
    this.figure = new PathFigure('path', refresh, {
      size: 'large',
      onPick: (x, y) => this.startAt([x, y]),
    });
    const zoomBy = (factor: number) => (): void => {
      this.zoom *= factor;
      refresh();
    };
    this.element = h(
      'div',
      { class: 'stack tight' },
      this.figure.element,
      toolbar(
        this.caption,
        spacer(),
        ...this.axes,
        iconButton('zoomOut', 'Zoom out', zoomBy(2)),
        iconButton('zoomIn', 'Zoom in, towards the end', zoomBy(0.5)),
      ),
    );
  }

  update(model: ExperimentModel): void {
    this.model = model;
    const { view } = model;
    const { setup } = view.run;
    if (!setup) return void this.figure.update(model);
    const { n } = setup;
    const axes = this.axesInUse;
    if (this.subject !== `${view.title} ${axes}`) {
      [this.subject, this.zoom] = [`${view.title} ${axes}`, 1];
      this.axes.forEach((field, i) => (field.value = String(axes[i] + firstIndex(setup))));
    }
    for (const field of this.axes) field.hidden = n <= 2;
    this.caption.textContent = `${n > 2 ? `A slice: the other ${n - 2} variables keep their final values, and the path is projected onto it. ` : ''}Click to start from another point.`;

    const refusal = this.figure.update(model, this.zoom);
    if (refusal) this.caption.textContent = `No contours: ${refusal}`;
  }

  private get axesInUse(): [number, number] {
    return this.model?.view.controls.pathAxes ?? [0, 1];
  }

  private startAt(point: [number, number]): void {
    const { n = 0, start = [] } = this.model?.view.run.setup ?? {};
    if (n === 0) return;
    const axes = this.axesInUse;
    // For a large n the new values go into the pattern that repeats.
    const length =
      n <= LONGEST_START
        ? n
        : Math.min(n, Math.ceil((Math.max(...axes) + 1) / start.length) * start.length);
    const values = Array.from({ length }, (_, i) =>
      axes.includes(i) ? Number(point[axes.indexOf(i)].toPrecision(4)) : start[i % start.length],
    );
    this.model?.run({ start: values.join(', '), n: n > 2 ? n : undefined });
  }

  private changeAxes(): void {
    const setup = this.model?.view.run.setup;
    if (!setup) return;
    const [across, up] = this.axes.map(({ value }) => Number(value) - firstIndex(setup));
    const isValid =
      across !== up &&
      [across, up].every((axis) => Number.isInteger(axis) && axis >= 0 && axis < setup.n);
    if (!isValid)
      this.caption.textContent = `Choose two different indices, from ${firstIndex(setup)} to ${setup.n - 1 + firstIndex(setup)}.`;
    else if (`${[across, up]}` !== `${this.axesInUse}`) this.model?.run({ pathAxes: [across, up] });
  }
}
