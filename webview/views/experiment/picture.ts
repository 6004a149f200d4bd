import type { GreyImage, Picture } from '../../../src/objective/picture.js';
import { FEW_VARIABLES } from '../../../src/objective/pictureAt.js';
import type { RunView } from '../../../src/protocol/panel.js';
import { picturePlot } from '../../../src/report/chart/picturePlot.js';
import { Figure } from '../../charts/figure.js';
import { imageCanvas, savePicture } from '../../charts/picture.js';
import { fill, h, hint, type Part, toolbar } from '../../dom.js';
import { formatCount } from '../../format.js';
import { query } from '../../host.js';
import { iconButton } from '../../toolkit.js';
import { type ExperimentModel, hasEnded } from './model.js';
import { PathFigure } from './pathFigure.js';

/** The rest between two pictures of a run under way. A shorter run gets its last picture only. */
const LIVE_REST_MS = 500;

/** `@plot`, a fit's residuals, the values or the path: during the run, at its end, or at the picked iteration. */
export class PictureView implements Part<ExperimentModel> {
  readonly element: HTMLElement;
  private model?: ExperimentModel;
  private picture?: Picture;
  private readonly figure: Figure = new Figure('picture', { size: 'fitted' });
  private readonly path: PathFigure;
  private readonly images: HTMLElement = h('div', { class: 'images', test: 'picture-images' });
  private readonly note: HTMLElement = h('p', {
    class: 'hint',
    role: 'status',
    test: 'picture-note',
  });
  private readonly position: HTMLElement = hint();
  private readonly slider: HTMLInputElement = h('input', {
    type: 'range',
    min: 0,
    'aria-label': 'Iteration of the picture',
    test: 'picture-slider',
    oninput: () => this.model?.choose(this.slider.valueAsNumber, 'stay'),
  });
  private readonly saveImages: HTMLElement = iconButton(
    'picture',
    'Save the images as a picture',
    () => void savePicture('images', { images: this.picture?.images }),
    { test: 'save-images' },
  );
  private readonly controls: HTMLElement = toolbar(this.slider, this.position, this.saveImages);
  private runId?: number;
  /** The last question, and those that have no answer yet. */
  private asked?: string;
  private readonly waiting = new Set<string>();
  private liveFrom = 0;
  private drawings = 0;

  constructor(private readonly refresh: () => void) {
    this.path = new PathFigure('overview', refresh, { size: 'fitted' });
    this.element = h(
      'div',
      { class: 'picture', test: 'picture', hidden: true },
      h('div', { class: 'frame' }, this.figure.element, this.path.element, this.images, this.note),
      this.controls,
    );
  }

  update(model: ExperimentModel): void {
    this.model = model;
    const { view, trace, chosen } = model;
    const { run } = view;
    const { setup } = run;
    if (run.id !== this.runId) {
      [this.runId, this.asked] = [run.id, undefined];
      this.liveFrom = performance.now() + LIVE_REST_MS;
      // The last run's picture stays, dimmed, until this one's comes: the page does not jump.
      this.element.classList.add('dimmed');
      if (model.isNewFunction || !this.picture) this.show(undefined);
      if (model.isNewFunction) this.element.hidden = this.path.element.hidden = true;
    }
    if (!setup && !hasEnded(run) && !view.awaitsStart) return;
    const isPath = setup !== undefined && !setup.picture && setup.n <= FEW_VARIABLES;
    this.element.hidden =
      !(isPath || setup?.picture) ||
      run.fault !== undefined ||
      (setup?.picture === 'values' && !mayCallAgain(run));
    this.element.classList.toggle('outdated', view.stale !== undefined);
    if (this.element.hidden) return;

    const last = trace.count - 1;
    const isLive = !hasEnded(run);
    const iteration = chosen === last ? undefined : chosen;
    this.slider.disabled = isLive || last < 1;
    this.slider.max = String(Math.max(0, last));
    this.slider.value = String(chosen ?? last);
    this.position.textContent = isLive
      ? 'running'
      : iteration === undefined
        ? 'final point'
        : `iteration ${formatCount(iteration)}`;
    this.slider.ariaValueText = this.position.textContent;
    this.path.element.hidden = !isPath;
    if (isPath) {
      this.show(undefined);
      this.element.classList.remove('dimmed');
      this.path.update({ ...model, chosen: iteration }, 1, mayCallAgain(run));
    } else if (!isLive) this.ask(run.id, iteration, false);
    else if (last >= 0 && performance.now() >= this.liveFrom) this.ask(run.id, last, true);
    // The slider has moved on, and its picture has not come yet.
    this.element.ariaBusy = String(this.waiting.has(`${run.id} false`));
  }

  /** One question at a time, but the last picture does not wait for a live one. */
  private ask(runId: number, iteration: number | undefined, isLive: boolean): void {
    const lane = `${runId} ${isLive}`;
    const key = `${lane} ${iteration}`;
    if (key === this.asked || this.waiting.has(lane)) return;
    this.asked = key;
    this.waiting.add(lane);
    const settle = (restMs: number, picture?: Picture, note?: string): void => {
      if (key !== this.asked) return;
      this.liveFrom = performance.now() + restMs;
      this.element.classList.remove('dimmed');
      this.show(picture, note);
    };
    void query('picture', { runId, iteration })
      .then(
        (picture) => settle(LIVE_REST_MS, picture),
        (error: Error) => settle(Infinity, undefined, `No picture: ${error.message}`),
      )
      .finally(() => {
        this.waiting.delete(lane);
        this.refresh();
      });
  }

  private show(picture: Picture | undefined, note: string = ''): void {
    this.picture = picture;
    const plot = picture && picturePlot(picture);
    const images = picture?.images ?? [];
    this.note.hidden = note === '';
    this.note.textContent = note;
    this.images.hidden = this.saveImages.hidden = images.length === 0;
    fill(this.images, ...images.map(imageFigure));
    this.figure.element.hidden = !plot;
    if (plot) this.figure.show([this.runId, ++this.drawings], () => plot);
  }
}

/** A function that crashed or hung is not run again for a picture that nobody asked for. */
function mayCallAgain({ result }: RunView): boolean {
  return result === undefined || !['error', 'timeout', 'cancelled'].includes(result.status);
}

function imageFigure(image: GreyImage): HTMLElement {
  const canvas = imageCanvas(image);
  canvas.classList.toggle('coarse', image.width <= 200);
  return h('figure', {}, h('figcaption', { class: 'hint' }, image.label), canvas);
}
