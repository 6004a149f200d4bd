import type { InputErrorCode } from '../engine/inputError.js';
import type { MethodInfo } from '../engine/methods/types.js';
import type {
  ActiveBound,
  CheckSummary,
  MinimizeResult,
  ResolvedSettings,
  Stage,
  Status,
  Trial,
  Uncertainty,
  Verdict,
} from '../engine/types.js';
import type { Picture, PictureSource } from '../objective/picture.js';
import type { Shape } from '../objective/shape.js';
import type { Minimum } from '../objective/starts/minima.js';
import type { GradientPath, GradientSource, Mathematics, Notice } from '../objective/types.js';

export type { LoadRequest, RunRequest } from '../objective/request.js';
export type { Surface, SurfaceWindow } from '../report/chart/contours.js';

/** Why there is no result. */
export interface Fault extends Notice {
  code?: InputErrorCode;
}

/** What is known once the target is loaded, before the first step. */
export interface RunSetup {
  kind: 'objective' | 'system';
  name: string;
  n: number;
  /** The shortest list that repeats to the start point. */
  start: number[];
  variables?: string[];
  /** That of the start, unless it is a flat vector. */
  shape?: Shape;
  maximize?: boolean;
  /** Set if there is more than one start. */
  starts?: { count: number; seed: number };
  location?: Notice['location'];
  method: MethodInfo;
  settings: ResolvedSettings;
  /** The run ends when its point is right, and the tolerance in `settings` does not decide. */
  stopsOnVerdict?: boolean;
  /** Set if the `picture` job has something to draw. */
  picture?: PictureSource;
  mathematics?: Mathematics;
  gradientSource?: GradientSource;
  gradientPath?: GradientPath;
  knownMinimum?: number;
  fingerprint: string;
  /** A hash of the compiler's options that bear on the source. */
  compilation?: string;
  files: string[];
  /** The files that the code read. In a finished run, also those that it first read on the way. */
  dataFiles?: string[];
}

/** The runs from many starts. Their counts and times are summed. */
export interface StartsSummary {
  count: number;
  seed: number;
  /** Fewer than `count` if they were cancelled. */
  done: number;
  /** The index of the start whose run is shown. 0 is the user's own. */
  best: number;
  /** The runs that ended at no minimum. */
  noMinimum: number;
  iterations: number;
  functionEvaluations: number;
  gradientEvaluations: number;
  seconds: number;
}

export interface RunResult extends Partial<Uncertainty> {
  status: Status;
  /** How the run ended. */
  message: string;
  /** The same without the run's figures. If it is missing, only the message tells the cause. */
  reason?: string;
  /** Whether the point is right. A system has none, nor has a run that did not ask for it. */
  verdict?: Verdict;
  advice?: MinimizeResult['advice'];
  /** The place in the user's code, when that is why the run ended. */
  location?: Notice['location'];
  /** The last point known. It is empty if the runner died before it could tell. */
  x: Float64Array;
  /** NaN for a system. */
  f: number;
  /** ‖F‖ for a system. */
  gradientNorm: number;
  /** The values of `@measure` at x. */
  measures?: Record<string, number>;
  /** Present if there are bounds. */
  activeBounds?: ActiveBound[];
  /** With many starts: the distinct minima, best first. All else describes the best run. */
  minima?: Minimum[];
  starts?: StartsSummary;
  /** Set when the final point is a saddle or a maximum. */
  negativeCurvature?: number;
  iterations: number;
  functionEvaluations: number;
  gradientEvaluations: number;
  seconds: number;
  /** That of the first stage. */
  method: string;
  /** They add up to the totals. */
  stages: Stage[];
  gradientSource?: GradientSource;
  gradientPath?: GradientPath;
  warnings: Notice[];
  checks: CheckSummary[];
}

/** A run that ended. `setup` is missing if it was stopped while the target was loading. */
export interface FinishedRun {
  setup?: RunSetup;
  result: RunResult;
  /** If the request asked for them. */
  pictures?: Picture;
  /** f at the start. */
  firstF?: number;
}

/** f along the line of one iteration. For a system, `values` is −F·d. */
export interface LineProfile {
  iteration: number;
  alphas: Float64Array;
  values: Float64Array;
  value0: number;
  slope0: number;
  accepted: number;
  trials: Trial[];
}
