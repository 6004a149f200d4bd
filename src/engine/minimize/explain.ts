import type { Stop } from '../budget.js';

import { commonMessage, normName } from '../messages.js';
import type { Run } from '../run.js';
import { brief, plural } from '../wording.js';
import type { Descent } from './descent.js';

const SCALE_HINT =
  ' If the variables differ much in size, scale them by the start point (--scale, or "Scale" in the panel).';

/** It keeps the curvature that a CG method has to find again and again. */
const MEMORY_HINT = ' The method lbfgs often gets further on such a function.';

/** How a minimization ended, with its numbers, and what to try next. */
export function explainEnding(stop: Stop, run: Run, descent: Descent, isSaddle: boolean): string {
  const { f, gradientNorm, line } = descent;
  const state = `f = ${brief(f, 8)} and ${normName(run)} = ${brief(gradientNorm)}`;
  const after = `after ${plural(run.iterations, 'iteration')}`;
  const hints =
    line.x.length === 1
      ? ''
      : (run.settings.scale ? '' : SCALE_HINT) + ('createRule' in run.method ? '' : MEMORY_HINT);
  if (isSaddle)
    return `Reached a stationary point that is not a minimum, ${after}: ${state}. Start again from a point nearby.`;
  switch (stop.status) {
    case 'non-finite': {
      const index = line.g.findIndex((value) => !Number.isFinite(value));
      const what = Number.isFinite(f)
        ? `Component ${index + 1} of the gradient is ${line.g[index]}`
        : `f is ${f}`;
      return `${what} at the start point. Start where the function is defined and smooth.`;
    }
    case 'unbounded':
      return `f seems to have no lower bound: ${after} it is ${brief(f)}, and still falling. Check its signs, or add a term that holds x back.`;
    case 'stalled':
      return `Stalled ${after}, with ${state} > ${brief(run.settings.tolerance)}. ${faultOfFunction(descent) ?? stallCause(run, descent) + hints}`;
    case 'max-iterations':
      return commonMessage(stop, run, state) + hints;
    default:
      return commonMessage(stop, run, state);
  }
}

/** Causes that no setting would mend. */
function faultOfFunction({ line, gradientNorm, startNorm }: Descent): string | undefined {
  if (
    line.trials
      .slice(-6)
      .some(({ alpha, value }) => Number.isFinite(alpha) && !Number.isFinite(value))
  ) {
    return 'f is not finite just beyond this point, so its least value may lie on the edge of its domain.';
  }
  if (gradientNorm > 1e12 * startNorm) {
    return 'The gradient has grown without bound, so f may have a pole here, and no least value.';
  }
  return undefined;
}

function stallCause({ settings }: Run, { gradientNorm, startNorm }: Descent): string {
  if (gradientNorm > 1e-4 * startNorm) {
    return 'The gradient has not shrunk, yet no step lowers f. That is the mark of a kink, as in abs, min or max: this may be the minimum, and smoothing the kink would tell.';
  }
  const search =
    settings.lineSearch === 'approximate-wolfe'
      ? ''
      : ', or use the approximate-wolfe search, which goes on by slopes';
  return `Rounding, noise or a kink hides any further decrease of f. Loosen the tolerance${search}.`;
}
