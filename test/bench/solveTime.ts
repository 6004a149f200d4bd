import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { CACHE } from '../../scripts/support/commands.js';
import { minimize } from '../../src/index.js';
import { SharedState } from '../../src/runner/sharedState.js';
import { here, printTable, race, rosenbrock, rosenbrockStart } from './support.js';

const outputOf = (program: string, args: unknown[]) =>
  execFileSync(program, args.map(String), { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] })
    .split(' ')
    .map(Number);

/** Each gives its least time in ms and its final ‖g‖∞, or throws if it is not installed. */
const PEERS: Record<string, (n: number, rounds: number) => number[]> = {
  'GSL conjugate_pr (libgsl-dev)'(n, rounds) {
    mkdirSync(CACHE, { recursive: true });
    outputOf('cc', [
      '-O2',
      here('peers/gsl.c'),
      '-o',
      join(CACHE, 'gsl'),
      '-lgsl',
      '-lgslcblas',
      '-lm',
    ]);
    return outputOf(join(CACHE, 'gsl'), [n, rounds]);
  },
  'SciPy CG (python3-scipy)'(n, rounds) {
    const run = (python: string) => outputOf(python, [here('peers/scipy_cg.py'), n, rounds]);
    try {
      return run('python3');
    } catch {
      return run('/usr/bin/python3');
    }
  },
  'fmin conjugateGradient'(n, rounds) {
    const { conjugateGradient } = createRequire(import.meta.url)('fmin');
    // A copy of the function, so that plain arrays do not slow down our own calls.
    const evaluate = new Function(`return function ${rosenbrock.valueAndGradient}`)();
    const start = Array.from(rosenbrockStart(n));
    const solve = (maxIterations: number) =>
      conjugateGradient(evaluate, start, { maxIterations }).fxprime.reduce(
        (most, g) => Math.max(most, Math.abs(g)),
        0,
      );
    // It has no tolerance to set, so it gets just the iterations that reach ours, if its own test lets it.
    let [iterations, norm, last] = [0, Infinity, NaN];
    while (norm > 1e-6 && norm !== last) [last, norm] = [norm, solve((iterations += 8))];
    for (let step = 4; step >= 1 && norm <= 1e-6; step /= 2)
      if (solve(iterations - step) <= 1e-6) iterations -= step;
    return [race([() => (norm = solve(iterations))], { rounds, seconds: 0 })[0], norm];
  },
};

export function solveTime() {
  const rows = [['n', 'solver', 'ms', '‖g‖∞', 'ours / theirs']];
  for (const [n, rounds] of [
    [1e4, 100],
    [1e6, 3],
  ]) {
    const start = rosenbrockStart(n);
    const [ours] = race([() => minimize(rosenbrock, start)], { rounds: 2 * rounds });
    rows.push([n, 'CG Lab', ours, minimize(rosenbrock, start).gradientNorm.toExponential(1), '']);
    for (const [name, peer] of Object.entries(PEERS)) {
      try {
        const [ms, norm] = peer(n, rounds);
        rows.push([n, name, ms, norm.toExponential(1), ours / ms]);
      } catch {
        rows.push([n, name, 'skipped: not installed', '', '']);
      }
    }
  }
  printTable('Extended Rosenbrock: the whole call, warm, with hand-written gradients', rows);
}

export function scaling() {
  const rows = [1e6, 1e7].map((n) => {
    const start = rosenbrockStart(n);
    globalThis.gc?.();
    const before = process.memoryUsage().arrayBuffers;
    const held: number[] = [];
    const { iterations, seconds, functionEvaluations } = minimize(rosenbrock, start, {
      onIteration: () => held.push(process.memoryUsage().arrayBuffers - before),
    });
    return [
      n,
      iterations,
      seconds,
      (1e9 * seconds) / n / functionEvaluations,
      Math.max(...held) / (8 * n),
      (held.at(-1) - held[0]) / (8 * n),
    ];
  });
  printTable('Growth with n', [
    [
      'n',
      'iterations',
      's',
      'ns per variable and evaluation',
      'vectors held',
      'vectors added in the loop',
    ],
    ...rows,
  ]);
}

export function traceCost() {
  const start = rosenbrockStart(1e4);
  const shared = new SharedState();
  const hooks = {
    onIteration: ({ row, x }) => shared.writeRow(row, x),
    shouldStop: () => shared.poll(),
  };
  const [bare, traced] = race(
    [
      () => minimize(rosenbrock, start),
      () => (shared.reset(true), minimize(rosenbrock, start, hooks)),
    ],
    { seconds: 2 },
  );
  // With two variables the vectors cost nothing, so this is all the rest of an iteration, checks included.
  const tiny = rosenbrockStart(2);
  const [overhead] = race([() => minimize(rosenbrock, tiny)]);
  printTable('Trace and checks at n = 10,000', [
    ['part', '% of the solve'],
    ['the trace', 100 * (traced / bare - 1)],
    ['the checks, at most', (100 * overhead) / bare],
  ]);
}
