import type { MethodInfo } from '../../../src/engine/methods/types.js';
import { type Child, h, hint } from '../../dom.js';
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

export function methodFormula({ tex: formula, claim }: MethodInfo): Child[] {
  return [
    tex(formula, { test: 'method-formula' }),
    claim &&
      h(
        'span',
        { class: 'claim', test: 'claim', title: `Under ${claim.hypotheses.text}` },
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
