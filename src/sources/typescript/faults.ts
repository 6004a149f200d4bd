// The faults of a function and its tags that show without running the file.
import { InputError } from '../../engine/inputError.js';
import { suggestion } from '../../engine/wording.js';
import { namesIn } from '../../objective/bounds.js';
import type { Described } from './signature.js';
import { boundsOf, startPointOf, writtenStart } from './point.js';

/** These checks run as one types. */
const MAX_CHECKED_VARIABLES = 10_000;

export function faultsOf(
  fn: Described,
  topLevel: ReadonlySet<string>,
  unreachable?: string,
): InputError[] {
  const faults = [...nameFaults(fn, topLevel), ...signatureFaults(fn, unreachable)];
  return faults.length > 0 ? faults : pointFaults(fn);
}

function* signatureFaults(fn: Described, unreachable?: string): Generator<InputError> {
  const { name, location, tags, signature } = fn;
  const { size, unfit, out } = signature;
  const head = { file: location.file, line: location.line, column: location.column };
  if (unreachable) yield new InputError(`${name} cannot be run: ${unreachable}.`, head);
  else if (unfit || (out && !tags.equations)) {
    const cause = unfit ?? 'it takes a second vector';
    const rule = 'It must take one vector or object, or one number for each variable';
    yield new InputError(
      `${name} cannot be run: ${cause}. ${rule}; give other parameters default values, or top-level values as in @with data = training.`,
      head,
    );
  } else if (!tags.start) yield* vectorFaults(fn);
  if (tags.gradient?.value === name) {
    yield new InputError(`@gradient names ${name} itself.`, tags.gradient.location);
  }
  if (tags.n && size !== undefined && tags.n.value !== size) {
    yield new InputError(
      `@n is ${tags.n.value}, but ${name} takes ${size} variables.`,
      tags.n.location,
    );
  }
  const n = size ?? tags.n?.value;
  const start = tags.start?.value;
  if (start?.kind === 'flat' && n !== undefined && start.values.length > n) {
    yield new InputError(
      `The start point has ${start.values.length} values, but n is ${n}.`,
      tags.start?.location,
    );
  }
}

function missingName(path: string, tag: string, topLevel: ReadonlySet<string>): string | undefined {
  const [root] = path.split('.');
  if (topLevel.has(root)) return undefined;
  return `${tag} names ${root}, but this file has no top-level value of that name.${suggestion(root, [...topLevel])}`;
}

function* nameFaults(
  { name, tags, signature }: Described,
  topLevel: ReadonlySet<string>,
): Generator<InputError> {
  const start = tags.start?.value;
  const fault = start?.kind === 'name' && missingName(start.name, '@start', topLevel);
  if (fault)
    yield new InputError(`${fault} Or write a start point like -1.2, 1.`, tags.start?.location);
  const further =
    signature.parameters?.slice(1).flatMap((p) => (p.rest ? [] : (p.name ?? []))) ?? [];
  const seen = new Set<string>();
  for (const { value, location } of tags.with ?? []) {
    for (const { parameter, source } of value) {
      const cause = !further.includes(parameter)
        ? `${name} has no parameter "${parameter}" after its first.${suggestion(parameter, further)}`
        : seen.has(parameter)
          ? `@with gives ${parameter} twice.`
          : missingName(source, '@with', topLevel);
      if (cause) yield new InputError(cause, location);
      seen.add(parameter);
    }
  }
}

/** A flat start may be replaced by one of another length, so what depends on it waits for the run. */
function pointFaults(fn: Described): InputError[] {
  const written = writtenStart(fn);
  if (fn.tags.start?.value.kind !== 'shaped' || written === undefined) return [];
  try {
    startPointOf(fn, written, {});
    return [];
  } catch (error) {
    if (error instanceof InputError) return [error];
    throw error;
  }
}

/** These do not stop a load: an option may replace the bounds, and a call tells a vector's length. */
export function editorFaultsOf(fn: Described, topLevel: ReadonlySet<string>): InputError[] {
  return [...vectorFaults(fn), ...boundsFaults(fn, topLevel), ...helperFaults(fn, topLevel)];
}

/** The functions that tags name. A method's gradient may be another method. */
function* helperFaults(
  { name, tags }: Described,
  topLevel: ReadonlySet<string>,
): Generator<InputError> {
  const { plot, measure = [], gradient } = tags;
  const named = [
    plot && { tag: '@plot', names: plot.value.names, location: plot.location },
    ...measure.map(({ value, location }) => ({ tag: '@measure', names: value, location })),
    gradient &&
      !name.includes('.') && {
        tag: '@gradient',
        names: [gradient.value],
        location: gradient.location,
      },
  ].flatMap((one) => one || []);
  for (const { tag, names, location } of named)
    for (const path of names) {
      const cause = missingName(path, tag, topLevel);
      if (cause) yield new InputError(cause, location);
    }
}

function* vectorFaults({ name, location, tags, signature }: Described): Generator<InputError> {
  if (signature.returns !== 'vector' || tags.equations || tags.residuals) return;
  yield new InputError(
    `${name} returns a vector, not a number. To minimize the sum of its squares, tag it @residuals. If it has one entry for each variable, and you want ${name}(x) = 0, tag it @equations.`,
    { file: location.file, line: location.line, column: location.column },
  );
}

/** Bounds with top-level limits wait for the run. */
function boundsFaults(fn: Described, topLevel: ReadonlySet<string>): InputError[] {
  const written = writtenStart(fn);
  const { bounds, n } = fn.tags;
  if (!bounds || written === undefined || (n?.value ?? 0) > MAX_CHECKED_VARIABLES) return [];
  if (bounds.some(({ value }) => namesIn(value).some((name) => topLevel.has(name)))) return [];
  try {
    boundsOf(fn, startPointOf(fn, written, {}), {}, () => undefined);
    return [];
  } catch (error) {
    if (error instanceof InputError) return [error];
    throw error;
  }
}
