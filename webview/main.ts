import 'katex/dist/katex.min.css';
import '../media/theme.css';
import '../media/layout.css';
import '../media/widgets.css';
import type { MethodInfo } from '../src/engine/methods/types.js';
import type { View } from '../src/protocol/panel.js';
import { h } from './dom.js';
import { connect, type News, send } from './host.js';
import { throttled } from './schedule.js';
import { iconButton } from './toolkit.js';
import { AuditPage } from './views/audit/page.js';
import { DraftCard } from './views/draft.js';
import { emptyPage } from './views/empty.js';
import { ExperimentPage } from './views/experiment/page.js';
import { StudyPage } from './views/study/page.js';

let view: View | undefined;
let turn = 0;
let methods: MethodInfo[] = [];

const render = throttled(() => {
  if (!view) return;
  draft.update(view);
  for (const [kind, { element }] of Object.entries(pages)) element.hidden = kind !== view.kind;
  if (view.kind === 'experiment') pages.experiment.update(view, methods);
  if (view.kind === 'study') pages.study.update(view);
  if (view.kind === 'audit') pages.audit.update(view);
});

const draft = new DraftCard();
const pages = {
  empty: { element: emptyPage() },
  experiment: new ExperimentPage(render),
  study: new StudyPage(render),
  audit: new AuditPage(),
};
const back = iconButton('back', 'Back', () => send({ type: 'back' }), {
  test: 'back',
  class: 'back',
  hidden: true,
});
for (const { element } of Object.values(pages)) element.hidden = true;
document.body.append(
  h('main', {}, back, draft.element, ...Object.values(pages).map(({ element }) => element)),
);

function hear(news: News): void {
  if (news.type === 'catalog') methods = news.methods;
  if (news.type === 'draft') draft.receive(news.draft);
  if (news.type === 'focus') pages.experiment.focus(news.tab, news.iteration);
  if (news.type === 'view') {
    if (news.turn !== turn) scrollTo(0, 0);
    [view, back.hidden, turn] = [news.view, !news.canGoBack, news.turn];
  }
  if (news.type === 'progress' && view?.kind === 'experiment') {
    for (const run of [view.run, ...view.comparison])
      if (run.id === news.runId) run.rowCount = news.rowCount;
  }
  render();
}

connect(hear);
