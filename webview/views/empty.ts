import type { WebviewMessage } from '../../src/protocol/panel.js';
import { h, hint } from '../dom.js';
import { send } from '../host.js';
import { button } from '../toolkit.js';

type CommandId = Extract<WebviewMessage, { type: 'command' }>['id'];

export function emptyPage(): HTMLElement {
  const way = (label: string, id: CommandId, text: string): HTMLElement =>
    h(
      'div',
      { class: 'way' },
      button(label, () => send({ type: 'command', id })),
      hint(text),
    );
  return h(
    'div',
    { class: 'empty', test: 'empty' },
    h('h1', {}, 'CG Lab'),
    h(
      'p',
      {},
      'Click Optimize above a TypeScript function or a formula, and its run appears here.',
    ),
    way(
      'Open the examples',
      'openExamples',
      'Rosenbrock, a curve fit, logistic regression and denoising.',
    ),
    way('Optimize an expression…', 'optimizeExpression', 'Type a formula and a start point.'),
    way('New method', 'newMethod', 'Write a β, benchmark it and audit its claim.'),
    way('Reproduce a paper…', 'reproducePaper', "A paper's table beside ours."),
  );
}
