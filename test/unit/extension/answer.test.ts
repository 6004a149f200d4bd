import { expect, test } from 'vitest';
import { appendAnswer, replaceStart } from '../../../src/extension/editor/answerEdits.js';
import { summarize } from '../../../src/extension/sessions/summary.js';
import { shownValue } from '../../../src/protocol/answer.js';
import { analyzeFormula } from '../../../src/sources/formula/load.js';
import { discover } from '../../../src/sources/typescript/discover.js';

const CODE = 'export function f(a: number, b: number): number { return a * a + b * b; }';
const FORMULA = 'f(a, b) = a^2 + b^2';

/** The text after the edit, which must still be free of faults. */
function edited(edit: typeof replaceStart, text: string, answer = {}) {
  const isFormula = !text.includes('export');
  const analyze = (source: string) =>
    isFormula ? analyzeFormula(source, '/a.mathjs') : discover(source, '/a.ts');
  const [definition] = analyze(text).definitions;
  const change = edit(
    { text, isFormula, definition },
    { point: [3, -4e-9], variables: definition.variables, ...answer },
  );
  const after = text.slice(0, change.from) + change.text + text.slice(change.to);
  expect(analyze(after).errors).toEqual([]);
  if (edit === replaceStart) expect(analyze(after).definitions[0].hasStart).toBe(true);
  return after;
}

test.each([
  ['/** @start [1, 2] */\n', '/** @start [3, -4e-9] */\n'],
  ['/** @start 1, 2 @starts 4 */\n', '/** @start [3, -4e-9] @starts 4 */\n'],
  [
    '/**\r\n * @start [1,\r\n *  2] a guess\r\n */\r\n',
    '/**\r\n * @start [3, -4e-9] a guess\r\n */\r\n',
  ],
  [
    '/**\n * @start a = 1,\n *  b = 2\n * Words.\n */\n',
    '/**\n * @start [3, -4e-9]\n * Words.\n */\n',
  ],
  ['// @start [1,\n// 2]\n', '// @start [3, -4e-9]\n'],
  ['', '/** @start [3, -4e-9] */\n'],
  ['/** Words. */\n', '/** Words. */\n// @start [3, -4e-9]\n'],
])('only the start changes in %j', (before, after) => {
  expect(edited(replaceStart, before + CODE)).toBe(after + CODE);
});

test.each([
  ['start = [1, 2] # a guess\n', 'start = [3, -4e-9] # a guess\n'],
  ['# @start 1, 2\n', '# @start [3, -4e-9]\n'],
  ['', '# @start [3, -4e-9]\n'],
])("only a formula's start changes in %j", (before, after) => {
  expect(edited(replaceStart, before + FORMULA)).toBe(after + FORMULA);
});

test('values are added under names that are free', () => {
  expect(edited(appendAnswer, edited(appendAnswer, CODE))).toBe(
    `${CODE}\n\nconst fSolution = [3, -4e-9]; // a, b\n\nconst fSolution2 = [3, -4e-9]; // a, b\n`,
  );
  expect(edited(appendAnswer, FORMULA)).toBe(`${FORMULA}\n\na_solution = 3\nb_solution = -4e-9\n`);
  expect(
    edited(appendAnswer, FORMULA, {
      point: {
        w: [
          [1, 2],
          [3, 4],
        ],
      },
    }),
  ).toContain('w_solution = [[1, 2], [3, 4]]');
});

test.each([
  [0.0455, 8.4e-4, '0.04550 ± 0.00084'],
  [21.4, 0.42, '21.40 ± 0.42'],
  [2.5, 0.0996, '2.50 ± 0.10'],
  [1290.2, 153, '1290 ± 150'],
  [3.21e-9, 4.5e-11, '3.21e-9 ± 4.5e-11'],
])('%d with an error of %d is shown as %s', (x, error, text) => {
  const result = { x: [x], standardErrors: [error], verdict: { kind: 'minimum', digits: 9 } };
  const shown = shownValue({ variables: ['a'] }, result, 0);
  expect(`${shown.value} ± ${shown.error}`).toBe(text);
});

test('the lens names the values, and puts no zero in place of a digit', () => {
  const setup = { kind: 'objective', variables: ['a', 'b'], method: { id: 'auto' } };
  const result = {
    status: 'converged',
    x: Float64Array.of(63181.955, 0.123456),
    f: 63181.957,
    iterations: 5,
  };
  expect(summarize({ setup, result } as never)).toBe(
    '$(check) converged: a = 63182, b = 0.1235, f = 63181.96, 5 iterations of auto',
  );
});
