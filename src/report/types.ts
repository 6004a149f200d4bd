import type { Metric, PaperComparison, ResultRow } from './results/types.js';

export interface ReportOptions {
  /** Default, and stand-in when no row has it: the first metric that the rows have. */
  metric?: Metric;
  /** Default: that of the result set, or else the first method. */
  baseline?: string;
}

/** One problem in the sense of a profile: a function, a size and a start. */
export interface Instance {
  problem: string;
  n?: number;
  /** Empty for the problem's own start. */
  start: string;
}

export interface TableCell {
  outcome: 'solved' | 'failed' | 'missing';
  row?: ResultRow;
  /** One for each of the table's metrics; null unless the run is solved and gives that metric. */
  values: (number | null)[];
  /** Whether each value is the least in its line. */
  best: boolean[];
}

export interface TableLine extends Instance {
  /** One for each of the table's methods. */
  cells: TableCell[];
  /** Methods converged to different values of f here. */
  differentF: boolean;
}

export interface MethodTotals {
  method: string;
  solved: number;
  failed: number;
  missing: number;
  /** Over the problems that all methods solved. A metric that one of those runs lacks is left out. */
  sums: Partial<Record<Metric, number>>;
  /** Each sum as a percentage of the baseline's. */
  percent: Partial<Record<Metric, number>>;
}

/** The table as papers print it. */
export interface Table {
  methods: string[];
  /** The columns under each method. */
  metrics: Metric[];
  lines: TableLine[];
  /** The number of problems that all methods solved. */
  common: number;
  /** One for each method. */
  totals: MethodTotals[];
}

/** The runs that have values of `@measure`, by problem and method. Unconverged runs have them too. */
export interface MeasureTable {
  names: string[];
  runs: ResultRow[];
}

/** A step function: from each x on, up to the next, the share of problems is y. */
export interface Curve {
  method: string;
  /** The method's place in `Report.methods`, for `seriesStyle`. */
  series: number;
  /** Never empty, x ascending, and beginning at the left end of the range. */
  steps: [x: number, share: number][];
}

export interface Profile {
  curves: Curve[];
  /** For a logarithmic axis: positive, with a width, and reaching past the last step. */
  range: [number, number];
  xLabel: string;
  yLabel: string;
}

/** `method` against `rival`, on the problems that both were run on. */
export interface Pair {
  method: string;
  rival: string;
  /** A solved run beats a failed one. */
  wins: number;
  ties: number;
  losses: number;
  bothFailed: number;
  bothSolved: number;
  /** The geometric mean of method / rival where both solved; below 1, `method` is cheaper. */
  ratio: number | null;
  /** Its 95% bootstrap interval; null when there are too few functions to resample. */
  interval: [number, number] | null;
  /** The cheaper of the two, when the interval excludes 1. */
  cheaper: string | null;
}

/** How a method's descent claim fared. */
export interface ClaimTally {
  method: string;
  /** Iterations. */
  checked: number;
  violations: number;
  runs: number;
  /** The runs with a violation, those with the most first. */
  violatingRuns: ResultRow[];
}

/** A problem on which methods converged to different values of f. */
export interface Disagreement extends Instance {
  /** Lowest f first. */
  values: { method: string; f: number }[];
}

/** How many of a paper's converged runs ours come close to: within 25% or 3 iterations. */
export interface Agreement {
  method: string;
  compared: number;
  close: number;
}

export interface PaperReport extends Omit<PaperComparison, 'published'> {
  /** Two columns a method, `hs (paper)` and `hs (ours)`. Only cells of ours have a `row`. */
  table?: Table;
  agreement: Agreement[];
}

/** Where a benchmarked method's lead over its rivals comes from. */
export type Gain = 'formula' | 'search' | 'both' | 'unclear' | 'lost-to-search' | 'none';

export interface Headline {
  /** One sentence: who won, by how much, and whether that is more than noise. */
  text: string;
  /** The conclusion, with which the text begins. The evidence follows it. */
  lead?: string;
  /** Only in a benchmark. */
  gain?: Gain;
  /** How edited methods compare with their last versions. */
  sinceEdit?: string;
}

/** Null where the results do not say. */
export interface MethodSearch {
  method: string;
  lineSearch: string | null;
  constants: Record<string, unknown>;
  restart: string | null;
  ownParts?: string[];
}

/** All that a view or an export shows, as plain data. */
export interface Report {
  title: string;
  headline: Headline;
  /** One for each method. */
  searches: MethodSearch[];
  metric: Metric;
  /** The metrics that the rows have. */
  metrics: Metric[];
  methods: string[];
  /** Empty while there are no rows. */
  baseline: string;
  problems: number;
  table: Table;
  measures?: MeasureTable;
  /** Dolan and Moré: the share of problems solved within a factor τ of the best method. */
  performanceProfile: Profile;
  /** The share of problems solved within a budget. */
  dataProfile: Profile;
  /** Each pair once; the baseline is always the rival. */
  pairs: Pair[];
  /** Only the methods whose claim was checked. */
  claims: ClaimTally[];
  disagreements: Disagreement[];
  notes: string[];
  paper?: PaperReport;
}
