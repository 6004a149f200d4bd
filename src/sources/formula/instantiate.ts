// Runs a compiled formula. Nothing here imports mathjs, so built-in problems start at once.
import { InputError } from '../../engine/inputError.js';
import { clipped } from '../../objective/bounds.js';
import { fingerprintOf } from '../../objective/fingerprint.js';
import { checkSize, expandStart, startFor } from '../../objective/start.js';
import type { LoadedTarget, LoadOptions, Notice } from '../../objective/types.js';
import { aimsOf, type Annotations, describeAims, UNANNOTATED } from './aims.js';
import type { CompiledFormula, Routines } from './compiled.js';
import { residualsOf, rowsMismatch } from './residuals.js';
import type { Source } from './syntax/source.js';

export function routinesOf(
  { code, tables }: Pick<CompiledFormula, 'code' | 'tables'>,
  n: number,
  source: Source,
  watch?: (value: number, at: number) => number,
): Routines {
  const outside = (at: number, index: number, length: number, isLength?: boolean): never => {
    if (isLength) throw source.fault(`These vectors differ in length: ${index} and ${length}.`, at);
    const cause = !Number.isInteger(index)
      ? 'is not a whole number'
      : index < 1
        ? 'is out of range: indices start at 1'
        : `is out of range: the last is ${length}`;
    throw source.fault(`The index ${index} ${cause}.`, at);
  };
  return new Function('n', 'outside', 'watch', 'tables', `'use strict';${code}`)(
    n,
    outside,
    watch,
    tables,
  );
}

export function instantiate(
  compiled: CompiledFormula,
  source: Source,
  options: LoadOptions,
  annotations: Annotations = UNANNOTATED,
): LoadedTarget {
  const { name, location, variables, mathematics, code, tables = [] } = compiled;
  const n = sizeFor(compiled, options);
  const routines = routinesOf(compiled, n, source);
  const start = startOf(compiled, routines, n, options);
  const aims = aimsOf(compiled, start, options, annotations);
  const origins = tables.map(({ origin }) => origin ?? '').join('');
  const common = {
    name,
    start,
    variables,
    shape: compiled.shape,
    location,
    mathematics,
    warnings: [...(annotations.tags.warnings ?? [])],
    fingerprint: fingerprintOf(code + origins + describeAims(aims)),
    files: [],
    explainThrown: (error: unknown): Notice => ({
      message: (error as Error).message,
      location: (error as InputError).location,
    }),
  };
  const { value, gradient, system, root, rows } = routines;
  if (value && gradient) {
    // An index out of range is a fault of the input, so it is met here and not in the run.
    value(clipped(start, aims.bounds));
    const residuals = residualsOf(routines, n, location);
    return {
      ...common,
      ...aims,
      kind: 'objective',
      objective: { value, valueAndGradient: gradient, ...(residuals && { residuals }) },
      gradientSource: 'symbolic',
      // The stated minimum is that of the problem without bounds.
      knownMinimum: aims.bounds || aims.maximize ? undefined : routines.minimum?.(),
    };
  }
  if (!system || rows?.() !== n) throw new InputError(rowsMismatch(rows?.() ?? 0, n), location);
  system(clipped(start, aims.bounds), new Float64Array(n));
  return { ...common, kind: 'system', system, bounds: aims.bounds, root: root && filled(root, n) };
}

function sizeFor(
  {
    variables,
    start: ownStart,
    n: own,
    leastSize,
    startLength,
    startLocation,
    location,
    name,
  }: CompiledFormula,
  { n, start }: LoadOptions,
): number {
  if (variables && n !== undefined && n !== variables.length) {
    throw new InputError(
      `n is ${n}, but ${name} has ${variables.length}: ${variables.slice(0, 8).join(', ')}.`,
      location,
    );
  }
  const listed = (start ?? ownStart)?.length ?? startLength;
  const size =
    variables?.length ??
    n ??
    own ??
    (listed === 1 || listed === undefined ? (leastSize ?? listed) : listed);
  if (size === undefined) {
    const code = startLocation ? undefined : 'missing-start';
    throw new InputError(
      `The size of x is not known. Add a line such as n = 10${code ? ', and a start point' : ''}.`,
      location,
      code,
    );
  }
  checkSize(size, location);
  return size;
}

function startOf(
  compiled: CompiledFormula,
  routines: Routines,
  n: number,
  options: LoadOptions,
): Float64Array {
  const { variables, startLength, startLocation, location, name } = compiled;
  if (options.start) return startFor(options.start, n, variables, location);
  if (compiled.start) return startFor(compiled.start, n, variables, startLocation ?? location);
  if (!routines.start)
    throw new InputError(
      `${name} has no start point. Add a line such as start = [1, 2].`,
      location,
      'missing-start',
    );
  const pattern = filled(routines.start, startLength ?? n);
  const bad = pattern.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw new InputError(`Entry ${bad + 1} of the start point is ${pattern[bad]}.`, startLocation);
  return variables
    ? startFor(pattern, n, variables, startLocation)
    : expandStart(pattern, n, startLocation);
}

function filled(routine: NonNullable<Routines['start']>, length: number): Float64Array {
  const out = new Float64Array(length);
  routine(out, out);
  return out;
}
