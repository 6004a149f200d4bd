import { readFileSync } from 'node:fs';
import katex from 'katex';
import { expect, test } from 'vitest';
import { analyzeFormula, loadFormulaMethod } from '../../../../src/sources/formula/load.js';
import { loadProblem } from '../../../../src/sources/collection/load.js';
import { states } from '../../data/directions.json';
import { nextDirection } from '../../support/directions.js';
import { refusal, relativeError, solve } from '../../support/objectives.js';

const load = (text: string) => loadFormulaMethod({ path: '/nowhere/mine.mathjs', text });

test.each([
  [
    'mustafa-khatab',
    'mu = 0.1\nbeta = dot(g, y)/dot(d, y) - mu*norm(g)^2*norm(s)^2*norm(x)*dot(g, d)/dot(d, y)^2',
  ],
  ['ahmed-shareef', 'mu = 0.98\nbeta = (mu*dot(g, y) - dot(g, s)) / dot(d, y)'],
  ['al-naemi', 'beta = dot(g, g - gPrev)/dot(d, y) - dot(g, d)/dot(d, d)'],
  ['oki1', 'direction = -g + (dot(g, y)/dot(s, y) - (dot(g, s)/dot(s, y))^2)*s'],
  [
    'ttprp',
    'D = norm(gPrev)^2\nbeta = dot(g, y)/D\ntheta = dot(g, d)/D\ndirection = -g + beta*d - theta*(g - gPrev)',
  ],
  ['fr', 'β = ‖g‖²/‖gPrev‖²'],
  ['perry', 'β = (g·y − α (g·d))/(d·y)'],
  ...[
    'g^T y / (d^T y)',
    'g^Ty/d^Ty',
    'gᵀy / dᵀy',
    "g'y/d'y",
    "(g.'*y)/(d.'*y)",
    'g^{T}(g - gPrev) / d^\\top y',
    '<g,y>/<d, y>',
    '⟨g, g − gPrev⟩/⟨d, y⟩',
    '2<g,y><d,y> / (2<d,y>^2)',
    'k > 0 || k < -1 ? <g,y>/<d,y> : 0',
  ].map((beta) => ['hs', `beta = ${beta}`]),
  ...[
    '||g||^2/||gPrev||^2',
    '||g||_2^2 / ‖gPrev‖₂²',
    '2||g|| ||g||/(2 ||gPrev||^2)',
    '‖g/‖gPrev‖‖^2',
    'k>0||k<0||k==0 ? ∥g∥²/∥gPrev∥² : 0',
  ].map((beta) => ['fr', `beta = ${beta}`]),
  ['fr', 'T = 2\nbeta = norm(g)^T / norm(gPrev)^T'],
  ['mrmil', "beta = g' * (y - d) / (d*d)"],
  ['prp+', 'direction = dot(g, y) > 0 ? -g + dot(g, y)/norm(gPrev)^2 * d : -g'],
  ['dl', readFileSync('media/methodTemplate.mathjs', 'utf8')],
])('%s, typed as a formula, gives the reference directions', (id, text) => {
  const { method } = load(text);
  for (const state of states)
    expect(relativeError(nextDirection(method, state), state.next[id])).toBeLessThan(1e-10);
  expect(() => katex.renderToString(method.tex + (method.claim?.tex ?? ''))).not.toThrow();
});

test('its constants are parameters, its settings are defaults, and its claim is checked', () => {
  const { method } = load(
    'mu = 0.98\nbeta = (mu*dot(g, y) - dot(g, s)) / dot(d, y)\ndescent = 1 - mu\nc2 = 0.5\nrestart = "none"',
  );
  const [own, twin] = [{ method }, { method: 'ahmed-shareef', c2: 0.5 }].map((options) =>
    solve(loadProblem('rosenbrock', { n: 2 }), {
      ...options,
      parameters: { mu: 0.5 },
      maxIterations: 12,
    }),
  );
  expect(own).toMatchObject({ method: 'mine', settings: { c2: 0.5, parameters: { mu: 0.5 } } });
  expect(own.check('sufficient-descent')).toMatchObject({
    condition: 'g·d ≤ −0.5‖g‖²',
    violations: twin.check('sufficient-descent').violations,
    claim: { standing: 'stated', withinHypotheses: true },
  });
  expect(relativeError(own.x, twin.x)).toBeLessThan(1e-6);
});

test('its fingerprint follows the formula, and not the comments', () => {
  const [a, b, c] = [
    't = 1\nbeta = t*dot(g, y)',
    '# mine\nt = 1\nbeta = t * dot(g, y)',
    't = 2\nbeta = t*dot(g, y)',
  ].map((text) => load(text).fingerprint);
  expect([a === b, a === c]).toEqual([true, false]);
});

test.each([
  ['beta = g / dot(d, y)', /^1:1 beta must be a scalar, but it is a vector/],
  ['direction = dot(g, g)', /must be a vector/],
  ['beta = dot(g, gprev)', /^1:15 "gprev" is not defined. Did you mean "gPrev"/],
  ['beta = 0*k\ndecent = 0.5', /^2:1 decent is not a setting.*"descent"/],
  ['beta = 0*k\nlineSearch = "wolfe"', /^2:1 The line search of mine must be one of/],
  ['beta = 0*k\ndescent = dot(g, g)', /^2:1 descent must be a constant/],
  ['beta = 0*k\nc1 = 1e-3\nc2 = 2', /^3:1 c2 must be/],
  ['beta = 0*k\nc1 = 0.5\nrestart = "none"', /^2:1 The Wolfe conditions need c1 < c2/],
  ['beta = 0*k\nrestart = "c1"\nc1 = 0.01', /^2:1 The restart rule/],
  ['beta = 0*k\nfirstStep = -1\nrestart = "never"', /^3:1 The restart rule/],
  ['beta = |g|^2', /^1:8 .*norm\(v\)/],
  ['beta = ||g^2', /^1:8 .*never closed.*norm\(g\)/],
  ['beta = g.y', /dot\(u, v\)/],
  ['beta = dot(g_{k+1}, y)', /gPrev the previous one/],
  ["direction = -g + s s'g", /u\*dot\(v, w\)/],
  ['f(x) = x^2', /defines beta or direction/],
])('%j is refused', async (text, message) => {
  expect(await refusal(() => load(text))).toMatch(message);
});

test.each([
  ['sigma = 0.9', [/^2 sigma is defined but beta never uses it.*write c2/]],
  ['C1 = 0.01', [/^2 C1 .*write c1/]],
  ['tolerance = 1e-2', [/^2 tolerance .*settings of a run/]],
  ['a = 2\nh(u) = a*u', [/^2 a /, /^3 h /]],
  ['direction = -g', [/^1 beta is defined but direction never uses it/]],
  ['mu = 0.5\ndescent = 1 - mu', []],
])('unused names in %j get a warning, in a run and in the editor', (lines, expected) => {
  const text = `beta = dot(g, y)/dot(d, y)\n${lines}`;
  const { warnings } = load(text);
  expect(warnings.map(({ location, message }) => `${location.line} ${message}`)).toEqual(
    expected.map((pattern) => expect.stringMatching(pattern)),
  );
  expect(analyzeFormula(text, '/nowhere/mine.mathjs')).toMatchObject({ errors: [], warnings });
});

test("a paper's beta_k is told to be beta", () => {
  const warningsOf = (text) => analyzeFormula(text, '/nowhere/mine.mathjs').warnings;
  expect(warningsOf('mu = 1\nbeta_k = dot(g, y)/dot(d, y)')).toMatchObject([
    { message: expect.stringContaining('call it beta'), location: { line: 2 } },
  ]);
  expect(warningsOf('beta_k = 2\nf(x) = beta_k*x^2')).toBeUndefined();
});
