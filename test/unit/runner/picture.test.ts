import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { afterAll, expect, test } from 'vitest';
import { checkPicture } from '../../../src/objective/picture.js';
import type { FileTarget } from '../../../src/objective/types.js';
import type { RunRequest } from '../../../src/protocol/run.js';
import { picturePlot } from '../../../src/report/chart/picturePlot.js';
import { layOut } from '../../../src/report/chart/layout.js';
import { figureToSvg } from '../../../src/report/export/pictureSvg.js';
import { Runner } from '../../../src/runner/runner.js';
import { cglab, DIST, scratchFolder } from '../support/cli.js';

const runner = new Runner(DIST);
afterAll(() => runner.dispose());

function requestFor(plot?: string): RunRequest {
  const text = `/**
 * @start [5, 7]
 * @residuals
 * ${plot ? '@plot picture' : ''}
 */
export const misfit = (x: number[]) => [x[0] - 1, x[0] - 3, x[1]];
function picture(x: number[]): unknown { ${plot ?? ''} }`;
  const path = join(scratchFolder({ 'fit.ts': text }), 'fit.ts');
  return { target: { kind: 'file', path, name: 'misfit' }, settings: {} };
}

test('a fit shows its residuals, at an iteration or at a point', async () => {
  const request = requestFor();
  const { setup, result } = await runner.run('solve', request);
  expect(setup?.picture).toBe('residuals');
  const drawn = async (at: number | Float64Array) => [
    ...(await runner.run('picture', { request, at })).layers[0].xy,
  ];
  expect(await drawn(0)).toEqual([1, 4, 2, 2, 3, 7]);
  expect(await drawn(result.x)).toEqual([1, 1, 2, -1, 3, 0].map((v) => expect.closeTo(v, 6)));
  await expect(drawn(9999)).rejects.toThrow('no such point');
});

test('a plot that throws or hangs costs only the picture', async () => {
  const throwing = requestFor('throw new Error("no ink");');
  await expect(runner.run('picture', { request: throwing, at: 0 })).rejects.toThrow(
    '@plot failed. no ink',
  );
  const request = requestFor('for (;;);');
  const { result } = await runner.run('solve', request);
  expect(result.status).toBe('converged');
  const work = new AbortController();
  const options = { signal: work.signal, onEvent: () => work.abort() };
  await expect(runner.run('picture', { request, at: result.x }, options)).rejects.toThrow(
    'Cancelled',
  );
});

test('--plot writes an SVG in which labels stay text', async () => {
  const { target } = requestFor('return { line: [[0, x[0]], [1, x[1]]], label: "<b>&" };');
  const file = join(scratchFolder({}), 'fit.svg');
  const { code } = await cglab(['run', (target as FileTarget).path, '--plot', file]);
  expect(code).toBe(0);
  const svg = readFileSync(file, 'utf8');
  expect(svg).toContain('>&lt;b&gt;&amp;</text>');
  // From (0, 2) to (1, 0), which is from corner to corner of the chart.
  const [x, y, width, height] = /<rect x="(\d+)" y="(\d+)" width="(\d+)" height="(\d+)"/
    .exec(svg)
    .slice(1)
    .map(Number);
  const ends = /d="M([\d.]+) ([\d.]+)L([\d.]+) ([\d.]+)"/.exec(svg).slice(1).map(Number);
  expect([ends[0], ends[2]]).toEqual([x, x + width]);
  for (const [shown, corner] of [
    [ends[1], y],
    [ends[3], y + height],
  ])
    expect(Math.abs(shown - corner)).toBeLessThan(height / 4);
});

test('--plot writes the path as a PNG on white, in colour and with its labels', async () => {
  const file = join(scratchFolder({}), 'path.png');
  const { code } = await cglab(['run', 'examples/himmelblau.mathjs', '--plot', file]);
  expect(code).toBe(0);
  const { data, width } = PNG.sync.read(readFileSync(file));
  const count = (isLike: (r: number, b: number) => boolean, rows = Infinity) =>
    data.filter((r, i) => i % 4 === 0 && i < 4 * width * rows && isLike(r, data[i + 2])).length;
  expect([...data.subarray(0, 4)]).toEqual([255, 255, 255, 255]);
  expect(count((r, b) => r > b + 150)).toBeGreaterThan(1000);
  // Only the title lies this high.
  expect(count((r) => r < 60, 80)).toBeGreaterThan(300);
});

async function formulaPicture(plot: string) {
  const folder = scratchFolder({
    'rows.csv': 'Time (s),y\n2,4\n1,2\n3,6\n',
    'fit.mathjs': `data = csv("rows.csv")
few = [1, 2]
model(k) = k * data["Time (s)"]
# @start { k: 1 } @residuals
# @plot ${plot}
misfit(k) = k * data["Time (s)"] - data.y`,
  });
  const target = { kind: 'file', path: join(folder, 'fit.mathjs'), name: 'misfit' } as const;
  return runner.run('picture', { request: { target, settings: {} }, at: Float64Array.of(10) });
}

test('a formula draws its data as points and its model as a line, in the order of x', async () => {
  const { layers, axes } = await formulaPicture('data.y, model against data["Time (s)"]');
  expect(layers.map(({ kind, label, xy }) => [kind, label, ...xy])).toEqual([
    ['points', 'y', 1, 2, 2, 4, 3, 6],
    ['line', 'model', 1, 10, 2, 20, 3, 30],
  ]);
  expect(axes.xLabel).toBe('Time (s)');
  expect([...(await formulaPicture('model')).layers[0].xy]).toEqual([1, 20, 2, 10, 3, 30]);
  await expect(formulaPicture('model against few')).rejects.toThrow(
    'model has 3 entries, but few has 2',
  );
  await expect(formulaPicture('modle')).rejects.toThrow('Did you mean');
  await expect(formulaPicture('data')).rejects.toThrow();
});

test('many variables with no @plot are drawn against their index', async () => {
  const text =
    '/** @start [0] @n 7 */ export const f = (x: number[]) => x.reduce((s, v) => s + v * v, 0);';
  const path = join(scratchFolder({ 'f.ts': text }), 'f.ts');
  const request: RunRequest = { target: { kind: 'file', path }, settings: {} };
  const { source, layers } = await runner.run('picture', {
    request,
    at: Float64Array.of(5, 4, 3, 2, 1, 0, 9),
  });
  expect([source, ...layers[0].xy.slice(-4)]).toEqual(['values', 5, 0, 6, 9]);
});

test('the points kept for a slider are those that a new run finds', async () => {
  const request: RunRequest = {
    ...requestFor('return { points: [x] };'),
    settings: { method: 'fr' },
  };
  const { result } = await runner.run('solve', request);
  const pointAt = async (at: number, runId?: number) =>
    (await runner.run('picture', { request, at, runId })).layers[0].xy;
  const kept = [await pointAt(0, 1), await pointAt(1, 1), await pointAt(result.iterations, 1)];
  expect(kept).toEqual([Float64Array.of(5, 7), await pointAt(1), result.x]);
});

test('a graph has the same scale across and up', () => {
  const graph = checkPicture({
    points: [
      [0, 0],
      [10, 1],
    ],
    links: [[0, 1]],
  });
  const { x, y } = layOut(picturePlot(graph), 600, 200);
  expect(600 * (x.place(1) - x.place(0))).toBeCloseTo(200 * (y.place(1) - y.place(0)), 9);
});

test('whatever is accepted as a picture is drawn with finite coordinates', () => {
  const pairs = fc.array(fc.tuple(fc.double(), fc.double()), { minLength: 1, maxLength: 5 });
  const item = fc.record(
    { points: pairs, line: pairs, label: fc.string() },
    { requiredKeys: ['points'] },
  );
  fc.assert(
    fc.property(
      fc.array(item, { minLength: 1, maxLength: 3 }),
      fc.boolean(),
      (items, sameScale) => {
        fc.pre(
          items.every(({ points, line = points }) =>
            [points, line].every((list) => list.some((pair) => pair.every(Number.isFinite))),
          ),
        );
        const svg = figureToSvg(
          { plot: picturePlot(checkPicture([...items, { sameScale }])) },
          String,
        );
        expect(svg.replace(/>[^<]*</g, '><')).not.toMatch(/NaN|Infinity/);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('links join the points of their item, and images share one scale', () => {
  const { layers, images } = checkPicture([
    {
      points: [
        [0, 1],
        [2, 3],
      ],
      links: [[1, 0]],
    },
    { image: [0, 0.2], width: 1 },
    { image: Float64Array.of(1), width: 1 },
  ]);
  expect([...layers[0].xy]).toEqual([2, 3, 0, 1, NaN, NaN]);
  expect(images.map(({ greys }) => [...greys])).toEqual([[0, 51], [255]]);
});

test.each([
  [undefined, 'item 1 must be an object'],
  [[], '0 items'],
  [{ line: 3 }, 'line of item 1 must be an array'],
  [{ points: [[1, '2']] }, 'points[0] must be a pair'],
  [{ points: [[1, NaN]] }, 'no finite point'],
  [{ points: [[1, 2]], links: [[0, 1]] }, 'links[0] must be two indices'],
  [{ points: [[1, 2]], colour: 'red' }, 'field "colour"'],
  [{ image: [1, 2, 3], width: 2 }, 'divides its 3 pixels'],
  [{ image: [[1, 2], [3]] }, 'image[1] must be as long'],
  [{ image: [1], width: 1, range: [2, 2] }, 'two different numbers'],
  [[{ points: [[1, 2]], xLabel: 'a' }, { xLabel: 'b' }], 'second xLabel'],
  [Promise.resolve(), 'promise'],
  [{ line: new Array(1e9) }, 'at most 200000 points'],
])('nonsense %# is refused with its place', (returned, message) => {
  expect(() => checkPicture(returned)).toThrow(message);
});
