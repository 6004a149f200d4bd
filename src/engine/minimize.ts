import { Auto, type Outcome } from './auto/auto.js';
import { type Box, boxOf } from './bounds/box.js';
import { InputError } from './inputError.js';
import { AUTO, methodToRun } from './methods/index.js';
import { explainEnding, wouldAutoHelp } from './minimize/explain.js';
import { type LegOptions, runLeg } from './minimize/leg.js';
import { checkStart } from './run.js';
import { negated, senseOf, withSignRestored } from './sense.js';
import type { MinimizeResult, Objective, SolveOptions } from './types.js';
import { Judge } from './verdict/judge.js';
import { brief, plainName, plural } from './wording.js';

/** Minimizes from `start`, which is left as it is. Wrong options throw an InputError. */
export function minimize(
  given: Objective,
  givenStart: Float64Array,
  givenOptions: SolveOptions = {},
): MinimizeResult {
  const { maximize, onIteration, nameOf = plainName } = givenOptions;
  checkStart(givenStart);
  if (givenOptions.sumAtMost !== undefined)
    throw new InputError('A bound on the sum is for systems only. A minimization takes a box.');
  const box = boxOf(givenOptions, givenStart.length, nameOf);
  const start = box?.clipped(givenStart) ?? givenStart;
  const sense = senseOf(givenOptions);
  const objective = maximize ? negated(given) : given;
  const options = {
    ...givenOptions,
    box,
    nameOf,
    onIteration: onIteration && maximize ? withSignRestored(onIteration) : onIteration,
  };
  const method = methodToRun(options.method, 'minimization', options);
  const wantsVerdict = options.verdict ?? options.saddleTest ?? true;
  const judge = new Judge(objective, start, options);
  const outcome =
    method === AUTO
      ? new Auto(objective, start, options, judge).solve(wantsVerdict)
      : runNamed(objective, start, { ...options, method }, wantsVerdict ? judge : undefined);

  const { leg, judgement, stages, tolerated } = outcome;
  const { stop, x, f, gradientNorm, iterations, functionEvaluations, gradientEvaluations } = leg;
  if (
    method !== AUTO &&
    (options.method === AUTO || String(options.method).toLowerCase() === AUTO.id)
  ) {
    leg.warnings.push(
      `auto chooses its own search and parameters. One was set, so this is a run of ${method.id} alone.`,
    );
  }
  if (box) leg.warnings.unshift(...clippingOf(givenStart, box, nameOf));
  const uncertainty = wantsVerdict && judgement ? judge.uncertaintyAt(x, judgement) : undefined;
  if (typeof uncertainty === 'string') leg.warnings.push(uncertainty);
  const curvature = judgement?.finding?.curvature;
  return {
    status: stop.status,
    ...explainEnding(leg, judgement, sense),
    ...(wantsVerdict && { verdict: judgement && judge.updated(judgement).verdict }),
    ...(wouldAutoHelp(leg, judgement) && { advice: 'auto' }),
    x,
    f: sense.sign * f,
    gradientNorm,
    ...(box && { activeBounds: box.activeAt(x, nameOf) }),
    ...(typeof uncertainty === 'object' && uncertainty),
    ...(curvature !== undefined && { negativeCurvature: curvature }),
    iterations,
    functionEvaluations,
    gradientEvaluations,
    seconds: leg.seconds,
    method: leg.method.id,
    stages,
    settings: leg.settings,
    warnings: leg.warnings,
    checks: leg.checks,
    ...(stop.thrown && { thrown: stop.thrown }),
    ...(tolerated && { tolerated }),
  };
}

function clippingOf(start: Float64Array, box: Box, nameOf: (index: number) => string): string[] {
  const outside = [...start.keys()].filter((i) => box.clip(start[i], i) !== start[i]);
  if (outside.length === 0) return [];
  const [i] = outside;
  const others =
    outside.length > 1 ? `, and ${plural(outside.length - 1, 'other variable')} too` : '';
  return [
    `The start lies outside the bounds, so ${nameOf(i)} was moved from ${brief(start[i], 6)} to ${brief(box.clip(start[i], i), 6)}${others}.`,
  ];
}

function runNamed(
  objective: Objective,
  start: Float64Array,
  options: LegOptions,
  judge?: Judge,
): Outcome {
  const leg = runLeg(objective, start, options);
  const { method, iterations, functionEvaluations, gradientEvaluations, seconds } = leg;
  return {
    leg,
    judgement: judge?.judge(leg.x, { status: leg.stop.status, gradientEvaluations, seconds }),
    stages: [{ method: method.id, iterations, functionEvaluations, gradientEvaluations }],
  };
}
