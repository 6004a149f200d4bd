import { plural } from '../../../src/engine/wording.js';
import type { StudyView } from '../../../src/protocol/panel.js';
import { buildReport, describeSearches, METRIC_LABELS } from '../../../src/report/index.js';
import { describeProgress } from '../../../src/report/progress.js';
import type { Metric } from '../../../src/report/results/types.js';
import type { Headline } from '../../../src/report/types.js';
import { type Child, fillIfChanged, h, hint, type Part, spacer, toolbar } from '../../dom.js';
import { baseName } from '../../format.js';
import { memory, remember, send } from '../../host.js';
import { button, select } from '../../toolkit.js';
import { faultNote, note, staleNote } from '../../widgets/notice.js';
import { progressBar } from '../../widgets/progress.js';
import { Tabs } from '../../widgets/tabs.js';
import { claimsTab, pairsTab, paperTab, tableTab } from './findings.js';
import { measuresTab } from './measures.js';
import type { StudyModel } from './model.js';
import { ProfilesTab } from './profiles.js';

const REPORT_FORMATS = { csv: 'CSV', markdown: 'Markdown', latex: 'LaTeX' } as const;

export class StudyPage implements Part<StudyView> {
  readonly element: HTMLElement;
  private model?: StudyModel;
  private choices = '';
  private readonly heading: HTMLElement = h('header');
  private readonly staleNote: HTMLElement = h('div', { role: 'status' });
  private readonly notes: HTMLElement = h('div', { class: 'stack tight' });
  private readonly searches: HTMLElement = h('div', { class: 'stack tight', test: 'searches' });
  private readonly metric = select('Metric', 'metric', (metric) =>
    this.choose({ metric: metric as Metric }),
  );
  private readonly baseline = select('Baseline', 'baseline', (baseline) =>
    this.choose({ baseline }),
  );
  private readonly body: HTMLElement;
  private readonly tabs = new Tabs<string, StudyModel>(
    {
      paper: {
        label: 'Paper',
        create: paperTab,
        applies: ({ report }) => report.paper !== undefined,
      },
      measures: {
        label: 'Measures',
        create: measuresTab,
        applies: ({ report }) => report.measures !== undefined,
      },
      profiles: { label: 'Profiles', create: () => new ProfilesTab() },
      table: { label: 'Table', create: tableTab },
      pairs: { label: 'Pairs', create: pairsTab, applies: ({ report }) => report.pairs.length > 0 },
      claims: {
        label: 'Claims',
        create: claimsTab,
        applies: ({ report }) => report.claims.length > 0,
        count: ({ report }) =>
          String(report.claims.filter(({ violations }) => violations > 0).length || '') ||
          undefined,
      },
    },
    memory.studyTab,
    (studyTab) => remember({ studyTab }),
  );

  constructor(private readonly refresh: () => void) {
    const exporters = (Object.keys(REPORT_FORMATS) as (keyof typeof REPORT_FORMATS)[]).map(
      (format) =>
        button(
          REPORT_FORMATS[format],
          () =>
            this.model &&
            send({
              type: 'exportReport',
              format,
              metric: this.model.report.metric,
              baseline: this.model.report.baseline,
            }),
          { test: `export-${format}` },
        ),
    );
    this.body = h(
      'div',
      { class: 'stack' },
      h('div', { class: 'fields' }, this.metric.element, this.baseline.element),
      this.tabs.element,
      this.searches,
      toolbar('Export the report as', ...exporters),
    );
    this.element = h(
      'div',
      { class: 'stack', test: 'study' },
      this.heading,
      this.staleNote,
      this.notes,
      this.body,
    );
  }

  update(view: StudyView): void {
    const { results, progress, fault, resumable, folder } = view;
    const options = { metric: memory.metric, baseline: memory.baseline };
    if (this.model?.view !== view || this.choices !== JSON.stringify(options)) {
      this.model = {
        view,
        report: buildReport(results, options),
        version: (this.model?.version ?? 0) + 1,
      };
      this.choices = JSON.stringify(options);
    }
    const { report } = this.model;
    const summary = `${plural(report.methods.length, 'method')} · ${plural(report.problems, 'problem')}${folder ? ` · saved in ${baseName(folder)}` : ''}`;
    this.element.dataset.status = progress
      ? 'running'
      : fault
        ? 'fault'
        : resumable
          ? 'stopped'
          : 'done';
    const title = this.heading.querySelector('.hint');
    if (title) title.textContent = summary;
    fillIfChanged(this.heading, [results.title, !progress, resumable, view.hasPictures], () => [
      h(
        'div',
        { class: 'title' },
        h('h1', { test: 'study-title' }, results.title),
        h('span', { class: 'hint' }, summary),
      ),
      spacer(),
      view.hasPictures &&
        button('Pictures', () => send({ type: 'openPictures' }), { test: 'pictures' }),
      progress
        ? button('Cancel', () => send({ type: 'cancel' }), { test: 'cancel-study' })
        : button('Add results…', () => send({ type: 'addResults' }), {
            test: 'add-results',
            title: "Merge another solver's CSV file",
          }),
      resumable &&
        button('Resume', () => send({ type: 'run' }), { appearance: 'primary', test: 'resume' }),
    ]);
    fillIfChanged(this.notes, [progress, fault, resumable, report.notes, report.headline], () =>
      progress
        ? [
            progressBar(
              progress.done / (progress.total || 1),
              progress.total > 0 ? describeProgress(progress) : 'Loading the methods and problems…',
            ),
          ]
        : [
            fault && faultNote(fault),
            ...(results.rows.length > 0 && !resumable && !fault ? headlineOf(report.headline) : []),
            ...(results.rows.length > 0 ? report.notes : results.notes).map((text) =>
              note('info', {}, text),
            ),
          ],
    );
    fillIfChanged(this.searches, report.searches, () =>
      describeSearches(report.searches).map((line) => hint(line)),
    );
    fillIfChanged(this.staleNote, view.stale, () => [
      view.stale && staleNote(view.stale, 'study-stale', () => send({ type: 'run' })),
    ]);
    this.notes.classList.toggle('dimmed', view.stale !== undefined && !progress && !fault);
    this.body.classList.toggle('dimmed', view.stale !== undefined);
    this.body.hidden = results.rows.length === 0;
    this.metric.show(
      report.metrics.map((value) => ({ value, label: METRIC_LABELS[value].name })),
      report.metric,
    );
    this.baseline.show(
      report.methods.map((value) => ({ value, label: value })),
      report.baseline,
    );
    this.openOnVerdict(this.model);
    if (!this.body.hidden) this.tabs.update(this.model);
  }

  /** Each paper, and each new run of it, opens on its verdict. After that the reader's tab stays. */
  private openOnVerdict({ report, view }: StudyModel): void {
    const paper = report.paper && view.results.title;
    const isNew = paper !== memory.paper || (view.progress && view.results.rows.length === 0);
    if (paper !== memory.paper) remember({ paper });
    if (paper !== undefined && isNew) this.tabs.select('paper');
  }

  private choose(choice: { metric?: Metric; baseline?: string }): void {
    remember(choice);
    this.refresh();
  }
}

function headlineOf({ text, lead = '', sinceEdit }: Headline): Child[] {
  return [
    h('p', { test: 'headline' }, h('b', {}, lead), text.slice(lead.length)),
    sinceEdit && h('p', { test: 'since-edit' }, sinceEdit),
  ];
}
