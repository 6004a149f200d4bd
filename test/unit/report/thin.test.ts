import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../src/engine/random.js';
import { fromWire, toWire } from '../../../src/protocol/wire.js';
import { fitAxis } from '../../../src/report/chart/axis.js';
import { thinLine, thinMarks } from '../../../src/report/chart/thin.js';

const [ROWS, COLUMNS] = [100_000, 500];
const random = seededRandom(6);
const values = Array.from({ length: ROWS }, random);

test('a thinned line keeps the least and the greatest point of every column', () => {
  const kept = thinLine(
    ROWS,
    (i) => (i + 0.5) / ROWS,
    (i) => values[i],
    COLUMNS,
  );
  expect(kept.length).toBeLessThanOrEqual(2 * COLUMNS + 2);
  const shown = new Set(kept.map((i) => values[i]));
  for (let from = 0; from < ROWS; from += ROWS / COLUMNS) {
    const column = values.slice(from, from + ROWS / COLUMNS);
    expect(shown.has(Math.min(...column)) && shown.has(Math.max(...column))).toBe(true);
  }
});

test('a mark is left out only where another covers it', () => {
  const kept = thinMarks(
    5000,
    (i) => i / 5000,
    (i) => values[i],
    100,
    50,
  );
  for (let i = 0; i < 5000; i++)
    expect(
      kept.some((j) => Math.abs(i - j) <= 50 && Math.abs(values[i] - values[j]) <= 1 / 50),
    ).toBe(true);
});

test('an axis has a width and finite ticks, whatever the data', () => {
  const end = fc.double({ noNaN: true, noDefaultInfinity: true });
  const fits = (a: number, b: number, scale: string) => {
    const ends = (scale === 'log' ? [a, b].map((value) => Math.abs(value) || 1) : [a, b]).sort(
      (u, v) => u - v,
    );
    const { ticks } = fitAxis({ scale }, ends, 6);
    return (
      ticks.length > 0 &&
      ticks.length < 30 &&
      ticks.every(({ place }) => place >= -1e-3 && place <= 1.001)
    );
  };
  fc.assert(fc.property(end, end, fc.constantFrom('linear', 'log', 'wide'), fits), {
    seed: 7,
    numRuns: 500,
  });
});

test('NaN and the infinities survive the trip to the panel', () => {
  const message = { f: NaN, list: [Infinity, -Infinity, 1, null] };
  expect(fromWire(JSON.parse(JSON.stringify(toWire(message))))).toEqual(message);
});
