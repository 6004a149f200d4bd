import { ANSWER_TITLES, explanationOf, onBuiltInProblem } from '../../../src/audit/presentation.js';
import type { AuditResult } from '../../../src/audit/types.js';
import { plural } from '../../../src/engine/wording.js';
import type { AuditView } from '../../../src/protocol/panel.js';
import { Figure } from '../../charts/figure.js';
import { type Child, fillIfChanged, h, hint, type Part, spacer, toolbar } from '../../dom.js';
import { send } from '../../host.js';
import { button } from '../../toolkit.js';
import { faultNote, note, noticeText, staleNote, type Tone } from '../../widgets/notice.js';
import { progressBar } from '../../widgets/progress.js';
import { builtInSection, constructedSection } from './counterexamples.js';
import { pathPlot, ratioPlot } from './plots.js';

const TONES: Readonly<Record<AuditResult['answer'], Tone>> = {
  refuted: 'error',
  holds: 'pass',
  undecided: 'question',
  unclaimed: 'info',
};

export class AuditPage implements Part<AuditView> {
  private readonly heading: HTMLElement = h('div');
  private readonly body: HTMLElement = h('div', { class: 'stack' });
  private readonly ratios: Figure = new Figure('worst-ratio', { size: 'medium' });
  private readonly path: Figure = new Figure('constructed-path');
  readonly element: HTMLElement = h(
    'div',
    { class: 'stack', test: 'audit' },
    this.heading,
    this.body,
  );

  update({ title, progress, result, fault, stale }: AuditView): void {
    fillIfChanged(this.heading, [title, !progress], () => [
      h(
        'header',
        {},
        h('h1', {}, `Audit of ${title}`),
        spacer(),
        progress
          ? button('Cancel', () => send({ type: 'cancel' }))
          : button('Search again', () => send({ type: 'run' }), { test: 'search-again' }),
      ),
    ]);
    fillIfChanged(this.body, [progress, result, fault, stale], () => {
      if (progress)
        return [
          progressBar(progress.fraction, progress.runs > 0 ? plural(progress.runs, 'run') : ''),
          hint('Searching for the iteration with the least descent.'),
        ];
      if (!result)
        return [
          fault && faultNote(fault),
          fault?.code === 'missing-claim' &&
            toolbar(
              button('Audit plain descent', () => send({ type: 'supply' }), {
                test: 'advice',
                appearance: 'primary',
              }),
            ),
        ];
      return [
        stale && staleNote(stale, 'audit-stale', () => send({ type: 'run' })),
        h('div', { class: `stack ${stale ? 'dimmed' : ''}` }, ...this.findings(result)),
      ];
    });
    const { curve, constructed } = result ?? {};
    if (curve) this.ratios.show([curve], () => ratioPlot(curve));
    if (constructed) this.path.show([constructed.path], () => pathPlot(constructed));
  }

  private findings(result: AuditResult): Child[] {
    const { answer, claim, curve, constructed, warnings = [] } = result;
    const found = onBuiltInProblem(result);
    return [
      note(
        TONES[answer],
        {},
        h('h2', { test: 'audit-answer' }, ANSWER_TITLES[answer]),
        answer !== 'unclaimed' && hint(`The claim: ${claim}.`),
      ),
      h('p', { class: 'under-note', test: 'audit-message' }, explanationOf(result)),
      ...warnings.map((warning) => note('warning', {}, ...noticeText(warning))),
      curve.length > 0 && this.ratios.element,
      ...(constructed ? constructedSection(constructed, this.path.element) : []),
      ...(found ? builtInSection(found, !constructed) : []),
      toolbar(
        button('Export as LaTeX', () => send({ type: 'exportAudit' }), { test: 'export-audit' }),
      ),
    ];
  }
}
