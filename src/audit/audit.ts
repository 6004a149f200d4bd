import { meetsHypotheses } from '../engine/checks/directionChecks.js';
import { InputError } from '../engine/inputError.js';
import { DAI_KOU } from '../engine/methods/daiLiao.js';
import { ANY_SEARCH, descentText, fixedClaim } from '../engine/methods/define.js';
import { AUTO } from '../engine/methods/index.js';
import type { Method, SpanMethod } from '../engine/methods/types.js';
import { resolveSettings } from '../engine/resolveSettings.js';
import { loadMethod } from '../sources/load.js';
import { type Case, Cases, describeSettings, fails } from './cases.js';
import { construct } from './construct/construct.js';
import { searchRuns } from './runSearch.js';
import * as say from './sentences.js';
import { obstacleOf } from './states/worstCase.js';
import type { AuditHooks, AuditRequest, AuditResult, Constructed } from './types.js';

/** For the runs on built-in problems: when the states have given an answer, and when the runs must. */
const SECONDS = { beside: 1, alone: 30 };

interface Findings {
  usual: Case;
  curve: Case[];
  /** The first case in which the claim was not seen to hold. */
  doubtful?: Case;
  constructed?: Constructed;
  repairs: string[];
}

class Cancelled {}

/** Finds a method's worst descent ratio, and a run that breaks its claim if there is one. */
export async function runAudit(
  request: AuditRequest,
  hooks: AuditHooks = {},
): Promise<AuditResult> {
  const began = performance.now();
  const { settings: fixed = {} } = request;
  const { method, warnings } = await loadMethod(request.method);
  const resolved = resolveSettings(method, fixed);
  const bound = fixed.sufficientDescent ?? method.claim?.constant(resolved.parameters, resolved);
  const obstacle = obstacleOf(method, fixed);
  checkAuditable(method, bound === undefined ? obstacle : undefined);

  const states = obstacle ? undefined : await searchStates(method as SpanMethod, request, hooks);
  const { usual, doubtful, constructed, repairs = [] } = states ?? {};
  const finite = (ratio: number): number | null => (Number.isFinite(ratio) ? ratio : null);
  const common = {
    method: method.id,
    basis: states ? ('states' as const) : ('runs' as const),
    bound,
    ...(usual && usual.ratio < Infinity && { worstRatio: finite(usual.ratio) }),
    under: usual && describeSettings(usual.resolved),
    repairs,
    curve: (states?.curve ?? [])
      .filter(({ ratio }) => ratio < Infinity)
      .map((one) => ({ c2: one.resolved.c2!, worstRatio: finite(one.ratio), bound: one.bound })),
    constructed,
    warnings,
  };
  const seconds = (): number => (performance.now() - began) / 1000;
  if (bound === undefined) {
    return {
      ...{ ...common, claim: `none, under ${describeSettings(resolved)}`, answer: 'unclaimed' },
      ...{ runs: 0, iterations: 0, seconds: seconds(), counterexample: null },
      message: usual ? say.unclaimed(usual) : 'The audit was cancelled.',
    };
  }

  const claim = method.claim ?? fixedClaim(bound, 'stated', ANY_SEARCH);
  const isDecided = states && (constructed || !doubtful) && request.runs === undefined;
  const budget = request.seconds ?? (isDecided ? SECONDS.beside : SECONDS.alone);
  // With no hypotheses of its own, the claim is the user's, made for the settings in force.
  const settings = method.claim ? fixed : { ...(resolved.c2 && { c2: resolved.c2 }), ...fixed };
  const search = searchRuns(method, claim, { ...request, settings, seconds: budget }, hooks);
  const counterexample = search.found ?? constructed ?? null;
  // A run has reached a state that the search missed, so its ratios are too high.
  const isMissed = Boolean(states && search.found && !(doubtful && fails(doubtful)));
  const answer = (): Pick<AuditResult, 'answer' | 'message'> => {
    if (counterexample) {
      const isWithin = meetsHypotheses(
        claim.hypotheses,
        resolveSettings(method, counterexample.settings),
      );
      const found = { known: search.found, constructed, failure: isMissed ? undefined : doubtful };
      const message = say.refuted(found, repairs) + (isMissed ? say.MISSED : '');
      const outside = " The settings that you fixed are outside the claim's hypotheses.";
      return { answer: 'refuted', message: isWithin ? message : message + outside };
    }
    if (usual && !doubtful) return { answer: 'holds', message: say.holding(usual, search) };
    const why = { obstacle: obstacle ?? 'the audit was cancelled', doubtful };
    return { answer: 'undecided', message: say.undecided(why, repairs, search) };
  };
  return {
    ...common,
    ...(isMissed && { basis: 'runs', worstRatio: undefined, under: undefined, curve: [] }),
    claim: `${descentText(bound)}, under ${method.claim ? claim.hypotheses.text : describeSettings(resolved)}`,
    ...answer(),
    ...{ runs: search.runs, iterations: search.iterations, seconds: seconds(), counterexample },
  };
}

function checkAuditable(method: Method, obstacleWithoutClaim: string | undefined): void {
  if (method === AUTO) {
    throw new InputError(
      `auto runs several methods in turn, and makes no claim of its own. Audit one of them, such as ${DAI_KOU.id}.`,
    );
  }
  if (!obstacleWithoutClaim) return;
  throw new InputError(
    `${method.id} makes no claim to audit, and its states cannot be searched, because ${obstacleWithoutClaim}. State a descent constant, as "descent = …" does in a method file. 0 asks for plain descent.`,
    undefined,
    'missing-claim',
  );
}

/** Undefined if it was cancelled. */
async function searchStates(
  method: SpanMethod,
  { method: reference, settings = {}, seed = 1 }: AuditRequest,
  { onProgress, shouldStop }: AuditHooks,
): Promise<Findings | undefined> {
  let searched = 0;
  const onCase = (): void => {
    if (shouldStop?.()) throw new Cancelled();
    onProgress?.({ runs: 0, fraction: ++searched / (searched + 10) });
  };
  try {
    const cases = new Cases(method, settings, seed, onCase);
    const findings = { usual: cases.usual, curve: cases.curve(), repairs: [] };
    const claimed = [...cases.claimed()];
    const failures = [...new Set(claimed.filter(fails))];
    // The mildest failure tells most, and the grossest is the easiest to build.
    const tried = new Set([failures[0], failures.at(-1)]);
    for (const failure of tried) {
      if (!failure) continue;
      const goal = { settings: failure.settings, bound: failure.bound!, worstRatio: failure.ratio };
      const constructed = await construct(method, reference, goal, { seed, shouldStop });
      if (constructed)
        return { ...findings, doubtful: failure, constructed, repairs: cases.repairsOf(failure) };
    }
    if (failures[0])
      return { ...findings, doubtful: failures[0], repairs: cases.repairsOf(failures[0]) };
    const doubtful = claimed.find(({ isSettled, ratio }) => !isSettled || ratio === Infinity);
    return { ...findings, doubtful };
  } catch (error) {
    if (error instanceof Cancelled) return undefined;
    throw error;
  }
}
