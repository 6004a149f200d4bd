// The nonlinear regressions of NIST's Statistical Reference Datasets, as sums of squares in TypeScript.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_METHOD, minimize } from '../../src/index.js';
import { loadTypeScript } from '../../src/objective/typescript/load.js';
import { printTable } from './support.js';

/** A file states its model in Fortran's notation, which is nearly TypeScript. */
function readRegression(text: string) {
  const [, left, right] = /^\s*(y|log\[y\])\s*=([^]*?)\+\s*e\s*$/m.exec(text)!;
  const model = right
    .replaceAll('[', '(')
    .replaceAll(']', ')')
    .replace(/\b(exp|cos|sin)\b/g, 'Math.$1')
    .replace('arctan', 'Math.atan')
    .replaceAll('pi', 'Math.PI')
    .replace(/\(\s*-\s*\(/g, '(0 - (');
  const parameters = [...text.matchAll(/^\s*b\d+\s*=(.*)$/gm)].map(([, row]) =>
    row.trim().split(/\s+/).map(Number),
  );
  const [heading, ...lines] = text
    .slice(text.lastIndexOf('Data:') + 'Data:'.length)
    .trim()
    .split(/\r?\n/);
  const words = (line: string) => line.trim().split(/\s+/);
  const source = `const data = ${JSON.stringify(lines.map((line) => words(line).map(Number)))};
export function squares([${parameters.map((_, i) => `b${i + 1}`)}]: number[]): number {
  let total = 0;
  for (const [${words(heading)}] of data) total += (${left === 'y' ? 'y' : 'Math.log(y)'} - (${model})) ** 2;
  return total;
}`;
  return {
    source,
    starts: [0, 1].map((k) => parameters.map((row) => row[k])),
    certified: parameters.map((row) => row[2]),
  };
}

export async function nist(folder: string) {
  const variants = [DEFAULT_METHOD, 'lbfgs'].flatMap((method) =>
    [1e-6, 0].flatMap((tolerance) =>
      [false, true].map((scale) => ({ method, tolerance, scale, hits: [0, 0] })),
    ),
  );
  const files = readdirSync(folder).filter((name) => name.endsWith('.dat'));
  for (const name of files) {
    const { source, starts, certified } = readRegression(readFileSync(join(folder, name), 'utf8'));
    for (const [k, start] of starts.entries()) {
      const loaded = await loadTypeScript(
        { kind: 'file', path: join(folder, `${name}.ts`), text: source },
        { start },
      );
      if (loaded.gradientSource !== 'automatic')
        throw new Error(`${name}: ${loaded.warnings[0].message}`);
      for (const { hits, ...options } of variants) {
        const { x } = minimize(loaded.objective, loaded.start, options);
        if (certified.every((value, i) => Math.abs(x[i] - value) <= 1e-4 * Math.abs(value)))
          hits[k]++;
      }
    }
  }
  printTable(
    `NIST: of ${files.length} regressions, those with four certified digits in every parameter`,
    [
      ['method', 'tolerance', 'scaled', 'from start 1', 'from start 2'],
      ...variants.map(({ method, tolerance, scale, hits }) => [
        method,
        tolerance && tolerance.toExponential(),
        scale ? 'yes' : 'no',
        ...hits,
      ]),
    ],
  );
}
