// Reads `k >= 0, 0 < p < 1, x[2] <= 5` into a lower and an upper bound for each variable.
import { Box } from '../engine/bounds/box.js';
import { InputError, type SourceLocation } from '../engine/inputError.js';
import type { Gaps } from '../engine/types.js';
import { brief, suggestion } from '../engine/wording.js';

/** What the names in a list of bounds can stand for. */
export interface BoundsScope {
  start: Float64Array;
  /** The variables' names, where they have any. */
  variables?: readonly string[];
  /** Names for the whole point, such as that of the function's parameter. */
  vectors: readonly string[];
  firstIndex: number;
  /** Only a system takes `sum(x) <= b`. */
  isSystem?: boolean;
  /** A top-level number or array. */
  valueOf(name: string): unknown;
}

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
  /** For a bound that is strict, how far it keeps off its limit. */
  gaps?: Gaps;
  sumAtMost?: number;
}

const SIGN = /(<=|>=|=<|=>|===?|[<>=≤≥])/;
const SUM = /^sum\s*\((.*)\)$/;
const NUMBER = /^((\d[\d_]*(\.\d*)?|\.\d+)(e[+-]?\d+)?)$/i;
const CONSTANTS = new Map([
  ...['Infinity', 'Inf', 'inf', '∞'].map((name) => [name, Infinity] as const),
  ...['Math.PI', 'pi', 'π'].map((name) => [name, Math.PI] as const),
]);

/** Each of `lists` is the text of one tag or flag. */
export function readBounds(
  lists: readonly { value: string; location?: SourceLocation }[],
  scope: BoundsScope,
): Bounds {
  const { start, variables, vectors, firstIndex } = scope;
  const bounds: Bounds = { lower: start.map(() => -Infinity), upper: start.map(() => Infinity) };
  for (const { value: text, location } of lists) {
    const refuse = (cause: string): never => {
      throw new InputError(cause, location);
    };
    for (const clause of clausesOf(text)) {
      const parts = clause.split(SIGN).map((part) => part.trim());
      if ((parts.length !== 3 && parts.length !== 5) || parts.includes(''))
        refuse(`"${clause}" is not a bound. Write bounds like k >= 0, 0 < p < 1.`);
      for (let k = 0; k + 2 < parts.length; k += 2)
        apply(parts[k], parts[k + 1], parts[k + 2], { scope, bounds, clause, refuse });
      const least = bounds.lower.reduce((sum, low) => sum + low, 0);
      if (least > (bounds.sumAtMost ?? Infinity))
        refuse(
          `With "${clause}" no point is left: the lower bounds add up to ${brief(least)}, which is more than the sum may be.`,
        );
      const i = bounds.lower.findIndex(
        (low, j) => low > bounds.upper[j] || low === Infinity || bounds.upper[j] === -Infinity,
      );
      if (i < 0) continue;
      const name = variables?.[i] ?? `${vectors[0] ?? 'x'}[${i + firstIndex}]`;
      refuse(
        `With "${clause}" the bounds of ${name} cross: no value lies between ${brief(bounds.lower[i])} and ${brief(bounds.upper[i])}.`,
      );
    }
  }
  return bounds;
}

/** The words in a list of bounds that could be top-level names. */
export function namesIn(text: string): string[] {
  return text.match(/(?<![\p{ID_Continue}$.])[\p{ID_Start}$_][\p{ID_Continue}$]*/gu) ?? [];
}

/** The nearest point within the bounds. */
export function clipped(x: Float64Array, bounds: Bounds | undefined): Float64Array {
  return bounds ? new Box(bounds.lower, bounds.upper).clipped(x) : x;
}

function clausesOf(text: string): string[] {
  const clauses = text
    .replace(/[−–]/g, '-')
    .split(/[,;\n](?![^[]*\])|&&|\band\b/)
    .map((clause) => clause.trim());
  return clauses.some(Boolean) ? clauses.filter(Boolean) : [''];
}

interface Reading {
  scope: BoundsScope;
  bounds: Bounds;
  clause: string;
  refuse(cause: string): never;
}

function apply(left: string, sign: string, right: string, reading: Reading): void {
  const { scope, bounds, clause, refuse } = reading;
  if (SUM.test(left) || SUM.test(right)) return applySum(left, sign, right, reading);
  const [onLeft, onRight] = [left, right].map((side) => indicesOf(side, scope));
  if (onLeft.length > 0 && onRight.length > 0)
    refuse(`"${clause}" compares two variables, but a bound must be a fixed number.`);
  const isLeft = onLeft.length > 0;
  const indices = isLeft ? onLeft : onRight;
  if (indices.length === 0) {
    const name = limitOf(left, scope) === undefined ? left : right;
    const known = [...scope.vectors, ...(scope.variables ?? [])];
    const some = `${known.slice(0, 8).join(', ')}${known.length > 8 ? ', …' : ''}`;
    const range = `${scope.firstIndex} to ${scope.start.length - 1 + scope.firstIndex}`;
    refuse(
      `In the bound "${clause}", ${name} is not a variable.${suggestion(name, known.slice(0, 1000))} A bound can name ${some}${scope.variables ? '' : `, or its entries ${range}`}.`,
    );
  }
  const [name, other] = isLeft ? [left, right] : [right, left];
  const limits = limitOf(other, scope);
  if (limits === undefined)
    return refuse(
      `In the bound "${clause}", ${other} is neither a number nor a top-level number or array.`,
    );
  if (typeof limits !== 'number' && limits.length !== indices.length)
    refuse(
      `In the bound "${clause}", ${other} has ${limits.length} values, but ${name} has ${indices.length}.`,
    );
  const isEquality = /^=+$/.test(sign);
  const isUpper = /[<≤]/.test(sign) === isLeft;
  const isStrict = sign === '<' || sign === '>';
  const set = (side: keyof Gaps, i: number, bound: number, gap: number): void => {
    bounds[side][i] = bound;
    if (gap > 0)
      bounds.gaps ??= { lower: scope.start.map(() => 0), upper: scope.start.map(() => 0) };
    if (bounds.gaps) bounds.gaps[side][i] = gap;
  };
  indices.forEach((i, k) => {
    const limit = typeof limits === 'number' ? limits : limits[k];
    const gap = isStrict ? gapAt(limit, scope.start[i]) : 0;
    if ((isUpper || isEquality) && limit - gap < bounds.upper[i]) set('upper', i, limit - gap, gap);
    if ((!isUpper || isEquality) && limit + gap > bounds.lower[i])
      set('lower', i, limit + gap, gap);
  });
}

function applySum(left: string, sign: string, right: string, reading: Reading): void {
  const { scope, bounds, clause, refuse } = reading;
  if (!scope.isSystem)
    refuse(`"${clause}" bounds a sum, which only a system takes. Bound each variable by itself.`);
  const isLeft = SUM.test(left);
  const [sum, other] = isLeft ? [left, right] : [right, left];
  const name = SUM.exec(sum)![1].trim();
  const count = indicesOf(name, scope).length;
  // Separate variables have no name for them all.
  const isWhole = count === scope.start.length || (name === 'x' && count === 0);
  if (!isWhole || !(isLeft ? /^(<=|=<|≤)$/ : /^(>=|=>|≥)$/).test(sign))
    refuse(
      `"${clause}" is not supported. The sum of all the variables can have an upper bound, as in sum(${scope.vectors[0] ?? 'x'}) <= 1.`,
    );
  const limit = limitOf(other, scope) ?? (other === 'n' ? scope.start.length : undefined);
  if (typeof limit !== 'number')
    return refuse(`In the bound "${clause}", ${other} is not a number, a top-level number or n.`);
  if (limit < (bounds.sumAtMost ?? Infinity)) bounds.sumAtMost = limit;
}

/** How far a strict bound keeps off its limit. The very next double after 0 would make 1/x overflow. */
function gapAt(limit: number, start: number): number {
  if (!Number.isFinite(limit)) return 0;
  return 4 * Number.EPSILON * Math.abs(limit) || 1e-20 * (Math.abs(start) || 1);
}

/** The variables that a name covers: itself, or all that lies within it. */
function indicesOf(text: string, { start, variables, vectors, firstIndex }: BoundsScope): number[] {
  const name = text.replace(/\s+(?=[[\]\d,])/g, '');
  const isWithin = (whole: string, variable: string): boolean =>
    variable.startsWith(whole) && '[.'.includes(variable.charAt(whole.length));
  const within = (whole: string): number[] =>
    variables?.flatMap((variable, i) => (isWithin(whole, variable) ? i : [])) ?? [];
  const own = within(name);
  const vector = vectors.find((whole) => isWithin(whole, name));
  if (own.length > 0 || vector === undefined) return own;
  const rest = name.slice(vector.length);
  if (rest === '') return [...start.keys()];
  if (rest.startsWith('.')) return within(rest.slice(1));
  const index = Number(/^\[(\d+)\]$/.exec(rest)?.[1]) - firstIndex;
  return index >= 0 && index < start.length ? [index] : [];
}

function limitOf(text: string, scope: BoundsScope): number | number[] | undefined {
  const word = text.replace(/^[+-]\s*/, '');
  const sign = text.startsWith('-') ? -1 : 1;
  const list = /^\[(.*)\]$/.exec(word)?.[1].split(',');
  const value =
    list?.map((item) => limitOf(item.trim(), scope)) ??
    (NUMBER.test(word)
      ? Number(word.replaceAll('_', ''))
      : (scope.valueOf(word) ?? CONSTANTS.get(word)));
  const isNumber = (entry: unknown): entry is number =>
    typeof entry === 'number' && !Number.isNaN(entry);
  // Adding 0 turns −0 into 0.
  if (isNumber(value)) return sign * value + 0;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return undefined;
  const entries = Array.from(value as ArrayLike<unknown>).flat(8);
  return entries.every(isNumber) ? entries.map((entry) => sign * entry + 0) : undefined;
}
