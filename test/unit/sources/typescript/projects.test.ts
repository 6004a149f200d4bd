import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasTag } from '../../../../src/extension/editor/prefilter.js';
import { discover } from '../../../../src/sources/typescript/discover.js';
import { loadTypeScript } from '../../../../src/sources/typescript/load.js';
import { scratchFolder } from '../../support/cli.js';
import { evaluate, refusal, script } from '../../support/objectives.js';

/** (x − centre)², so that the slope at 0 is −2 centre. */
const bowl = (head: string, centre = 'centre') =>
  `${head}\n/** @start [0] */\nexport const f = (x: number[]): number => (x[0] - ${centre}) ** 2;`;
const config = (compilerOptions: object, rest = {}) => JSON.stringify({ compilerOptions, ...rest });
const load = (folder: string, options = {}) =>
  loadTypeScript({ kind: 'file', path: join(folder, 'src/f.ts') }, options);
const centreOf = (loaded) => -evaluate(loaded).gradient[0] / 2;

const FIELDS = 'class M { centre = this.scale * 2; constructor(readonly scale: number) {} }';
const DECORATED = `const twice = (_: any, __: string, d: any) => { const f = d.value; d.value = () => 2 * f(); };
const mark = () => {};
class M { @twice centre(@mark unused?: number) { return 3; } }`;
const usesPackage = (text: string, more = {}) => ({
  'src/f.ts': bowl("import centre from 'old';", 'centre()'),
  'node_modules/old/index.js': text,
  ...more,
});

test.each<[string, Record<string, string>]>([
  [
    'class fields by an inherited target',
    {
      'base.json': config({ target: 'ES2020' }),
      'tsconfig.json': '{ "extends": "./base", /* comment */ }',
      'src/f.ts': bowl(FIELDS, 'new M(3).centre'),
    },
  ],
  [
    'class fields of a later target',
    {
      'tsconfig.json': config({ target: 'ES2022' }),
      'src/f.ts': bowl('class A { c = 1 } class B extends A { c?: number }', '(new B().c ?? 6)'),
    },
  ],
  [
    'an import from a project with other options',
    {
      'tsconfig.json': config({ target: 'ESNext' }),
      'lib/tsconfig.json': config({ target: 'ES2019' }),
      'lib/m.ts': `export ${FIELDS}`,
      'src/f.ts': bowl("import { M } from '../lib/m';", 'new M(3).centre'),
    },
  ],
  [
    'experimental decorators',
    {
      'tsconfig.json': config({ experimentalDecorators: true }),
      'src/f.ts': bowl(DECORATED, 'new M().centre()'),
    },
  ],
  [
    'paths in a referenced project',
    {
      'tsconfig.json':
        '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
      'tsconfig.node.json': config(
        { paths: { '@/*': ['./wrong/*'] } },
        { include: ['vite.config.ts'] },
      ),
      'tsconfig.app.json': config({ paths: { '@/*': ['./src/*'] } }, { include: ['src'] }),
      'src/c.ts': 'export const centre = 6;',
      'src/f.ts': bowl("import { centre } from '@/c.js';"),
    },
  ],
  [
    'baseUrl in jsconfig.json',
    {
      'jsconfig.json': config({ baseUrl: 'lib' }),
      'lib/c.js': 'export const centre = 6;',
      'src/f.ts': bowl("import { centre } from 'c';"),
    },
  ],
  [
    'an optional require',
    usesPackage(
      "let c = 1; try { require('absent'); } catch (e) { if (e.code === 'MODULE_NOT_FOUND') c = 6; } module.exports = () => c;",
    ),
  ],
  [
    'an optional import',
    { 'src/f.ts': bowl("const centre = await import('absent').catch(() => 6);") },
  ],
  ['sloppy syntax', usesPackage('with (Math) module.exports = function () { return abs(-06); };')],
  [
    'an undeclared variable in a call',
    usesPackage('module.exports = function () { sloppyCentre = 6; return sloppyCentre; };'),
  ],
  [
    'a computed require',
    usesPackage("var name = './c'; module.exports = require(name);", {
      'node_modules/old/c.js': 'module.exports = () => 6;',
    }),
  ],
])('a project runs as tsc and Node would run it: %s', async (_, files) => {
  expect(centreOf(await load(scratchFolder(files)))).toBeCloseTo(6, 9);
});

test('a tsconfig that cannot be read gives a warning', async () => {
  const folder = scratchFolder({
    'tsconfig.json': '{ "extends": "absent" }',
    'src/f.ts': bowl('', '6'),
  });
  expect((await load(folder)).warnings).toMatchObject([
    {
      message: expect.stringContaining('absent'),
      location: { file: join(folder, 'tsconfig.json') },
    },
  ]);
});

test.each([
  ['a syntax error', 'export const centre = ;', {}],
  ['a missing import', "export { centre } from './absent';", {}],
  ['a syntax error under other options', 'export const centre = ;', { 'lib/tsconfig.json': '{}' }],
  [
    'a throw under other options',
    'export const centre = (null as any).c;',
    { 'lib/tsconfig.json': '{}' },
  ],
])('%s is placed in the imported file', async (_, line, more) => {
  const folder = scratchFolder({
    'src/f.ts': bowl("import { centre } from '../lib/c';"),
    'lib/c.ts': '\n'.repeat(6) + line,
    ...more,
  });
  await expect(load(folder)).rejects.toMatchObject({
    location: { file: join(folder, 'lib/c.ts'), line: 7 },
  });
});

test('an imported CSV is said to be text, under the name that the user gave it', async () => {
  const folder = scratchFolder({
    'src/f.ts': bowl(
      "import rows from './data.csv';\nconst centre = rows.reduce((a, b) => a + b);",
    ),
    'src/data.csv': '1\n2\n',
  });
  expect(await refusal(() => load(folder))).toMatch(
    /^2:\d+ .* rows\.reduce is not a function\. rows is the text of data\.csv/,
  );
});

test('in a folder opened through a link, unsaved imports run and keep their paths', async () => {
  const folder = scratchFolder({
    'real/src/f.ts': bowl("import { a } from './a'; import { b } from '../b';", '(a + b)'),
    'real/src/a.ts': 'export const a = 1;',
    'real/b.ts': 'export const b = 2;',
  });
  const link = join(folder, 'link');
  symlinkSync(join(folder, 'real'), link, 'junction');
  const loaded = await load(link, { unsaved: { [join(link, 'src/a.ts')]: 'export const a = 4;' } });
  expect(centreOf(loaded)).toBe(6);
  expect(loaded.files.toSorted()).toEqual(
    ['b.ts', 'src/a.ts', 'src/f.ts'].map((name) => join(link, name)),
  );
});

describe('the files that a function reads', () => {
  const HEAD = `import fs from 'node:fs'; import { open } from 'node:fs/promises'; import { createRequire } from 'node:module';
const path = __dirname + '/c.json';`;

  test.each([
    ['', "Number(fs.readFileSync(path, 'utf8'))"],
    ['const centre = Number(await fs.promises.readFile(path));'],
    [
      'const centre = await new Promise((done) => fs.readFile(path, (_, bytes) => done(Number(bytes))));',
    ],
    ['let centre; for await (const part of fs.createReadStream(path)) centre = Number(part);'],
    [
      'const file = await open(path); const centre = Number(await file.readFile()); await file.close();',
    ],
    ["const centre = createRequire(import.meta.url)('./c.json');"],
  ])('are known, and read anew: %s %s', async (head, centre = 'centre') => {
    const folder = scratchFolder({ 'src/f.ts': bowl(HEAD + head, centre), 'src/c.json': '5' });
    expect((await load(folder)).dataFiles()).toEqual([join(folder, 'src/c.json')]);
    writeFileSync(join(folder, 'src/c.json'), '6');
    expect(centreOf(await load(folder))).toBeCloseTo(6, 9);
  });

  test('leave out what it writes itself', async () => {
    const text = bowl(
      `${HEAD} const centre = Number(fs.readFileSync(path)); fs.writeFileSync(path, '6');`,
    );
    expect(
      (await load(scratchFolder({ 'src/f.ts': text, 'src/c.json': '5' }))).dataFiles(),
    ).toEqual([]);
  });
});

test.each([
  ['@strat 1, 2', '@start'],
  ['@Start [1, 2]', '@start'],
  ['@gradeint slope', '@gradient'],
  ['@equation', '@equations'],
  ['@N 4', '@n'],
])('%s gets a warning with the near tag', async (tag, near) => {
  const text = `/** ${tag} */ export const f = (x: number[]): number => x[0] ** 2;`;
  const warnings = [
    { message: expect.stringContaining(`"${near}"`), location: { line: 1, column: 5 } },
  ];
  expect(hasTag(text)).toBe(true);
  expect(discover(text, 'f.ts').warnings).toMatchObject(warnings);
  expect((await script(text, [1, 2])).warnings).toMatchObject(warnings);
});

test.each([
  '/** @start of the billing period */ export function due(day: Date): string { return `${day}`; }',
  '/** @start of the billing period */ export const sum = (prices: number[]): number => prices[0];',
  '/** @start 2024-01-01 @n number of seats */ export const sum = (prices: number[]): number => prices[0];',
  '/** @gradient linear */ export const paint = (colour: string): string => colour;',
  '/** @state 1 @since 2 @static */ export const sum = (prices: number[]): number => prices[0];',
])('nothing is ours in %s', (text) => {
  const { definitions, errors, warnings } = discover(text, 'app.ts');
  expect([definitions.filter(({ tagged }) => tagged), errors, warnings]).toEqual([[], [], []]);
});

test.each(['@plot', '@measure', '@gradient'])(
  '%s with an unknown name is found as one types',
  (tag) => {
    const errors = (name) =>
      discover(
        `import { helper } from './h';\n/** @start 1 ${tag} ${name} */\nconst f = (x: number) => x;`,
        'f.ts',
      ).errors;
    expect(errors('helper')).toEqual([]);
    expect(errors('helpr')).toMatchObject([
      { message: expect.stringContaining('"helper"'), location: { line: 2 } },
    ]);
  },
);
