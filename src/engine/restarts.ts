import type { Iterate, Method, Restart } from './methods/types.js';
import { OWN, type RestartRule } from './settings.js';

export const POWELL_THRESHOLD = 0.2;
/** Dai and Kou's restart: f has been this close to a parabola for this many steps, but not since the last restart. */
const PARABOLIC = { misfit: 1e-3, steps: 3 };
/** The adaptive rule heeds Powell's test only after this many steps. At once, it would restart too often. */
const STEPS_BEFORE_POWELL = 20;

function isJammed({ scalars: { gp, gg } }: Iterate): boolean {
  return Math.abs(gp) >= POWELL_THRESHOLD * gg;
}

const POWELL: Restart = { create: () => (at) => isJammed(at) && 'powell' };

const PERIODIC: Restart = {
  create:
    (n) =>
    (_, { sinceRestart }) =>
      sinceRestart >= n && 'periodic',
};

const ADAPTIVE: Restart = {
  create() {
    let parabolicSteps = 0;
    return (at, { sinceRestart, misfit }) => {
      parabolicSteps = misfit < PARABOLIC.misfit ? parabolicSteps + 1 : 0;
      const isNewlyParabolic = parabolicSteps === PARABOLIC.steps && sinceRestart > PARABOLIC.steps;
      return (
        (isNewlyParabolic || (isJammed(at) && sinceRestart >= STEPS_BEFORE_POWELL)) && 'adaptive'
      );
    };
  },
};

/** The rules that each setting stands for. The first that fires is traced. */
export const RESTARTS: Readonly<Record<RestartRule, readonly Restart[]>> = {
  none: [],
  powell: [POWELL],
  periodic: [PERIODIC],
  'powell+periodic': [POWELL, PERIODIC],
  adaptive: [ADAPTIVE],
};

/** The rules in force: those that the setting names, or the method's own. */
export function restartsOf(method: Method, rule: RestartRule | typeof OWN): readonly Restart[] {
  return rule === OWN ? [method.ownRestart as Restart] : RESTARTS[rule];
}
