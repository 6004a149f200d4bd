// Each piece of advice is followed, and has to lead to the right point.
import { expect, test } from 'vitest';
import { adviceOn } from '../../../src/protocol/advice.js';
import { isRight } from '../../../src/protocol/outcome.js';
import { formula, solve } from '../support/objectives.js';

const ROSENBROCK = '100 (y - x^2)^2 + (1 - x)^2';

function run(text: string, controls, changed = []) {
  const result = solve(formula(text, [-1.2, 1]), { method: controls.method, ...controls.settings });
  const view = { run: { setup: { settings: result.settings }, result }, controls, changed };
  return { result, advice: adviceOn(view) };
}

test.each([
  [{ maxIterations: 8, c2: 0.2 }, ['Go on with auto', 'Allow 80 iterations']],
  [{ maxEvaluations: 30 }, ['Go on with auto', 'Allow 300 evaluations']],
  [{ tolerance: 5 }, ['Go on with auto']],
])('after prp+ with %j, the advice is %j', (settings, labels) => {
  const controls = { method: 'prp+', settings };
  const { result, advice } = run(ROSENBROCK, controls);
  expect(advice.map(({ label }) => label)).toEqual(labels);
  // The figures stand beside it in the panel.
  expect(result.reason).toMatch(/^Stopped\D+$/);
  for (const { action } of advice) {
    const next = run(ROSENBROCK, { ...controls, ...action });
    expect([isRight(next.result), next.advice]).toEqual([true, []]);
  }
});

test('where auto has no move left, the advice is other starts', () => {
  const { advice } = run('abs(x - 1) + (y - x)^2', { method: 'auto', settings: {} });
  expect(advice.map(({ action }) => action)).toEqual([{ starts: 20 }]);
});

test.each([
  [undefined, [], []],
  [undefined, ['start'], ['resetControls']],
  ['missing-size', ['n'], ['supply', 'resetControls']],
])('after a fault of code %s, with %j changed, it is %j', (code, changed, actions) => {
  const view = { run: { fault: { message: '', code } }, controls: { settings: {} }, changed };
  expect(adviceOn(view).map(({ action }) => action)).toEqual(actions);
});
