import { InputError, type SourceLocation } from '../engine/inputError.js';

export const MAX_VARIABLES = 50_000_000;

const BRACKETS: Readonly<Record<string, string>> = { '[': ']', '(': ')', '{': '}' };
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads a point as people type it: `-1.2, 1`, `[-1.2 1]`, `(−1.2; 1)` or `1e-3,.5`. */
export function parseStart(text: string, location?: SourceLocation): number[] {
  const refuse = (cause: string): never => {
    throw new InputError(`${cause} Write a start point like -1.2, 1.`, location);
  };
  let list = text.replace(/[−–]/g, '-').trim();
  if (Object.hasOwn(BRACKETS, list.charAt(0))) {
    if (!list.endsWith(BRACKETS[list[0]])) refuse(`The start point's "${list[0]}" is not closed.`);
    list = list.slice(1, -1).trim();
  }
  if (list === '') refuse('The start point is empty.');
  // "1,5; 2" and "1,5 2,5" are two numbers to some readers, and three or four to others.
  if (/\d,\d/.test(list) && /;|\d\s+[-+.\d]/.test(list)) {
    refuse('The start point mixes commas with other separators. Use a point for decimals.');
  }
  return list
    .replace(/[,;]$/, '')
    .split(/[,;]/)
    .flatMap((part) => part.trim().split(/\s+/))
    .map((entry, i) => {
      if (entry === '') refuse(`Entry ${i + 1} of the start point is empty.`);
      if (!DECIMAL.test(entry) || !Number.isFinite(Number(entry))) {
        refuse(
          `Entry ${i + 1} of the start point, "${entry.slice(0, 40)}", is not a finite number.`,
        );
      }
      return Number(entry);
    });
}

export function checkSize(n: number, location?: SourceLocation): void {
  if (!Number.isInteger(n) || n < 1) {
    throw new InputError(`n must be a whole number of at least 1, not ${n}.`, location);
  }
  if (n > MAX_VARIABLES) {
    throw new InputError(`n = ${n} is past the limit of ${MAX_VARIABLES} variables.`, location);
  }
}

/** Repeats a start to length n. */
export function expandStart(
  pattern: ArrayLike<number>,
  n: number,
  location?: SourceLocation,
): Float64Array {
  checkSize(n, location);
  if (pattern.length === 0) throw new InputError('The start point is empty.', location);
  if (pattern.length > n) {
    throw new InputError(`The start point has ${pattern.length} values, but n is ${n}.`, location);
  }
  const start = new Float64Array(n);
  for (let i = 0; i < n; i++) start[i] = pattern[i % pattern.length];
  return start;
}

/** Named variables take one value each, or a pattern that fits a whole number of times. */
export function startFor(
  pattern: ArrayLike<number>,
  n: number,
  variables: readonly string[] | undefined,
  location?: SourceLocation,
): Float64Array {
  if (variables && n % pattern.length !== 0) {
    const names = `${variables.slice(0, 8).join(', ')}${n > 8 ? ', …' : ''}`;
    throw new InputError(
      `The start point has ${pattern.length} values, but n is ${n}: ${names}.`,
      location,
    );
  }
  return expandStart(pattern, n, location);
}

/** The shortest list that repeats to this point. */
export function startPattern(start: Float64Array): number[] {
  for (let period = 1; period <= Math.min(start.length, 64); period++) {
    if (start.every((value, i) => value === start[i % period]))
      return [...start.subarray(0, period)];
  }
  return [...start];
}
