import { onwardFall } from './checks/onwardFall.js';
import { negativeCurvature } from './checks/saddle.js';
import { startMeetsTolerance, stillFalling } from './messages.js';
import { Descent } from './minimize/descent.js';
import { explainEnding } from './minimize/explain.js';
import { Scaling } from './minimize/scaling.js';
import { Run } from './run.js';
import type { MinimizeResult, Objective, SolveOptions } from './types.js';
import { brief } from './wording.js';

/** Minimizes from `start`, which is left as it is. Wrong options throw an InputError. */
export function minimize(
  objective: Objective,
  start: Float64Array,
  options: SolveOptions = {},
): MinimizeResult {
  const run = new Run('minimization', start, options);
  const scaling = run.settings.scale ? new Scaling(start) : undefined;
  const solved = scaling?.objective(objective) ?? objective;
  const origin = scaling?.scaled(start) ?? start;
  const descent = new Descent(run, solved, origin, scaling);
  const stop = descent.solve();
  const { seconds, functionEvaluations, gradientEvaluations } = run.budget;

  const { line, f, gradientNorm } = descent;
  const { warnings, directions, iterations } = run;
  const original = (z: Float64Array): Float64Array => (scaling?.original(z) ?? z).slice();
  let curvature: number | undefined;
  if (stop.status === 'converged') {
    if (iterations === 0 && gradientNorm > 0) warnings.push(startMeetsTolerance(run, gradientNorm));
    if (options.saddleTest !== false) {
      const earlier = iterations > 0 ? [line.otherX, origin] : [];
      const lower = onwardFall(solved, { x: line.x, f, earlier }, [line.otherG, directions.d]);
      if (lower !== undefined) warnings.push(stillFalling(f - lower));
      const scratch = [line.otherX, line.otherG, directions.d, run.arena.take()];
      curvature = negativeCurvature(
        solved,
        { x: line.x, g: line.g, gMax: run.products.gMax, gradientsSoFar: gradientEvaluations },
        scratch,
      );
    }
  }
  if (curvature !== undefined) {
    warnings.push(
      `f has negative curvature here (${brief(curvature, 2)} along one direction), so this point is a saddle or a maximum.`,
    );
  }
  run.arena.release();
  return {
    status: stop.status,
    message: explainEnding(stop, run, descent, curvature !== undefined),
    x: original(line.x),
    f,
    gradientNorm,
    ...(curvature !== undefined && { negativeCurvature: curvature }),
    iterations,
    functionEvaluations,
    gradientEvaluations,
    seconds,
    method: run.method.id,
    settings: run.settings,
    warnings,
    checks: [...directions.checks.summaries, ...descent.stepChecks.summaries],
    ...(stop.thrown && { thrown: { error: stop.thrown.error, x: original(stop.thrown.x) } }),
  };
}
