import type { Method } from './methods/types.js';
import type { SolverSettings } from './settings.js';
import type { CheckId } from './trace.js';

/** A smooth function. Neither call may change x. */
export interface Objective {
  value(x: Float64Array): number;
  /** Returns f(x) and overwrites all of `gradient`. */
  valueAndGradient(x: Float64Array, gradient: Float64Array): number;
}

/** Writes F(x) over all of `out`. It may not change x. */
export type System = (x: Float64Array, out: Float64Array) => void;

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

/** One trial of a line search. `slope` is NaN where only f was evaluated. */
export interface Trial {
  alpha: number;
  value: number;
  slope: number;
}

/** A view of the solver after a step. Its buffers are reused: copy what you keep. */
export interface Iteration {
  /** One row of the trace. */
  row: Float64Array;
  x: Float64Array;
  /** The point and direction from which the last step was taken, and its trials. Not for row 0. */
  lastStep(): { from: Float64Array; direction: Float64Array; trials: Trial[] };
}

export interface SolveOptions extends SolverSettings {
  method?: string | Method;
  /** Called once for each row of the trace, the start included. */
  onIteration?(iteration: Iteration): void;
  /** Polled between evaluations; true ends the run as `cancelled`. */
  shouldStop?(): boolean;
  /** The coordinates that the trace keeps. Default [0, 1]. */
  pathAxes?: readonly [number, number];
  /** Whether to test the final point for negative curvature, and for a further fall of f. Default: true. */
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

export interface MinimizeResult extends SolveResult {
  f: number;
  gradientNorm: number;
  /** The curvature along one direction, when that shows the final point to be a saddle or a maximum. */
  negativeCurvature?: number;
}

export interface EquationsResult extends SolveResult {
  residualNorm: number;
}
