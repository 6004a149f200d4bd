import type { Stop } from './budget.js';
import type { Method } from './methods/types.js';
import type { ResolvedSettings, SolveResult } from './types.js';
import { brief, plural } from './wording.js';

interface Ending {
  method: Method;
  settings: ResolvedSettings;
  stop: Stop;
  iterations: number;
  functionEvaluations: number;
  isByVerdict?: boolean;
}

export type Explanation = Pick<SolveResult, 'message' | 'reason'>;

export function normName({ method, settings }: Pick<Ending, 'method' | 'settings'>): string {
  return `‖${method.kind === 'equations' ? 'F' : 'g'}‖${settings.norm === 'inf' ? '∞' : '₂'}`;
}

/** The endings that minimizing and solving share. `state` gives the numbers at the last point. */
export function commonEnding(ending: Ending, state: string, isRight: boolean = false): Explanation {
  const { settings, iterations, isByVerdict } = ending;
  const { status, thrown } = ending.stop;
  const after = `after ${plural(iterations, 'iteration')}`;
  const against = (sign: string): string =>
    isByVerdict ? '' : ` ${sign} ${brief(settings.tolerance)}`;
  const goOn = isRight ? '' : ' A higher limit would let it go on.';
  switch (status) {
    case 'converged':
      return {
        message: `Converged in ${plural(iterations, 'iteration')}: ${state}${against('≤')}.`,
        reason: `Converged: ${normName(ending)} met the tolerance.`,
      };
    case 'max-iterations':
      return {
        message: `Stopped at the limit of ${plural(iterations, 'iteration')}, with ${state}${against('>')}.${goOn}`,
        reason: 'Stopped at the limit on iterations.',
      };
    case 'max-evaluations':
      return {
        message: `Stopped at the limit of ${plural(ending.functionEvaluations, 'evaluation')}, ${after}, with ${state}.${goOn}`,
        reason: 'Stopped at the limit on evaluations.',
      };
    case 'timeout':
      return {
        message: `Stopped at the time limit of ${settings.timeout} s, ${after}, with ${state}.${goOn}`,
        reason: 'Stopped at the time limit.',
      };
    case 'cancelled':
      return { message: `Cancelled ${after}, with ${state}.`, reason: 'Cancelled.' };
    default:
      return { message: `The function threw ${after}: ${messageOf(thrown?.error)}` };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
