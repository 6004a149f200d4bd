// The values of a result as a person reads them: named, and to the digits that are right.
import { brief } from '../engine/wording.js';
import { isRight, variableName } from './outcome.js';
import type { RunResult, RunSetup } from './run.js';

/** More variables than this are not listed one by one, but in the Solution tab. */
export const MOST_SHOWN_VALUES: number = 8;
const MOST_DIGITS = 8;
/** Up to here a value and its error are written alike, as 0.04550 ± 0.00084. */
const MOST_DECIMALS = 6;
const UNJUDGED_DIGITS = 6;
/** A point that is not right is still shown, so that one can see where the run went. */
const DIGITS_OF_A_WRONG_POINT = 3;

export interface ShownValue {
  name: string;
  value: string;
  error?: string;
}

/** As `brief`, but no zero stands in for a digit that was dropped: 63181.955 is never 63180. */
export function unpadded(value: number, digits: number): string {
  const text = brief(value, digits);
  return /^-?\d+0$/.test(text) ? String(Math.round(value)) : text;
}

export function shownValue(
  setup: RunSetup,
  result: RunResult,
  index: number,
  mostDigits: number = MOST_DIGITS,
): ShownValue {
  const { x, verdict, standardErrors } = result;
  const [name, value, error] = [variableName(setup, index), x[index], standardErrors?.[index]];
  const right = isRight(result)
    ? Math.max(1, verdict?.digits ?? UNJUDGED_DIGITS)
    : Math.max(DIGITS_OF_A_WRONG_POINT, verdict?.digits ?? 0);
  const digits = Math.min(mostDigits, right);
  if (typeof error !== 'number') {
    const isOnlyZero = verdict?.kind === 'minimum' && verdict.variables.includes(name);
    return { name, value: isOnlyZero && value !== 0 ? '≈ 0' : unpadded(value, digits) };
  }
  return { name, ...withError(value, error, digits) };
}

/** `212.7 ± 6.9`: the error to two digits, and the value to the same place, if it has that many. */
export function withError(value: number, error: number, digits: number): Omit<ShownValue, 'name'> {
  const place = (number: number): number => Math.floor(Math.log10(Math.abs(number)));
  const settled =
    error > 0 && value !== 0
      ? Math.max(2, place(value) - place(error) + 2)
      : Math.min(digits, MOST_DIGITS);
  const decimals = 1 - place(Number(error.toPrecision(2)));
  if (settled <= digits && error > 0 && decimals > 0 && decimals <= MOST_DECIMALS)
    return { value: value.toFixed(decimals), error: error.toFixed(decimals) };
  return { value: unpadded(value, Math.min(digits, settled)), error: brief(error, 2) };
}
