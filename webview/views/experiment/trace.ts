import { RESTART_REASONS, type TraceColumn } from '../../../src/engine/trace.js';
import { Figure } from '../../charts/figure.js';
import type { Plot, Series } from '../../../src/report/chart/plot.js';
import { fillIfChanged, h, type Part } from '../../dom.js';
import { formatNumber } from '../../format.js';
import { marksOn } from '../../trace.js';
import { type Column, VirtualTable } from '../../widgets/virtualTable.js';
import { IterationDetail } from './iteration.js';
import { type ExperimentModel, ITERATIONS, normLabel } from './model.js';
import { beginsStage, stageList, stageMarks, stageName } from './stages.js';

export class TraceTab implements Part<ExperimentModel> {
  readonly element: HTMLElement;
  private model?: ExperimentModel;
  private readonly figures: Figure[] = ['f', 'norm', 'step', 'beta'].map(
    (name) => new Figure(name, { zoomable: true, onPick: (x) => this.model?.choose(x) }),
  );
  private readonly stages: HTMLElement = h('ol', { class: 'stages', 'aria-label': 'Stages' });
  private readonly detail: IterationDetail;
  private readonly table: VirtualTable = new VirtualTable({
    label: 'Iterations',
    test: 'iteration-table',
    visibleRows: 10,
    describeRow: (row) => ({
      class: this.model?.trace.at(row, 'violations') ? 'violated' : undefined,
      'data-begins-stage': this.model && beginsStage(this.model.trace, row),
    }),
    onSelect: (row) => this.model?.choose(row),
  });

  constructor(refresh: () => void) {
    this.detail = new IterationDetail(refresh);
    this.element = h(
      'div',
      { class: 'stack' },
      h('div', { class: 'charts' }, ...this.figures.map(({ element }) => element)),
      this.stages,
      this.table.element,
      this.detail.element,
    );
  }

  update(model: ExperimentModel): void {
    this.model = model;
    const { trace, chosen, terms, view } = model;
    const [value, norm, step, beta] = this.figures;
    const version = [...trace.version, !view.run.setup];
    const restarts = (line: Series): Series =>
      marksOn(
        line,
        trace.rowsWhere((row) => trace.at(row, 'restart') > 0),
        'restart',
        'restart',
      );
    const plot = (
      line: Series,
      scale: Plot['y']['scale'],
      more: Series[],
      whenEmpty?: string,
    ): Plot => ({
      title: line.label,
      x: { ...ITERATIONS, range: [0, Math.max(1, trace.count - 1)] },
      y: { scale },
      series: [line, ...more, stageMarks(trace, line)],
      whenEmpty,
    });

    value.element.hidden = !terms.hasValue;
    value.show(version, () => {
      const best = trace.bestHeight(terms.sign);
      return plot(
        trace.line(terms.gap, (row) => terms.sign * trace.at(row, 'f') - best),
        'log',
        [],
      );
    });
    norm.show(version, () => {
      const line = trace.line(normLabel(model), 'gradientNorm');
      const { setup } = view.run;
      const tolerance = (!setup?.stopsOnVerdict && setup?.settings.tolerance) || NaN;
      return plot(line, 'log', [
        trace.line('tolerance', () => tolerance, { look: 'bound' }),
        marksOn(
          line,
          trace.rowsWhere((row) => trace.at(row, 'violations')),
          'violation',
          'violation',
        ),
      ]);
    });
    step.show(version, () => plot(trace.line('step α', 'alpha'), 'log', [], 'No step was taken.'));
    beta.show(version, () => {
      const line = trace.line('β', (row) =>
        Number.isNaN(trace.at(row, 'beta')) && trace.at(row, 'restart') > 0
          ? 0
          : trace.at(row, 'beta'),
      );
      return plot(line, 'wide', [restarts(line)], 'No β was formed.');
    });
    for (const figure of this.figures) figure.setCursor(chosen);
    fillIfChanged(this.stages, [trace.runId, !view.run.result], () => stageList(model));
    this.table.show(columnsOf(model), trace.count, chosen);
    this.detail.update(model);
    if (model.revealsChosen) this.detail.element.scrollIntoView({ block: 'nearest' });
  }
}

function columnsOf(model: ExperimentModel): Column[] {
  const { trace, terms } = model;
  const numbers = (label: string, column: TraceColumn, digits: number, title?: string): Column => ({
    label,
    title,
    width: digits + 5,
    cell: (row) => formatNumber(trace.at(row, column), digits),
  });
  return [
    { label: 'k', width: Math.max(3, String(trace.count).length), cell: String },
    ...(terms.hasValue ? [numbers('f', 'f', 7)] : []),
    numbers(normLabel(model), 'gradientNorm', 3),
    numbers('α', 'alpha', 3, 'The step that led here'),
    numbers('β', 'beta', 3),
    { label: 'Events', width: 14, isText: true, cell: (row) => eventsAt(model, row) },
  ];
}

function eventsAt(model: ExperimentModel, row: number): string {
  const { trace } = model;
  const restart = trace.at(row, 'restart');
  return [
    ...(beginsStage(trace, row) ? [`◆ ${stageName(model, row)}`] : []),
    ...trace.violationsAt(row).map((id) => `✕ ${id}`),
    ...(restart > 0 ? [`↻ ${RESTART_REASONS[restart]}`] : []),
  ].join('  ');
}
