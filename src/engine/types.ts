import type { Trial } from './iterate.js';
import type { LineSearch } from './lineSearch/types.js';
import type { Method, Restart } from './methods/types.js';
import type { SolverSettings } from './settings.js';
import type { CheckId } from './trace.js';

export type { Objective, Residuals, System } from './objective.js';

export type { Trial };

export const STATUSES = [
  'converged',
  'max-iterations',
  'max-evaluations',
  'timeout',
  'cancelled',
  'stalled',
  'unbounded',
  'non-finite',
  'error',
] as const;
export type Status = (typeof STATUSES)[number];

/** A view of the solver after a step. Its buffers are reused: copy what you keep. */
export interface Iteration {
  /** One row of the trace. */
  row: Float64Array;
  x: Float64Array;
  /** The point and direction from which the last step was taken, and its trials. Not for row 0. */
  lastStep(): { from: Float64Array; direction: Float64Array; trials: Trial[] };
}

/** What belongs to a problem, beside its function and start. */
/** For each variable, how far its bounds keep off the limits of `<` and `>`; otherwise 0. */
export type Gaps = Record<'lower' | 'upper', Float64Array>;

export interface ProblemOptions {
  /** One bound for all variables, or one for each. The function is never called outside them. */
  lower?: number | ArrayLike<number>;
  upper?: number | ArrayLike<number>;
  gaps?: Gaps;
  /** For a system: its set also has Σ x ≤ this. Trial points may leave the set. */
  sumAtMost?: number;
  /** The result, the trace and the messages keep the function's own sign. */
  maximize?: boolean;
  /** f is a negative log-likelihood, or with `maximize` a log-likelihood. It turns on standard errors. */
  likelihood?: boolean;
}

export interface SolveOptions
  extends Omit<SolverSettings, 'lineSearch' | 'restart'>, ProblemOptions {
  /** An id, or one of your own. */
  lineSearch?: SolverSettings['lineSearch'] | LineSearch;
  restart?: SolverSettings['restart'] | Restart;
  method?: string | Method;
  /** Called once for each row of the trace, the start included. */
  onIteration?(iteration: Iteration): void;
  /** Polled between evaluations; true ends the run as `cancelled`. */
  shouldStop?(): boolean;
  /** The coordinates that the trace keeps. Default [0, 1]. */
  pathAxes?: readonly [number, number];
  /** The variables' names, for messages. Default: x[0], x[1], … */
  nameOf?(index: number): string;
  /** The earlier name of `verdict`. */
  saddleTest?: boolean;
  /** A known root of a system, for the Fejér check. */
  root?: Float64Array;
}

export interface CheckSummary {
  id: CheckId;
  /** The condition in words and symbols, with its constants filled in. */
  condition: string;
  checked: number;
  violations: number;
  /** The iteration of the first violation. */
  firstViolation: number | null;
  /** The checked quantity at its worst, whether or not that was a violation, and where. */
  worst: number | null;
  worstIteration: number | null;
  /** Set when the check tests a claim of the method. */
  claim?: { standing: 'proved' | 'stated'; withinHypotheses: boolean };
}

/** The settings that a run used, with the defaults filled in. */
export interface ResolvedSettings extends SolverSettings {
  parameters: Record<string, number>;
  lineSearch: NonNullable<SolverSettings['lineSearch']>;
  maxTrials: number;
  restart: NonNullable<SolverSettings['restart']>;
  tolerance: number;
  norm: NonNullable<SolverSettings['norm']>;
  maxIterations: number;
}

export interface SolveResult {
  status: Status;
  /** How the run ended, with its numbers, and what to try next. */
  message: string;
  /** The same without the run's numbers, to stand beside them. Missing if the function failed. */
  reason?: string;
  x: Float64Array;
  iterations: number;
  functionEvaluations: number;
  gradientEvaluations: number;
  seconds: number;
  method: string;
  settings: ResolvedSettings;
  warnings: string[];
  checks: CheckSummary[];
  /** With status `error`: what the function threw, and at which point. */
  thrown?: { error: unknown; x: Float64Array };
}

export const VERDICT_KINDS = ['minimum', 'unfinished', 'saddle', 'flat', 'undecided'] as const;
export type VerdictKind = (typeof VERDICT_KINDS)[number];

/** Whether the final point is right, whatever the units of f and of the variables. */
export interface Verdict {
  kind: VerdictKind;
  /** One sentence. */
  message: string;
  /** The right digits of the worst variable, where they can be told. */
  digits: number | null;
  /** The first few that are at fault: not yet right, without effect on f, or right only as a 0. */
  variables: string[];
  /** For `flat`: the point is one of many equally good minima, which is no cause for alarm. */
  isValley?: boolean;
  /** Too large for every direction to be looked at, so a very weak one may have fewer digits. */
  isSampled?: boolean;
  /** A point with a lower f, which shows that this one is not the answer. */
  witness?: { x: Float64Array; f: number };
  /** Its own work, which the result's counts and time leave out. */
  functionEvaluations: number;
  gradientEvaluations: number;
  seconds: number;
}

/** One method's share of a run. The trace's column `stage` is an index into the list of them. */
export interface Stage {
  method: string;
  iterations: number;
  functionEvaluations: number;
  gradientEvaluations: number;
  /** For a later stage: why it was needed, and where it began. One sentence. */
  reason?: string;
  /** A later stage's own settings and checks. Those of the first are the result's. */
  settings?: ResolvedSettings;
  checks?: CheckSummary[];
}

/** A variable that ended on one of its bounds. Equal bounds make it `fixed`. */
export interface ActiveBound {
  index: number;
  variable: string;
  side: 'lower' | 'upper' | 'fixed';
  value: number;
}

export interface Correlation {
  variables: [string, string];
  value: number;
}

/** What a fit or a likelihood says of its parameters, at a point that is right. */
export interface Uncertainty {
  /** Null for a variable on a bound, or in a combination that the data cannot tell. */
  standardErrors: (number | null)[];
  /** The strong ones, the strongest first. */
  correlations: Correlation[];
}

export interface MinimizeResult extends SolveResult, Partial<Uncertainty> {
  f: number;
  /** Present if there are bounds. */
  activeBounds?: ActiveBound[];
  /** With bounds, that of the projected gradient. */
  gradientNorm: number;
  /** Left out only if the option `verdict` is false. */
  verdict?: Verdict;
  /** They add up to the totals. A named method has one. */
  stages: Stage[];
  /** What would help, for a front end to offer: going on with `auto`. */
  advice?: 'auto';
  /** The first throw at a trial point that `auto` took for NaN and got past. */
  tolerated?: { error: unknown; x: Float64Array };
  /** The curvature along one direction, when that shows the final point to be a saddle or a maximum. */
  negativeCurvature?: number;
}

export interface EquationsResult extends SolveResult {
  residualNorm: number;
}
