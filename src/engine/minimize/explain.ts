import { commonEnding, type Explanation, normName } from '../messages.js';
import type { Sense } from '../sense.js';
import type { Judgement } from '../verdict/judge.js';
import { brief, plural } from '../wording.js';
import type { Leg } from './leg.js';

const OFFER = ' The method auto, with no tolerance set, goes on until the point is right.';

/** Whether `auto` has a next move at such a point. */
export function wouldAutoHelp(
  { stop, isByVerdict }: Leg,
  judgement: Judgement | undefined,
): boolean {
  const found = judgement?.finding?.case;
  if (isByVerdict || stop.status === 'unbounded') return false;
  if (!judgement) return stop.status === 'stalled' || stop.status === 'max-iterations';
  return found === 'unfinished' || found === 'saddle' || found === 'plateau' || found === 'fading';
}

/** How a minimization ended, with its numbers. Whether the point is right is for the verdict to say. */
export function explainEnding(
  leg: Leg,
  judgement: Judgement | undefined,
  sense: Sense,
): Explanation {
  const ending = describeEnding(leg, judgement, sense);
  return wouldAutoHelp(leg, judgement) ? { ...ending, message: ending.message + OFFER } : ending;
}

function describeEnding(leg: Leg, judgement: Judgement | undefined, sense: Sense): Explanation {
  const { gradientNorm, stop, settings, badEntry } = leg;
  const f = sense.sign * leg.f;
  const state = `f = ${brief(f, 8)} and ${normName(leg)} = ${brief(gradientNorm)}`;
  const after = `after ${plural(leg.iterations, 'iteration')}`;
  const kind = judgement?.verdict.kind;
  const shortfall = leg.isByVerdict ? '' : ` > ${brief(settings.tolerance)}`;
  switch (stop.status) {
    case 'converged': {
      const levelled = `f changed by less than ${brief(settings.fTolerance ?? 0)} of itself`;
      if (leg.hasLevelledOff)
        return {
          message: `Converged in ${plural(leg.iterations, 'iteration')}: ${levelled}, with ${state}.`,
          reason: `Stopped because ${levelled}.`,
        };
      const reason = 'Stopped because the gradient met the tolerance.';
      if (kind === 'saddle')
        return {
          message: `Reached a stationary point that is not a ${sense.minimum}, ${after}: ${state}.`,
          reason,
        };
      if (
        kind === 'unfinished' ||
        judgement?.verdict.witness ||
        judgement?.finding?.case === 'fading'
      )
        return {
          message: `Met the gradient test ${after}, with ${state}, but for this function that is not enough.`,
          reason,
        };
      return { ...commonEnding(leg, state), reason };
    }
    case 'non-finite': {
      const what =
        Number.isFinite(f) && badEntry
          ? `Component ${badEntry.index + 1} of the gradient is ${sense.sign * badEntry.value}`
          : `f is ${f}`;
      return {
        message: `${what} at the start point. Start where the function is defined and smooth.`,
      };
    }
    case 'unbounded': {
      const remedy = 'Check its signs, or add a term that holds x back.';
      return {
        message: `f seems to have no ${sense.floor}: ${after} it is ${brief(f)}, and still ${sense.falling}. ${remedy}`,
        reason: `f seems to have no ${sense.floor}. ${remedy}`,
      };
    }
    case 'stalled': {
      const cause = stallCause(leg, judgement, sense);
      return {
        message: `Stalled ${after}, with ${state}${shortfall}.${cause}`,
        reason: `Stalled.${cause}`,
      };
    }
    default:
      return commonEnding(leg, state, kind === 'minimum');
  }
}

function stallCause(leg: Leg, judgement: Judgement | undefined, { least, minimum }: Sense): string {
  const found = judgement?.finding?.case;
  if (found === 'minimum' || found === 'valley')
    return ' Rounding keeps the gradient above the tolerance.';
  if (leg.isAtEdge)
    return ` f is not finite just beyond this point, so its ${least} value may lie on the edge of its domain.`;
  if (leg.gradientNorm > 1e12 * leg.startNorm)
    return ` The gradient has grown without bound, so f may have a pole here, and no ${least} value.`;
  if (found === 'kink') return ' If the kink comes from abs, min or max, smoothing it would tell.';
  if (leg.isByVerdict && found === 'unfinished')
    return ` No method got any further: f may have no ${minimum} in this direction, so try another start.`;
  return '';
}
