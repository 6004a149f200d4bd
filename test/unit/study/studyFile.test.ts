import { expect, test } from 'vitest';
import { readStudy } from '../../../src/study/file/readStudy.js';
import { refusal } from '../support/objectives.js';

const read = (text: string) => readStudy('examples/a.cgstudy.json', text);

test('sweeps, groups, ranges, files and starts are expanded', () => {
  const study = read(`\uFEFF{ // as Windows saves it\r
    "Methods": ["HS", {"method": "dl", "parameters": {"t": {"from": 0.1, "to": 0.3, "step": 0.1}}}, "cgb(power=0.5)", ".\\\\myBeta.mathjs"],\r
    "problems": ["papers", {"problem": "rosenbrock.ts#rosenbrock", "sizes": 2}, {"expression": "x^2", "start": 3}],\r
    "sizes": [10, "100"], "starts": ["default", [1, 2], "0.5; -1"], "options": {"line-search": "Weak Wolfe", "norm": 2},\r
  }`);
  expect(study.methods.map(({ label }) => label)).toEqual([
    'hs',
    'dl(t=0.1)',
    'dl(t=0.2)',
    'dl(t=0.3)',
    'cgb(power=0.5)',
    'myBeta',
  ]);
  expect(study.problems.slice(23)).toMatchObject([
    { label: 'generalized-tridiagonal2' },
    { label: 'rosenbrock.ts#rosenbrock', sizes: [2], target: { name: 'rosenbrock' } },
    { starts: [[3]] },
  ]);
  expect(study).toMatchObject({
    title: 'a',
    sizes: [10, 100],
    starts: [undefined, [1, 2], [0.5, -1]],
    settings: { lineSearch: 'weak-wolfe', norm: '2' },
  });
});

test.each([
  ['{"methods": ["hs",\n "hss"], "problems": "wood"}', /^2:2 There is no method "hss"/],
  ['{"methods": ["hs", "hs"], "problems": "wood"}', /^1:20 "hs" is in this study twice/],
  ['{"methods": "hs", "problems": "gone.ts"}', /^1:31 There is no file gone.ts/],
  ['{"methods": "hs", "problems": "wood", "sizez": 4}', /^1:39 .*Did you mean "sizes"/],
  ['{"methods": "hs", "problems": "wood", "starts": [1, 2]}', /one point or several/],
  [
    '{"methods": "hs", "problems": "wood", "sizes": {"from": 1, "to": 1e9, "step": 1}}',
    /range must hold/,
  ],
  ['{"methods": "hs"}', /"problems" is missing/],
  ['{"version": 2}', /has version 2/],
  ['['.repeat(100), /nested past the limit/],
])('%j is refused', async (text, message) => {
  expect(await refusal(() => read(text))).toMatch(message);
});
