import { expect, test } from 'vitest';
import { distinctChecks } from '../../../src/engine/checks/distinct.js';
import { loadProblem } from '../../../src/sources/collection/load.js';
import { loadFormulaMethod } from '../../../src/sources/formula/load.js';
import { usesPreviousGradient } from '../../../webview/symbols.js';
import { solve } from '../support/objectives.js';

const methodOf = (text: string) => loadFormulaMethod({ path: 'm.mathjs', text }).method;

test.each([
  [0, ['sufficient-descent']],
  [0.5, ['descent', 'sufficient-descent']],
])('with descent = %d, an uphill direction is listed under %j', (claim, listed) => {
  const method = methodOf(`direction = g\ndescent = ${claim}`);
  const { check } = solve(loadProblem('wood'), { method, maxIterations: 5 });
  const checks = [check('descent'), check('sufficient-descent')];
  expect(checks[0].violations).toBeGreaterThan(0);
  expect(distinctChecks(checks).map(({ id }) => id)).toEqual(listed);
});

test.each([
  ['beta = dot(g, y) / dot(gPrev, gPrev)', true],
  ['beta = exp(-alpha) * prp * previous(hs)', false],
  ['p = 2\nbeta = p * hs', false],
])('whether %j shows the previous gradient as p: %s', (text, shown) => {
  expect(usesPreviousGradient(methodOf(text))).toBe(shown);
});

test("a method's own p is not also the previous gradient", () => {
  const { tex } = methodOf('p = 2\nbeta = p * dot(g, gPrev) / dot(d, y)');
  expect(tex).toContain('g^-');
  expect(tex.match(/\bp\b/g)).toHaveLength(1);
});
