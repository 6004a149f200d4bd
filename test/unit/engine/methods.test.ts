import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolveSettings } from '../../../src/engine/resolveSettings.js';
import { findMethod, METHODS } from '../../../src/index.js';
import { PROBLEMS } from '../../../src/sources/collection/index.js';
import { loadProblem } from '../../../src/sources/collection/load.js';
import { states } from '../data/directions.json';
import { nextDirection } from '../support/directions.js';
import { dot, formula, refusal, relativeError, solve } from '../support/objectives.js';

describe('the reference directions, from 50-digit arithmetic', () => {
  const ids = Object.keys(states[0].next);
  test('cover every method that is a formula', () => {
    expect(ids.toSorted()).toEqual(
      METHODS.filter((method) => 'coefficients' in method && method.id !== 'auto')
        .map(({ id }) => id)
        .sort(),
    );
    expect(ids).toHaveLength(39);
  });
  test.each(ids)('%s', (id) => {
    for (const state of states)
      expect(relativeError(nextDirection(findMethod(id), state), state.next[id])).toBeLessThan(
        1e-10,
      );
  });
});

const vector = fc.array(
  fc.integer({ min: -400, max: 400 }).map((k) => k / 64 + 0.001),
  { minLength: 4, maxLength: 4 },
);
const state = fc
  .record({ g: vector, p: vector, d: vector, x: vector, alpha: fc.constantFrom(0.01, 0.7, 30) })
  .filter(({ g, p, d }) => dot(d, p) < -0.01 && dot(d, g) - dot(d, p) > 0.01);

test.each(METHODS.filter(({ claim }) => claim?.standing === 'proved').map(({ id }) => id))(
  'the proved claim of %s holds whenever d·y > 0',
  (id) => {
    const method = findMethod(id);
    const constant = method.claim.constant(resolveSettings(method).parameters);
    const holds = (one) => {
      const ratio = -dot(one.g, nextDirection(method, one)) / dot(one.g, one.g);
      return constant === 0 ? ratio > 0 : ratio >= constant - 1e-8;
    };
    fc.assert(fc.property(state, holds), { seed: 1, numRuns: 300 });
  },
);

test('lbfgs gives the direction of the dense BFGS update', () => {
  for (const one of states.filter(({ g, p, d }) => dot(d, g) > dot(d, p))) {
    const s = one.d.map((value) => one.alpha * value);
    const y = one.g.map((value, i) => value - one.p[i]);
    const [sy, yy] = [dot(s, y), dot(y, y)];
    const inverse = s.map((_, i) =>
      s.map(
        (_, j) =>
          (sy / yy) * (Number(i === j) - (s[i] * y[j] + y[i] * s[j]) / sy) + (2 * s[i] * s[j]) / sy,
      ),
    );
    expect(
      relativeError(
        nextDirection(findMethod('lbfgs'), one),
        inverse.map((row) => -dot(row, one.g)),
      ),
    ).toBeLessThan(1e-10);
  }
});

test('over the collection, no proved claim reports a violation', () => {
  for (const method of METHODS.filter(({ claim }) => claim?.standing === 'proved')) {
    let checked = 0;
    for (const { id } of PROBLEMS.filter(
      ({ kind }) => (kind === 'system') === (method.kind === 'equations'),
    )) {
      const { checks } = solve(loadProblem(id, { n: 100 }), {
        method,
        maxIterations: 150,
        verdict: false,
        onIteration: undefined,
      });
      const proved = checks.filter(({ claim }) => claim?.standing === 'proved');
      expect(
        proved.filter(({ violations }) => violations > 0),
        `${method.id} on ${id}`,
      ).toEqual([]);
      checked += proved[0].checked;
    }
    expect(checked).toBeGreaterThan(50);
  }
});

test("al-naemi's stated claim fails at its paper's settings", () => {
  const checks = PROBLEMS.slice(0, 24).map(({ id }) =>
    solve(loadProblem(id, { n: 100 }), { method: 'al-naemi' }).check('sufficient-descent'),
  );
  expect(checks.every(({ claim }) => claim.withinHypotheses && claim.standing === 'stated')).toBe(
    true,
  );
  expect(Math.min(...checks.map(({ worst }) => worst ?? 1))).toBeLessThan(0.75);
  expect(checks.filter(({ violations }) => violations > 0).length).toBeGreaterThan(2);
});

test('a run outside the hypotheses says so, and a constant of the user replaces the claim', () => {
  const loaded = loadProblem('wood', { n: 4 });
  expect(
    solve(loaded, { method: 'al-naemi', c2: 0.9 }).check('sufficient-descent').claim
      .withinHypotheses,
  ).toBe(false);
  const own = solve(loaded, { method: 'ttprp', sufficientDescent: 1.01 }).check(
    'sufficient-descent',
  );
  expect(own).toMatchObject({ violations: own.checked, firstViolation: 1 });
  expect(own.claim).toBeUndefined();
});

test.each(['fr', 'prp', 'hs', 'cd', 'ls', 'dy'])(
  'with the exact search, %s takes the iterates of linear CG',
  (method) => {
    const n = 6;
    const times = (v: number[]) =>
      v.map((value, i) => (i + 3) * value - (v[i - 1] ?? 0) - (v[i + 1] ?? 0));
    const expected = [Array(n).fill(0)];
    let r = Array(n).fill(1);
    let d = r;
    for (let k = 0; k < n; k++) {
      const alpha = dot(r, r) / dot(d, times(d));
      const next = r.map((value, i) => value - alpha * times(d)[i]);
      expected.push(expected[k].map((value, i) => value + alpha * d[i]));
      [d, r] = [next.map((value, i) => value + (dot(next, next) / dot(r, r)) * d[i]), next];
    }
    const iterates = [];
    const loaded = formula(
      'sum(i = 1:n, (i + 2) x[i]^2 / 2 - x[i]) - sum(i = 2:n, x[i] x[i-1])',
      [0],
      n,
    );
    solve(loaded, {
      method,
      lineSearch: 'exact',
      tolerance: 1e-10,
      onIteration: ({ x }) => iterates.push([...x]),
    });
    expect(iterates).toHaveLength(n + 1);
    iterates.forEach((x, k) => expect(relativeError(x, expected[k], 1)).toBeLessThan(1e-10));
  },
);

test('restarts fire by their rules, and the trace says which', () => {
  const { rows } = solve(loadProblem('wood', { n: 4 }), {
    method: 'fr',
    restart: 'periodic',
    maxIterations: 13,
  });
  expect(rows.filter(({ restart }) => restart === 2).map(({ iteration }) => iteration)).toEqual([
    4, 8, 12,
  ]);
  const powell = solve(loadProblem('wood', { n: 4 }), { method: 'mustafa-khatab' });
  const restarts = powell.rows.filter(({ restart }) => restart === 1).length;
  expect(restarts).toBeGreaterThan(0);
  expect(powell.check('descent').checked).toBe(powell.iterations - 1 - restarts);
});

test.each([
  [{ method: 'hss' }, /no method "hss". Did you mean "hs"/],
  [{ method: 'mcg1' }, /never define it/],
  [{ method: 'eq-nhz' }, /solves systems/],
  [{ method: 'dl', parameters: { mu: 1 } }, /no parameter "mu". It has: t/],
  [{ method: 'dk+', parameters: { eta: 1 } }, /must be a number ≥ 0 and < 1/],
  [{ method: 'hs', c1: 0.5, c2: 0.4 }, /c1 < c2/],
  [{ lineSearch: 'eq-min' }, /must be one of "strong-wolfe"/],
  [{ tolerance: -1 }, /tolerance must be/],
])('wrong settings are refused: %j', async (options, message) => {
  expect(await refusal(() => solve(formula('x^2', [1]), options))).toMatch(message);
});
