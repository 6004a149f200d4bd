// What the tags and the options ask of a formula: bounds, the sense, standard errors, many starts.
import { InputError } from '../../engine/inputError.js';
import { readBounds } from '../../objective/bounds.js';
import type { Tags } from '../../objective/tags.js';
import type { LoadedObjective, LoadOptions } from '../../objective/types.js';
import type { CompiledFormula } from './compiled.js';

/** What a formula's own text adds to the options. */
export interface Annotations {
  tags: Partial<Tags>;
  valueOf(name: string, n: number): unknown;
}

export const UNANNOTATED: Annotations = { tags: {}, valueOf: () => undefined };

export type Aims = Pick<LoadedObjective, 'bounds' | 'maximize' | 'likelihood' | 'starts'>;

export function aimsOf(
  { kind, variables, vector, location }: CompiledFormula,
  start: Float64Array,
  options: LoadOptions,
  { tags, valueOf }: Annotations,
): Aims {
  const given = options.bounds?.trim() ? [{ value: options.bounds }] : [];
  const lists = options.bounds === undefined ? (tags.bounds ?? []) : given;
  const maximize = options.maximize ?? tags.maximize?.value;
  const refuse = (cause: string, tag?: { location: InputError['location'] }): never => {
    throw new InputError(cause, tag?.location ?? location);
  };
  if (kind === 'system') {
    const advice = 'To minimize the sum of its squares instead, add the line # @residuals.';
    if (tags.starts) refuse(`A system takes no @starts. ${advice}`, tags.starts);
    if (maximize)
      refuse('A system is solved for F(x) = 0, so there is nothing to maximize.', tags.maximize);
    if (tags.likelihood)
      refuse('A likelihood is one number, but this gives a vector. Use sum.', tags.likelihood);
  }
  if (maximize && tags.residuals)
    refuse('@residuals minimizes a sum of squares, so it cannot be maximized.', tags.residuals);
  const scope = {
    start,
    variables,
    vectors: variables ? [] : [vector ?? 'x'],
    firstIndex: 1,
    isSystem: kind === 'system',
    valueOf: (name: string): unknown => valueOf(name, start.length),
  };
  return {
    bounds: lists.length > 0 ? readBounds(lists, scope) : undefined,
    maximize,
    likelihood: tags.likelihood?.value,
    starts: tags.starts?.value,
  };
}

/** For the fingerprint. It is empty without aims, so that stored fingerprints stay valid. */
export function describeAims({ bounds, maximize, likelihood, starts }: Aims): string {
  return [
    bounds && `${bounds.lower} to ${bounds.upper}`,
    bounds?.sumAtMost !== undefined && `sum to ${bounds.sumAtMost}`,
    maximize && 'maximize',
    likelihood && 'likelihood',
    starts,
  ]
    .filter(Boolean)
    .join();
}
