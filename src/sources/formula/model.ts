// Works out what a statement means: its variables, and whether it is a function or a system.
import { InputError, type SourceLocation } from '../../engine/inputError.js';
import { flatten, namesOf, type Nested, type Shape } from '../../objective/shape.js';
import type { FormulaDocument } from './document.js';
import type { Contribution } from './graph/differentiate.js';
import { FUNCTIONS } from './graph/functions.js';
import { type Expr, isNumber } from './graph/graph.js';
import { Arithmetic } from './lower/arithmetic.js';
import { BUILTINS, CONSTANTS, SHARED_NAMES } from './lower/builtins.js';
import { Lowering, type Scope } from './lower/lowering.js';
import { isMatrix, isScalar, isVector, rowOf, type Value, type Vector } from './lower/values.js';
import { rowsMismatch } from './residuals.js';
import { shapeFor, variablesIn } from './shapedVariables.js';
import {
  freeNames,
  isIndexed,
  literalValue,
  pathSyntax,
  type Statement,
  visit,
} from './syntax/tree.js';

export interface Model {
  lowering: Lowering;
  /** The vector's name, or a name for each variable. */
  variables: string | string[];
  /** f, the residuals, or the rows of F. */
  result: Expr | Vector;
  /** Those of a start that has a shape. */
  shape?: Shape;
  start?: number[];
}

/** `sin x` and `sin^2(x)` must not pass for products. Words such as mean and max may well be variables. */
const NEVER_VARIABLES: ReadonlySet<string> = new Set([
  'i',
  'end',
  'ln',
  'sum',
  'prod',
  'norm',
  'dot',
  ...[...FUNCTIONS.keys()].filter(
    (name) => BUILTINS.has(name) && !SHARED_NAMES.has(name) && name !== 'max' && name !== 'min',
  ),
]);

const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });

/** What is known of a function besides its formula. */
export interface Hints {
  /** That of the start, where the user has given it. */
  size?: number;
  /** The definition of the start. */
  start?: Statement;
  shapedStart?: { value: Nested; location?: SourceLocation };
  /** Parameters that stand for top-level values. */
  bindings: ReadonlyMap<string, string>;
  isFit: boolean;
  /** Its vector is only drawn, and may have any length. */
  isObserver?: boolean;
}

/** A statement, with all that is needed to read it. */
interface Subject extends Hints {
  document: FormulaDocument;
  statement: Statement;
}

export function modelOf(document: FormulaDocument, statement: Statement, hints: Hints): Model {
  const { size, start, shapedStart, bindings, isFit } = hints;
  const subject = { ...hints, document, statement };
  const parameters = statement.parameters?.filter((name) => !bindings.has(name));
  const names = parameters ?? variablesOf(document, statement);
  const { body, at } = statement;
  if (names.length === 0)
    throw document.source.fault('This has no variables, so there is nothing to solve for.', at);
  if (shapedStart) return namedModel(subject, names);
  const isRow =
    parameters?.length === 2 &&
    (isIndexed(body, names[0]) || (statement.name === 'F' && names[1] === 'i'));
  if (isRow && isFit && statement.name !== 'F')
    throw document.source.fault(
      `With @residuals, write the whole vector as a function of ${names[0]} alone, as in r(p) = p[1]*t - y.`,
      at,
    );
  if (isRow) return vectorModel(subject, names[0], names[1]);
  const indexed = names.find((name) => isIndexed(body, name));
  if (indexed && names.length > 1) {
    const other = names.find((name) => name !== indexed) as string;
    throw document.source.fault(
      `${indexed} is the vector of variables, so "${other}" needs a value. Define it, as in ${other} = 1.`,
      freeNames(body).get(other) ?? at,
    );
  }
  if (names.length > 1) return namedModel(subject, names);

  // Beside a vector of data, as in sum((t - a).^2), one name reads both ways. The start settles it.
  const startsAtNumber =
    start !== undefined &&
    !start.parameters &&
    (literalValue(start.body) !== undefined ||
      (isFit && start.body.kind === 'list' && start.body.args.length === 1));
  const isLone =
    !document.definitions.has('n') && (size === undefined ? startsAtNumber : size === 1);
  if (isLone && !indexed) {
    try {
      return namedModel(subject, names);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return vectorOrNumber(subject, names[0], indexed !== undefined);
}

/** One name is a vector if the formula makes sense that way, and otherwise a number. */
function vectorOrNumber(subject: Subject, name: string, indexed: boolean): Model {
  const { statement, isFit } = subject;
  const names = [name];
  let model: Model;
  try {
    model = vectorModel(subject, name);
    if (indexed || isFit || isScalar(model.result) || statement.name === 'F') return model;
  } catch (error) {
    if (indexed || !(error instanceof InputError)) throw error;
    try {
      return namedModel(subject, names);
    } catch (second) {
      throw (second as InputError).code === 'needs-vector' ? error : second;
    }
  }
  try {
    return namedModel(subject, names);
  } catch (error) {
    // As in r(x) = A*x - b, which makes sense only for a vector.
    if (error instanceof InputError && isVector(model.result) && !model.result.length.isOpen)
      return model;
    throw error;
  }
}

/** The free symbols of a bare expression. */
function variablesOf({ definitions }: FormulaDocument, { body }: Statement): string[] {
  const free = [...freeNames(body).keys()].filter(
    (name) => !definitions.has(name) && !CONSTANTS.has(name) && !NEVER_VARIABLES.has(name),
  );
  let hasVector = free.some((name) => isIndexed(body, name));
  visit(
    body,
    (node) => (hasVector ||= node.kind === 'call' && /^(sum|prod|mean|norm|dot)$/.test(node.name)),
  );
  return free.filter((name) => name !== 'n' || !hasVector).sort(NATURAL_ORDER.compare);
}

function namedModel(subject: Subject, names: string[]): Model {
  const { document, statement, shapedStart, isFit, isObserver } = subject;
  const lowering = new Lowering(
    new Arithmetic(document.source),
    document.definitions,
    document.data,
  );
  const { graph, math } = lowering;
  if (!document.definitions.has('n')) lowering.globals.set('n', graph.make('size'));
  const shape = shapeFor(names, shapedStart?.value ?? {});
  const start = shapedStart && [...flatten(shapedStart.value, shape, shapedStart.location)];
  const variables = namesOf(shape, shape.kind === 'record' ? '' : names[0], 1);
  const scope = variablesIn(shape, names, graph, shapedStart?.location);
  bindData(scope, lowering, subject);
  let result = resultOf(lowering, statement, scope);
  if (statement.name === 'F' && isScalar(result) && variables.length === 1)
    result = math.list([result], '');
  if (!isFit && !isObserver && isVector(result) && result.length.op === 'number') {
    const rows = result.length.value;
    if (rows !== variables.length) throw math.fault(rowsMismatch(rows, variables.length));
  }
  return { lowering, variables, result, shape: shapedStart && shape, start };
}

function bindData(scope: Map<string, Value>, lowering: Lowering, subject: Subject): void {
  for (const [parameter, path] of subject.bindings)
    scope.set(parameter, lowering.value(pathSyntax(path, subject.statement.at), new Map()));
}

function vectorModel(subject: Subject, name: string, row?: string): Model {
  const { document, statement } = subject;
  const lowering = new Lowering(
    new Arithmetic(document.source),
    document.definitions,
    document.data,
  );
  const { graph } = lowering;
  const length = graph.make('size');
  lowering.globals.set('n', length);
  const scope = new Map<string, Value>([
    [name, { kind: 'vector', length, at: (index) => graph.make('variable', [index]) }],
  ]);
  bindData(scope, lowering, subject);
  const result: Model['result'] = row
    ? {
        kind: 'vector',
        length,
        at: (index) =>
          lowering.number(statement.body, new Map(scope).set(row, index), 'A row of a system'),
      }
    : resultOf(lowering, statement, scope);
  return { lowering, variables: name, result };
}

function resultOf(lowering: Lowering, { body, at }: Statement, scope: Scope): Model['result'] {
  const value = lowering.value(body, scope);
  lowering.graph.at = at;
  // With a column r, r'*r is a matrix of one entry.
  if (isMatrix(value) && isNumber(value.length, 1) && isNumber(value.width, 1))
    return lowering.math.scalar(rowOf(value, value.length).at(value.width));
  return isVector(value) && !isMatrix(value) ? value : lowering.math.scalar(value);
}

/** The entries of a vector, as what a function writes. */
export function entriesOf(vector: Vector, { math, graph }: Lowering): Contribution[] {
  if (vector.items)
    return vector.items.map((item, i) => ({
      kind: 'entry',
      index: graph.number(i + 1),
      value: math.scalar(item, 'Each entry'),
    }));
  const one = graph.number(1);
  let index = one;
  const loop = math.reduce('sum', 'i', [one, vector.length, one], (i) =>
    math.scalar(vector.at((index = i)), 'Each entry'),
  );
  return [{ kind: 'loop', loop, body: [{ kind: 'entry', index, value: loop.args[3] }] }];
}
