import type { SourceLocation } from '../engine/inputError.js';
import type { MethodInfo } from '../engine/methods/types.js';
import type { SolverSettings } from '../engine/settings.js';
import type { AuditProgress, AuditResult } from '../audit/types.js';
import type { Picture } from '../objective/picture.js';
import type { Metric, ResultRow, ResultSet, StudyProgress } from '../report/results/types.js';
import type { Typeset } from '../objective/types.js';
import type { ShownValue } from './answer.js';
import type { Fault, LineProfile, RunResult, RunSetup, Surface, SurfaceWindow } from './run.js';

/** What the header's controls set. `method` is the id of an entry of the catalog. */
export interface Controls {
  method?: string;
  /** As typed; empty for the target's own. */
  start?: string;
  n?: number;
  /** These go before the function's tags. */
  bounds?: string;
  maximize?: boolean;
  starts?: number;
  seed?: number;
  settings: SolverSettings;
  pathAxes?: [number, number];
}

/** A run is under way until it has a result or a fault. */
export interface RunView {
  /** Never reused, so rows fetched for it stay valid. */
  id: number;
  label: string;
  rowCount: number;
  setup?: RunSetup;
  result?: RunResult;
  fault?: Fault;
}

/** The unpinned runs that are kept of one function, and the room for all runs of a workspace. */
export const HISTORY_LIMITS: { runs: number; bytes: number } = { runs: 20, bytes: 100e6 };

export interface KeptRunView {
  id: string;
  number: number;
  time: number;
  method: string;
  outcome: string;
  isRight: boolean;
  /** How many methods were compared. */
  compared: number;
  value: number | null;
  iterations: number;
  /** From the run before, if there is one. */
  differences?: string[];
  hasDiff: boolean;
  pinned: boolean;
  isShown: boolean;
  trouble?: string;
  /** Set if it is ticked. It has values if they are few. */
  overlay?: RunView & { values: ShownValue[] };
}

export type KeptRunAction = 'overlay' | 'hide' | 'pin' | 'unpin' | 'restore' | 'diff' | 'forget';

export type TabId = 'runs' | 'trace' | 'path' | 'checks' | 'compare' | 'solution' | 'formula';

export type AnswerPlace = 'code' | 'start';

export interface ExperimentView {
  kind: 'experiment';
  title: string;
  subtitle: string;
  subjectKind: RunSetup['kind'];
  /** The methods that Compare offers at first. */
  rivals: string[];
  controls: Controls;
  /** The controls that the user has changed from their defaults, by name. */
  changed: string[];
  run: RunView;
  comparison: RunView[];
  /** This function's kept runs, newest first. */
  history: KeptRunView[];
  /** Why the result no longer describes the source, if it does not. */
  stale?: string;
  rerunOnSave: boolean;
  /** Opened from a file or from the kept runs: nothing is run until the user asks. */
  saved: boolean;
  /** The user is being asked for a start point. */
  awaitsStart?: boolean;
  /** The source is code or a formula in a file, so the answer can be written into it. */
  editable?: boolean;
  /** What the user's code printed, capped. */
  output: string;
}

export interface StudyView {
  kind: 'study';
  results: ResultSet;
  /** Set while it runs. */
  progress?: StudyProgress;
  folder?: string;
  hasPictures?: boolean;
  /** Whether it can be run again, whole or a cell at a time. */
  replayable: boolean;
  /** It was stopped short, and `run` would resume it. */
  resumable: boolean;
  /** Why the results no longer describe the study's files, if they do not. */
  stale?: string;
  fault?: Fault;
}

export interface AuditView {
  kind: 'audit';
  title: string;
  progress?: AuditProgress;
  result?: AuditResult;
  /** Why the result no longer describes the method's file, if it does not. */
  stale?: string;
  fault?: Fault;
}

export type View = { kind: 'empty' } | ExperimentView | StudyView | AuditView;

/** The formula file in the active editor, before any run. */
export interface Draft {
  path: string;
  title: string;
  /** It was just typed in, and not merely opened. */
  edited: boolean;
  typeset: Typeset;
}

/** Questions of the webview. Each gets a `reply` or a `refusal`. */
export interface PanelQueries {
  rows: { ask: { runId: number; from: number; to: number }; answer: Float64Array };
  line: { ask: { runId: number; iteration: number }; answer: LineProfile };
  /** Without an iteration, at the final point. */
  picture: { ask: { runId: number; iteration?: number }; answer: Picture };
  surface: { ask: { runId: number; window: SurfaceWindow }; answer: Surface };
}

export type PanelQuery = {
  [Name in keyof PanelQueries]: {
    type: 'query';
    /** Whether the user has touched the panel since it was loaded. */
    isPrompted: boolean;
    id: number;
    name: Name;
    ask: PanelQueries[Name]['ask'];
  };
}[keyof PanelQueries];

export type HostMessage =
  | { type: 'catalog'; methods: MethodInfo[] }
  /** `turn` counts the pages that were brought to the front. */
  | { type: 'view'; view: View; canGoBack: boolean; turn: number }
  /** A cheap update of a run in the current view. */
  | { type: 'progress'; runId: number; rowCount: number }
  | { type: 'draft'; draft?: Draft }
  | { type: 'focus'; tab: TabId; iteration?: number }
  | { type: 'reply'; id: number; answer: PanelQueries[keyof PanelQueries]['answer'] }
  | { type: 'refusal'; id: number; message: string };

export type WebviewMessage =
  | { type: 'ready' }
  | PanelQuery
  /** In a study or an audit, `controls` is left out. */
  | { type: 'run'; controls?: Controls }
  | { type: 'compare'; controls: Controls; methods: string[] }
  | { type: 'cancel' }
  | { type: 'rerunOnSave'; enabled: boolean }
  | { type: 'reveal'; location: SourceLocation }
  | { type: 'copy'; text: string }
  | { type: 'writeAnswer'; place: AnswerPlace }
  | { type: 'saveRun' }
  | { type: 'keptRun'; id: string; action: KeptRunAction }
  | { type: 'resetControls' }
  /** Supply what the fault on show says is missing. */
  | { type: 'supply' }
  | { type: 'exportTrace' }
  | {
      type: 'exportReport';
      format: 'csv' | 'markdown' | 'latex' | 'svg' | 'pgfplots';
      metric: Metric;
      baseline?: string;
      profile?: 'performance' | 'data';
    }
  /** A picture or a text that the webview made. */
  | { type: 'saveFile'; name: string; content: string | Uint8Array }
  | { type: 'openCell'; row: ResultRow }
  | { type: 'addResults' }
  | { type: 'openPictures' }
  | { type: 'replayCounterexample'; on: 'constructed' | 'problem' }
  | { type: 'openConstructed' }
  | { type: 'exportAudit' }
  /** Return to the study or audit from which this run was opened. */
  | { type: 'back' }
  | { type: 'command'; id: 'openExamples' | 'optimizeExpression' | 'newMethod' | 'reproducePaper' };
