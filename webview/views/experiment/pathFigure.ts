import { variableName } from '../../../src/protocol/outcome.js';
import type { Surface } from '../../../src/protocol/run.js';
import { type Path, pathPlot, windowOf } from '../../../src/report/chart/pathPlot.js';
import { Figure, type FigureOptions } from '../../charts/figure.js';
import { query } from '../../host.js';
import { Latest } from '../../schedule.js';
import { type ExperimentModel, hasEnded } from './model.js';

/** The chart of a run's path. Its contours are asked for once the run has ended. */
export class PathFigure {
  readonly element: HTMLElement;
  private readonly figure: Figure;
  private readonly surface: Latest<Surface>;

  constructor(name: string, refresh: () => void, options: FigureOptions) {
    this.figure = new Figure(name, options);
    this.element = this.figure.element;
    this.surface = new Latest(refresh);
  }

  /** Gives the reason why there are no contours, if there is one. */
  update(
    { view, trace, terms, chosen }: ExperimentModel,
    zoom: number = 1,
    wantsContours: boolean = true,
  ): string | undefined {
    const { run } = view;
    const { setup } = run;
    if (!setup || trace.count === 0) {
      const whenEmpty = 'There is no point yet.';
      this.figure.show([run.id], () => ({ title: 'Path', x: {}, y: {}, series: [], whenEmpty }));
      return undefined;
    }
    const axes = view.controls.pathAxes ?? [0, 1];
    const path: Path = {
      n: setup.n,
      axes,
      names: axes.map((axis) => variableName(setup, axis)),
      height: terms.height.label,
      maximize: setup.maximize,
      count: trace.count,
      x: (row) => trace.at(row, 'pathX'),
      y: (row) => trace.at(row, setup.n > 1 ? 'pathY' : terms.height.column),
      minima: run.result?.minima,
    };
    const window = windowOf(path, zoom);
    const isAsked = wantsContours && hasEnded(run) && trace.count >= run.rowCount;
    if (isAsked)
      this.surface.ask([run.id, window], () => query('surface', { runId: run.id, window }));
    const { answer, refusal }: Partial<Latest<Surface>> = isAsked ? this.surface : {};
    this.element.dataset.contours = String(answer !== undefined);
    this.figure.show([...trace.version, window, !answer, chosen, hasEnded(run)], () =>
      pathPlot(path, window, answer, chosen),
    );
    return refusal;
  }
}
