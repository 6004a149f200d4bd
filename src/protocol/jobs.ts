import type { MethodInfo } from '../engine/methods/types.js';
import type { SolverSettings } from '../engine/settings.js';
import type { ResolvedSettings } from '../engine/types.js';
import type { Picture } from '../objective/picture.js';
import type {
  Analysis,
  Typeset,
  GradientPath,
  GradientSource,
  MethodReference,
  Notice,
} from '../objective/types.js';
import type { AuditProgress, AuditRequest, AuditResult } from '../audit/types.js';
import type {
  FinishedRun,
  LineProfile,
  LoadRequest,
  RunRequest,
  RunSetup,
  Surface,
  SurfaceWindow,
} from './run.js';

/** The work that a runner does: what each job takes and gives. */
export interface Jobs {
  /** Loads the compilers, so that the first real job is quick. */
  warmUp: { input: { language: 'typescript' | 'mathjs' }; output: null };
  solve: { input: RunRequest; output: FinishedRun };
  /** Loads and checks a request without solving it. */
  prepare: { input: RunRequest; output: RunSetup };
  gradient: {
    input: LoadRequest & { settings?: { timeout?: number } };
    output: {
      f: number;
      gradient: Float64Array;
      gradientSource: GradientSource;
      gradientPath?: GradientPath;
      variables?: string[];
      warnings: Notice[];
    };
  };
  /** Runs the request again as far as that iteration, unless its `fingerprint` has changed. */
  line: {
    input: { request: RunRequest; iteration: number; fingerprint?: string };
    output: LineProfile;
  };
  /** `@plot`, a fit's residuals or the values, at a point or at the iteration of that number. */
  picture: {
    input: {
      request: RunRequest;
      at: Float64Array | number;
      fingerprint?: string;
      /** With it, the points found for one picture serve the next ones of that run. */
      runId?: number;
    };
    output: Picture;
  };
  /** The coordinates outside the window keep their values in `through`. The grid may come back coarser. */
  surface: {
    input: {
      request: RunRequest;
      through: Float64Array;
      window: SurfaceWindow;
      fingerprint?: string;
    };
    output: Surface;
  };
  /** Parses a formula file, or with `expression` a bare expression. Nothing is run. */
  analyzeFormula: { input: { text: string; path: string; expression?: boolean }; output: Analysis };
  typesetFormula: { input: { text: string; path: string }; output: Typeset };
  /** Also checks the settings against the method, and fills in their defaults. */
  describeMethod: {
    input: { reference: MethodReference; settings?: SolverSettings };
    output: {
      info: MethodInfo;
      fingerprint: string;
      /** The lines that make a typed search or restart test. */
      ownParts?: string[];
      settings: ResolvedSettings;
      warnings: Notice[];
    };
  };
  audit: { input: AuditRequest; output: AuditResult };
}

export type JobName = keyof Jobs;

/** What a job reports while it works. */
export type JobEvent =
  | { type: 'setup'; setup: RunSetup }
  /** The next rows of the trace. */
  | { type: 'rows'; rows: Float64Array }
  /** The files that were read by the time a picture was drawn. */
  | { type: 'read'; dataFiles: string[] }
  /** What the user's code printed. */
  | { type: 'output'; text: string }
  | { type: 'audit'; progress: AuditProgress };
