import { fileURLToPath } from 'node:url';
import { formatColumns } from '../../src/cli/output.js';

export const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));

export function printTable(title: string, rows: (string | number)[][]) {
  const text = (cell: string | number) =>
    typeof cell === 'number' && !Number.isInteger(cell)
      ? String(Number(cell.toPrecision(3)))
      : String(cell);
  console.log(
    `\n${title}\n${formatColumns(
      rows.map((row) => row.map(text)),
      '  ',
    )}`,
  );
}

/** The least time of each task, in ms. They take turns, so that a slow spell of the machine hits all alike. */
export function race(tasks: (() => unknown)[], { rounds = 7, seconds = 0.6 } = {}) {
  const best = tasks.map(() => Infinity);
  const began = performance.now();
  for (let round = 0; round < rounds || performance.now() - began < 1000 * seconds; round++) {
    tasks.forEach((task, i) => {
      const start = performance.now();
      task();
      best[i] = Math.min(best[i], performance.now() - start);
    });
  }
  return best;
}

/** Extended Rosenbrock, written by hand. */
export const rosenbrock = {
  value(x: Float64Array) {
    let f = 0;
    for (let i = 0; i < x.length; i += 2) {
      const a = x[i + 1] - x[i] * x[i];
      const b = 1 - x[i];
      f += 100 * a * a + b * b;
    }
    return f;
  },
  valueAndGradient(x: Float64Array, g: Float64Array) {
    let f = 0;
    for (let i = 0; i < x.length; i += 2) {
      const a = x[i + 1] - x[i] * x[i];
      const b = 1 - x[i];
      f += 100 * a * a + b * b;
      g[i] = -400 * a * x[i] - 2 * b;
      g[i + 1] = 200 * a;
    }
    return f;
  },
};

export const rosenbrockStart = (n: number) =>
  Float64Array.from({ length: n }, (_, i) => (i % 2 ? 1 : -1.2));
