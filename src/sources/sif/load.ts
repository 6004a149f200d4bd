// A SIF file as a plain objective. Its target's name holds the parameters, as in `FILE.SIF#N=1000`.
import { InputError } from '../../engine/inputError.js';
import { readBounds } from '../../objective/bounds.js';
import { fingerprintOf } from '../../objective/fingerprint.js';
import { readText } from '../../objective/readText.js';
import { checkSize, startFor } from '../../objective/start.js';
import type { FileTarget, LoadedObjective, LoadOptions } from '../../objective/types.js';
import { compileSif } from './compile.js';
import { describeSif } from './describe.js';
import { nearestSize } from './select.js';

type Parameters = Record<string, number>;

export function loadSif(target: FileTarget, options: LoadOptions): LoadedObjective {
  const { path } = target;
  const text = target.text ?? readText(path);
  const location = { file: path, line: 1, column: 1 };
  const described = describeSif(text);
  let parameters = target.name && target.name !== described.name ? parametersOf(target.name) : {};
  let problem = compileSif(text, path, parameters);
  const { n = problem.start.length } = options;
  if (n !== problem.start.length) {
    checkSize(n);
    const isFree = Object.keys(parameters).length === 0;
    if (isFree) {
      parameters = parametersForSize(text, path, n);
      problem = compileSif(text, path, parameters);
    }
    if (problem.start.length !== n) {
      const listed = described.parameters.map(
        ({ name, offered }) => `${name} = ${offered.join(', ')}`,
      );
      const advice = listed.length
        ? `Leave out n, and set one of its parameters, as in FILE.SIF#NAME=VALUE. It lists ${listed.join('; ')}.`
        : 'Its size is fixed.';
      throw new InputError(
        `${problem.name} has ${problem.start.length} variables, not ${n}. ${advice}`,
        location,
        listed.length > 0 ? 'missing-size' : undefined,
      );
    }
  }
  if (options.shapedStart !== undefined && !options.start)
    throw new InputError(
      `${problem.name} takes one vector, so its start is a list of numbers, like -1.2, 1.`,
    );
  const { variables, objective } = problem;
  const start = options.start ? startFor(options.start, n, variables) : problem.start;
  const scope = {
    start,
    variables,
    vectors: ['x'],
    firstIndex: 0,
    valueOf: (): undefined => undefined,
  };
  const size = Object.entries(parameters)
    .map(([name, value]) => `${name}=${value}`)
    .sort()
    .join(',');
  return {
    kind: 'objective',
    name: size ? `${problem.name}(${size})` : problem.name,
    start,
    variables,
    bounds:
      options.bounds === undefined
        ? problem.bounds
        : readBounds([{ value: options.bounds }], scope),
    maximize: options.maximize,
    objective,
    gradientSource: 'user',
    location,
    warnings: [],
    // Without the size that n chose: a study holds one fingerprint for all sizes of a problem.
    fingerprint: fingerprintOf(text + (target.name?.includes('=') ? size : '')),
    files: [path],
    explainThrown: (error) => ({
      message: error instanceof Error ? error.message : String(error),
      location,
    }),
  };
}

function parametersOf(list: string): Parameters {
  const parameters = new Map<string, number>();
  for (const part of list.split(',')) {
    const [, name, value] = /^\s*([^=]*[^=\s])\s*=\s*(\S+)\s*$/.exec(part) ?? [];
    if (!Number.isFinite(Number(value)))
      throw new InputError(`Write a SIF parameter like N=1000, not "${part}".`);
    if (parameters.has(name)) throw new InputError(`The SIF parameter ${name} is given twice.`);
    parameters.set(name, Number(value));
  }
  return Object.fromEntries(parameters);
}

/** A listed size with exactly n variables, or else N = n if the file has an N. */
function parametersForSize(text: string, path: string, n: number): Parameters {
  const nearest = nearestSize(text, path, n);
  if (nearest.n === n && nearest.size) return parametersOf(nearest.size);
  return describeSif(text).parameters.some(({ name }) => name === 'N') ? { N: n } : {};
}
