import type { Profile } from '../../../src/report/index.js';
import { Figure } from '../../charts/figure.js';
import { type Plot, seriesOf } from '../../../src/report/chart/plot.js';
import { h, type Part, toolbar } from '../../dom.js';
import { send } from '../../host.js';
import { button } from '../../toolkit.js';
import type { StudyModel } from './model.js';

export class ProfilesTab implements Part<StudyModel> {
  private model?: StudyModel;
  private readonly performance: Figure = new Figure('performance-profile', {
    size: 'medium',
    zoomable: true,
  });
  private readonly data: Figure = new Figure('data-profile', { size: 'medium', zoomable: true });
  readonly element: HTMLElement = h(
    'div',
    { class: 'charts wide' },
    this.withExports(this.performance, 'performance'),
    this.withExports(this.data, 'data'),
  );

  update(model: StudyModel): void {
    this.model = model;
    const { report, version } = model;
    const key = [`${report.title} ${report.metric}`, version];
    this.performance.show(key, () =>
      plotOf('Performance profile (Dolan–Moré)', report.performanceProfile, 'log2'),
    );
    this.data.show(key, () => plotOf('Data profile', report.dataProfile, 'log'));
  }

  private withExports(figure: Figure, profile: 'performance' | 'data'): HTMLElement {
    const exporter = (label: string, format: 'svg' | 'pgfplots'): HTMLElement =>
      button(
        label,
        () =>
          this.model &&
          send({ type: 'exportReport', format, profile, metric: this.model.report.metric }),
        { test: `export-${profile}-${format}` },
      );
    return h(
      'div',
      { class: 'stack tight' },
      figure.element,
      toolbar(
        'Save as',
        exporter('SVG', 'svg'),
        button('PNG', () => figure.save(), { test: `export-${profile}-png` }),
        exporter('pgfplots', 'pgfplots'),
      ),
    );
  }
}

function plotOf(
  title: string,
  { curves, range, xLabel, yLabel }: Profile,
  scale: 'log' | 'log2',
): Plot {
  const series = curves.map(({ method, steps, series: slot }) =>
    seriesOf(method, 'steps', [...steps, [range[1], steps[steps.length - 1][1]]], slot),
  );
  return { title, x: { title: xLabel, scale, range }, y: { title: yLabel, range: [0, 1] }, series };
}
