import type { MethodInfo } from '../engine/methods/types.js';
import type { SourceLocation } from '../engine/inputError.js';
import type { Objective, System } from '../engine/types.js';
import type { Bounds } from './bounds.js';
import type { Nested, Shape } from './shape.js';

/** A function or system in a file. `text` stands in for what is on disk, if anything is. */
export interface FileTarget {
  kind: 'file';
  path: string;
  /** In a SIF file, its parameters: `N=1000,M=5`. */
  name?: string;
  text?: string;
  /** For a file whose name does not tell, such as an untitled one. */
  language?: 'typescript' | 'javascript' | 'mathjs' | 'sif';
}

export interface ExpressionTarget {
  kind: 'expression';
  text: string;
  /** Where the text was selected, so that faults point into that file. */
  origin?: SourceLocation;
}

export interface ProblemTarget {
  kind: 'problem';
  id: string;
}

export type Target = FileTarget | ExpressionTarget | ProblemTarget;

/** `start` and `n` override the target's own. A start shorter than n repeats. */
export interface LoadOptions {
  start?: readonly number[];
  /** A start in the function's own shape. A flat `start` goes before it. */
  shapedStart?: Nested;
  /** Entry i of the start, as a formula in i and n, or `random`. It goes before both. */
  startFormula?: string;
  n?: number;
  /** As in `@bounds`, whose place it takes. */
  bounds?: string;
  maximize?: boolean;
  /** Unsaved text of other files that the target may import, by absolute path. */
  unsaved?: Readonly<Record<string, string>>;
  /** Where a file that the code reads is looked for, if the working folder lacks it. */
  fallbackFolder?: string;
}

/** A built-in method's id, or a method file. With `lendsTo`, that built-in method under the file's search and restart test. */
export type MethodReference = string | { path: string; text?: string; lendsTo?: string };

/** A message for the user, with its place if it has one. */
export interface Notice {
  message: string;
  location?: SourceLocation;
}

export type GradientSource = 'automatic' | 'symbolic' | 'user' | 'finite-difference';

/** How an automatic gradient is computed, and what kept the fast way from being used. */
export interface GradientPath {
  kind: 'adjoint' | 'tape';
  obstacle?: Notice;
}

/** A formula as parsed, and its gradient. */
export interface Mathematics {
  tex: string;
  typescript: string;
  gradientTex?: string;
  gradientTypescript?: string;
}

/** What a formula file defines, as TeX, or why it cannot be read. */
export type Typeset =
  | { kind: 'functions'; tex: string[] }
  | { kind: 'method'; method: MethodInfo }
  | { kind: 'fault'; fault: Notice };

export type Observer = (x: Float64Array) => unknown;

/** What `@measure` and `@plot` name. */
export interface Observers {
  measures?: Record<string, Observer>;
  /** It returns an item, or a list of items: `{ image, width }`, `points`, `line` or `links`. */
  plot?: Observer;
  /** That of its tag. */
  plotLocation?: SourceLocation;
}

interface Loaded extends Observers {
  name: string;
  start: Float64Array;
  /** The variables' names, where they have any. */
  variables?: string[];
  /** That of the start, unless it is a flat vector. */
  shape?: Shape;
  bounds?: Bounds;
  /** Where it is defined. */
  location?: SourceLocation;
  /** It may grow during a run. */
  warnings: Notice[];
  /** A hash of all the source text behind it, which does not depend on where the files lie. */
  fingerprint: string;
  /** A hash of the compiler's options that bear on that text. */
  compilation?: string;
  /** The user's files behind it, as absolute paths. */
  files: string[];
  /** The files that its code has read so far. A call may add to them. */
  dataFiles?(): string[];
  mathematics?: Mathematics;
  /** The cause and place, in the user's terms, of something that a call threw. */
  explainThrown(error: unknown): Notice;
  /** Why the value or gradient at x is not finite, if the cause can be found. */
  explainNonFinite?(x: Float64Array): Notice | undefined;
}

export interface LoadedObjective extends Loaded {
  kind: 'objective';
  objective: Objective;
  /** Read it after the run: a branch first reached in mid-run can change it. */
  gradientSource: GradientSource;
  gradientPath?: GradientPath;
  knownMinimum?: number;
  /** `objective` is the function as written, whatever this says. */
  maximize?: boolean;
  likelihood?: boolean;
  /** How many starts its tag asks for. */
  starts?: number;
}

export interface LoadedSystem extends Loaded {
  kind: 'system';
  system: System;
  root?: Float64Array;
}

export type LoadedTarget = LoadedObjective | LoadedSystem;

/** Something runnable that was found in a file without running it. */
export interface Definition {
  kind: 'objective' | 'system' | 'method';
  name: string;
  /** From its first line to its last. */
  location: SourceLocation;
  /** It has one of our tags, or is defined in a formula file. */
  tagged: boolean;
  /** Its signature says vector to number, so it gets a lens without a tag. */
  likely: boolean;
  hasStart: boolean;
  /** Of the word `@start`, or of a formula's whole line `start = …`. */
  startLocation?: SourceLocation;
  /** Their names, where the signature gives them. */
  variables?: string[];
  /** The number of variables, where the signature fixes it. */
  size?: number;
}

export interface Analysis {
  definitions: Definition[];
  errors: Notice[];
  warnings?: Notice[];
}
