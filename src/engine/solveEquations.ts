import { type Stop, stopOf } from './budget.js';
import { setOf } from './equations/convexSet.js';
import { Projection } from './equations/projection.js';
import { InputError } from './inputError.js';
import { commonEnding, type Explanation, normName } from './messages.js';
import { Run } from './run.js';
import type { EquationsResult, SolveOptions, System } from './types.js';
import { brief, plural } from './wording.js';

/** Solves a monotone system F(x) = 0 without derivatives. `start` is left as it is. */
export function solveEquations(
  system: System,
  start: Float64Array,
  options: SolveOptions = {},
): EquationsResult {
  if (options.maximize) throw new InputError('A system is solved, so it cannot be maximized.');
  const run = new Run('equations', start, options);
  if (options.root && options.root.length !== start.length) {
    throw new InputError(
      `The known root has ${options.root.length} values, but n is ${start.length}.`,
    );
  }
  const set = setOf(options, start.length);
  if (set && !set.contains(start))
    run.warnings.push(
      'The start lies outside the set, so it was moved to the nearest point of it.',
    );
  const projection = new Projection(run, system, start, options.root, set);
  const stop = stopOf(() => projection.iterate());

  const { warnings, iterations, budget } = run;
  const { residualNorm, checks } = projection;
  const { violations, firstViolation } = checks.monotonicity.summary;
  if (violations > 0) {
    warnings.push(
      `F is not monotone: (F(a) − F(b))·(a − b) < 0 in ${plural(violations, 'iteration')}, first in iteration ${firstViolation}. These methods may then fail. Try −F, or minimize ‖F‖².`,
    );
  }
  if (stop.status === 'converged' && iterations === 0 && residualNorm > 0)
    warnings.push(
      `The start already meets the tolerance, with ${normName(run)} = ${brief(residualNorm)}. If it is not the answer, the function's values are too small for this tolerance: set one below ${brief(residualNorm * 1e-6, 1)}, or multiply the function by a large number.`,
    );
  run.arena.release();
  return {
    status: stop.status,
    ...explainEnding(stop, run, projection),
    x: projection.x.slice(),
    residualNorm,
    iterations,
    functionEvaluations: budget.functionEvaluations,
    gradientEvaluations: 0,
    seconds: budget.seconds,
    method: run.method.id,
    settings: run.settings,
    warnings,
    checks: [...run.directions.checks.summaries, ...checks.summaries],
    ...(stop.thrown && { thrown: stop.thrown }),
  };
}

function explainEnding(stop: Stop, run: Run, { residualNorm, current }: Projection): Explanation {
  const state = `${normName(run)} = ${brief(residualNorm)}`;
  if (stop.status === 'non-finite') {
    const index = current.residual.findIndex((value) => !Number.isFinite(value));
    return {
      message: `Row ${index + 1} of F is ${current.residual[index]} at the start point. Start where F is defined.`,
    };
  }
  if (stop.status !== 'stalled')
    return commonEnding(
      {
        ...run.budget,
        method: run.method,
        settings: run.settings,
        iterations: run.iterations,
        stop,
      },
      state,
    );
  const cause =
    'F may have no root or may not be monotone, or the tolerance is below its rounding error.';
  return {
    message: `Stalled after ${plural(run.iterations, 'iteration')}, with ${state} > ${brief(run.settings.tolerance)}. ${cause}`,
    reason: `Stalled. ${cause}`,
  };
}
