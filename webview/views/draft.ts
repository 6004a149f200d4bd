import type { Draft, View } from '../../src/protocol/panel.js';
import { type Child, fill, h, hint } from '../dom.js';
import { texBlock } from '../widgets/tex.js';
import { methodFormula } from './experiment/methodCard.js';

/** The formula in the editor. It shows in an empty panel, and above a result from an edit until the next run. */
export class DraftCard {
  private readonly title: HTMLElement = h('h2');
  private readonly formulas: HTMLElement = h('div', { class: 'stack tight' });
  private readonly fault: HTMLElement = h('div', { test: 'draft-fault' });
  readonly element: HTMLElement = h(
    'section',
    { class: 'stack tight draft', test: 'draft', hidden: true },
    this.title,
    this.formulas,
    this.fault,
  );
  private path?: string;
  private isEdited = false;
  private work?: string;

  receive(draft?: Draft): void {
    if (draft?.path !== this.path) fill(this.formulas);
    this.path = draft?.path;
    this.isEdited = draft?.edited ?? false;
    if (!draft) return;
    const { title, typeset } = draft;
    this.title.textContent = `${title}, as typed`;
    // Half-typed text leaves the last formula in place, dimmed, so that the page does not jump.
    this.formulas.classList.toggle('dimmed', typeset.kind === 'fault');
    fill(this.fault);
    switch (typeset.kind) {
      case 'fault': {
        const { message, location } = typeset.fault;
        return fill(this.fault, hint(location && `Line ${location.line}: `, message));
      }
      case 'method':
        return fill(
          this.formulas,
          h('div', { class: 'method-formula' }, ...methodFormula(typeset.method, 'draft-')),
        );
      case 'functions':
        return fill(this.formulas, ...functions(typeset.tex));
    }
  }

  update(view: View): void {
    const work = workIn(view);
    if (work !== undefined && work !== this.work) this.isEdited = false;
    this.work = work;
    const wasHidden = this.element.hidden;
    this.element.hidden = this.path === undefined || !(this.isEdited || view.kind === 'empty');
    if (wasHidden && !this.element.hidden) scrollTo(0, 0);
  }
}

function functions(tex: string[]): Child[] {
  return tex.length > 0
    ? tex.map((formula) => texBlock(formula, { test: 'draft-formula' }))
    : [hint('Define a function, as in f(x, y) = x^2 + y^2, or a method, as in beta = max(0, hs).')];
}

/** Takes a new value when work begins. */
function workIn(view: View): string | undefined {
  switch (view.kind) {
    case 'empty':
      return undefined;
    case 'experiment':
      return `run ${view.run.id}`;
    case 'study':
    case 'audit':
      return view.progress && view.kind;
  }
}
