import type { MethodInfo } from '../../../src/engine/methods/types.js';
import { type Child, h, hint } from '../../dom.js';
import { usesPreviousGradient } from '../../symbols.js';
import { badge } from '../../widgets/notice.js';
import { tex } from '../../widgets/tex.js';

export function standingBadge(standing: 'proved' | 'stated'): HTMLElement {
  return standing === 'proved'
    ? badge('proved', 'pass', 'A theorem.')
    : badge(
        'only stated',
        'question',
        "Its author's word, which runs and the audit put to the test.",
      );
}

export function methodFormula(method: MethodInfo, testPrefix: string = ''): Child[] {
  const { tex: formula, claim } = method;
  return [
    tex(formula, { test: `${testPrefix}method-formula` }),
    usesPreviousGradient(method) &&
      h('span', { class: 'hint' }, 'where ', tex('p'), ' is the previous gradient'),
    claim &&
      h(
        'span',
        { class: 'claim', test: `${testPrefix}claim`, title: `Under ${claim.hypotheses.text}` },
        h('span', { class: 'hint' }, 'Claim:'),
        tex(claim.tex),
        standingBadge(claim.standing),
      ),
  ];
}

export function methodNotes({ source, claim, notes }: MethodInfo): Child[] {
  return [
    hint(
      [`${source}.`, claim && `Its claim is made under ${claim.hypotheses.text}.`, ...notes]
        .filter(Boolean)
        .join(' '),
    ),
  ];
}
