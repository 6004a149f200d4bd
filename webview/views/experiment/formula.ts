import { type Child, fillIfChanged, h, hint, type Part, spacer, toolbar } from '../../dom.js';
import { send } from '../../host.js';
import { button } from '../../toolkit.js';
import { texBlock } from '../../widgets/tex.js';
import type { ExperimentModel } from './model.js';

export class FormulaTab implements Part<ExperimentModel> {
  readonly element: HTMLElement = h('div', { class: 'stack' });

  update({ view }: ExperimentModel): void {
    const mathematics = view.run.setup?.mathematics;
    fillIfChanged(this.element, mathematics, () => {
      const { tex: formula, typescript, gradientTex, gradientTypescript } = mathematics ?? {};
      return [
        ...section('As it was read', 'formula', formula, typescript),
        ...section('Its gradient', 'gradient', gradientTex, gradientTypescript),
        gradientTex?.includes('\\mathrel{+}=') &&
          hint('Each component starts at 0, and each line adds to the components that it names.'),
      ];
    });
  }
}

function section(title: string, name: string, latex?: string, typescript?: string): Child[] {
  if (!latex || !typescript) return [];
  const copier = (format: string, text: string): HTMLElement =>
    button(`Copy ${format}`, () => send({ type: 'copy', text }), {
      test: `copy-${name}-${format.toLowerCase()}`,
    });
  return [
    toolbar(h('h2', {}, title), spacer(), copier('LaTeX', latex), copier('TypeScript', typescript)),
    texBlock(latex, { test: `typeset-${name}` }),
  ];
}
