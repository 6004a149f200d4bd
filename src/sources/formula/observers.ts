import { InputError, type SourceLocation } from '../../engine/inputError.js';
import { observersNamed, type PlotTag, type Tags } from '../../objective/tags.js';
import type { LoadedTarget, LoadOptions, Observer, Observers } from '../../objective/types.js';
import { compileFormula } from './compile.js';
import type { FormulaDocument } from './document.js';
import { routinesOf } from './instantiate.js';
import { definitionFor } from './tagged.js';
import { topLevelValue } from './topLevel.js';

type Evaluate = (x: Float64Array) => number | Float64Array;

/** A measure gives a number. A plot draws functions as lines, and data as points. `code` is for the fingerprint. */
export function observersOf(
  document: FormulaDocument,
  tags: Partial<Tags>,
  { name: owner, start, variables }: LoadedTarget,
  options: LoadOptions,
): Observers & { code: string } {
  const n = start.length;
  let code = '';

  const functionOf = (name: string, location: SourceLocation, isMeasure: boolean): Evaluate => {
    const refuse = (cause: string): never => {
      throw new InputError(cause, location);
    };
    const statement = definitionFor(name, document, location);
    const bindings = tags.with?.map((binding) => ({
      ...binding,
      value: binding.value.filter(({ parameter }) => statement.parameters?.includes(parameter)),
    }));
    const compiled = compileFormula(document, statement, {
      tags: { start: tags.start, with: bindings },
      options: { ...options, n },
      ownerTags: tags,
    });
    const places = compiled.variables?.map((variable) => variables?.indexOf(variable) ?? -1);
    if (places?.includes(-1)) refuse(`${name} must take the same arguments as ${owner}.`);
    const argument = (x: Float64Array): Float64Array =>
      places ? Float64Array.from(places, (i) => x[i]) : x;
    const { value, system, rows } = routinesOf(compiled, places?.length ?? n, document.source);
    if (isMeasure) {
      if (!value) return refuse(`A measure is one number, but ${name} gives a vector.`);
      code += name + compiled.code;
      return (x) => value(argument(x));
    }
    if (!system || !rows) return refuse(`@plot needs a vector, but ${name} gives one number.`);
    return (x) => {
      const entries = new Float64Array(rows());
      system(argument(x), entries);
      return entries;
    };
  };

  const vectorOf = (name: string, location: SourceLocation): Drawn => {
    if (definitionFor(name.split(/[.[]/)[0], document, location).parameters)
      return { name, kind: 'line', at: functionOf(name, location, false) as Drawn['at'] };
    const values = topLevelValue(document, name, n);
    if (values instanceof Float64Array) return { name, kind: 'points', at: () => values };
    throw new InputError(`@plot needs a vector or a column, but ${name} is neither.`, location);
  };

  const plotOf = ({ names, against }: PlotTag, location: SourceLocation): Observer => {
    const drawn = names.map((name) => vectorOf(name, location));
    const across = against === undefined ? undefined : vectorOf(against, location);
    return (x) => itemsOf(drawn, across, x);
  };

  const observers = observersNamed(tags, (name, at) => functionOf(name, at, true), plotOf);
  return { ...observers, code };
}

interface Drawn {
  name: string;
  kind: 'line' | 'points';
  at(x: Float64Array): Float64Array;
}

/** A column goes by its heading. */
function labelOf({ name }: Drawn): string {
  return /\["(.+)"\]$/.exec(name)?.[1] ?? name.split('.').at(-1)!;
}

function itemsOf(drawn: Drawn[], across: Drawn | undefined, x: Float64Array): object[] {
  const places = across?.at(x);
  return drawn.map((vector) => {
    const values = vector.at(x);
    if (places && places.length !== values.length)
      throw new Error(
        `${vector.name} has ${values.length} entries, but ${across!.name} has ${places.length}.`,
      );
    const pairs = Array.from(values, (value, i) => [places?.[i] ?? i + 1, value]);
    // The rows of data come in any order, but a curve against a function may be meant to loop.
    if (across?.kind === 'points') pairs.sort((a, b) => a[0] - b[0]);
    return {
      [vector.kind]: pairs,
      label: labelOf(vector),
      xLabel: across ? labelOf(across) : 'index',
    };
  });
}
