import { InputError, type SourceLocation } from '../../engine/inputError.js';
import type { Nested } from '../../objective/shape.js';
import type { Tags } from '../../objective/tags.js';
import type { LoadOptions, Mathematics } from '../../objective/types.js';
import { checkSize } from '../../objective/start.js';
import type { CompiledFormula, Routines } from './compiled.js';
import type { FormulaDocument } from './document.js';
import { bodyOf, constantValue, type Outputs, preambleOf, typescriptOf } from './emit/program.js';
import { alignRows, nameTex, TexWriter } from './emit/tex.js';
import type { Style } from './emit/writer.js';
import { type Contribution, gradientOf } from './graph/differentiate.js';
import { type Expr, expressionsUnder } from './graph/graph.js';
import { jacobianOf } from './jacobian.js';
import type { Lowering } from './lower/lowering.js';
import { isScalar, isVector, type Vector } from './lower/values.js';
import { entriesOf, type Hints, type Model, modelOf } from './model.js';
import type { Statement } from './syntax/tree.js';
import { bindingsOf, definitionFor } from './tagged.js';
import { expressionsOf } from './emit/schedule.js';

interface Compilation {
  style?: Style;
  tags?: Partial<Tags>;
  options?: LoadOptions;
  /** For a measure or a plot: the tags of the function that it observes. */
  ownerTags?: Partial<Tags>;
}

export function compileFormula(
  document: FormulaDocument,
  statement: Statement,
  { style = 'fast', tags = {}, options = {}, ownerTags }: Compilation = {},
): CompiledFormula {
  const { source, definitions } = document;
  const { start, flatStart, shapedStart } = startsOf(document, tags, options);
  const model = modelOf(document, statement, {
    size: options.n ?? tags.n?.value ?? (options.start ?? flatStart)?.length,
    start,
    shapedStart,
    bindings: bindingsOf(document, statement, { ...ownerTags, ...tags }),
    isObserver: ownerTags !== undefined,
    isFit: tags.residuals !== undefined,
  });
  const { lowering, variables } = model;
  const residuals = tags.residuals && residualsIn(model, tags.residuals.location);
  const result = residuals ? sumOfSquares(residuals, lowering) : model.result;
  if (tags.equations && isScalar(result))
    tags.warnings?.push({
      message: '@equations is ignored, because this gives one number. Name it F, or write a list.',
      location: tags.equations.location,
    });
  const { graph } = lowering;
  const routines: Partial<Record<keyof Routines, Outputs>> = isScalar(result)
    ? {
        value: { value: result },
        gradient: { value: result, vector: gradientOf(result, graph), accumulates: true },
      }
    : { system: { vector: entriesOf(result, lowering) }, rows: { value: result.length } };
  const main = (routines.gradient ?? routines.system) as Required<Outputs>;

  const entries = residuals && entriesOf(residuals, lowering);
  const jacobian = entries && jacobianOf(entries, graph);
  if (residuals && jacobian) {
    routines.residuals = { vector: entries };
    routines.rows = { value: residuals.length };
    routines.jacobian = jacobian.direct;
  }

  const [root, minimum, size] = ['root', 'minimum', 'n'].map((name) => definitions.get(name));
  const startPoint = start && pointOf(start, lowering);
  if (startPoint) routines.start = { vector: entriesOf(startPoint, lowering) };
  if (root && !isScalar(result))
    routines.root = { vector: entriesOf(pointOf(root, lowering), lowering) };
  if (minimum && !minimum.parameters)
    routines.minimum = { value: lowering.number(minimum.body, new Map(), 'minimum') };

  const members = Object.entries(routines).map(
    ([name, outputs]) => `${name}(x, out) {\n${bodyOf(outputs, style)}\n}`,
  );
  const shared = jacobian?.shared ?? [];
  if (shared.length > 0)
    members.push(`shared: [${shared.map((part) => `(x, out) => {\n${bodyOf(part, style)}\n}`)}]`);
  const name = statement.name ?? (isScalar(result) ? 'f' : 'F');
  return {
    kind: isScalar(result) ? 'objective' : 'system',
    name,
    location: source.locate(statement.at, statement.end),
    variables: typeof variables === 'string' ? undefined : variables,
    vector: typeof variables === 'string' && variables !== 'x' ? variables : undefined,
    shape: model.shape,
    start: model.start ?? flatStart,
    n: size ? sizeOf(size, lowering) : tags.n?.value,
    leastSize: leastSize(isScalar(result) ? [result] : expressionsOf(main.vector, true)),
    startLength: startPoint && constantValue(startPoint.length, graph),
    startLocation: start ? source.locate(start.at) : tags.start?.location,
    code: `${preambleOf([...Object.values(routines), ...shared], graph, false)}return {\n${members.join(',\n')}\n};`,
    tables: graph.tables.some(({ origin }) => origin) ? graph.tables : undefined,
    mathematics: mathematicsOf(residuals ? 'f' : name, { ...model, result }, main.vector),
  };
}

/** The start, as a definition, as plain numbers or in a shape. A flat one of the options keeps the tag's shape. */
function startsOf(
  document: FormulaDocument,
  { start: tag }: Partial<Tags>,
  { shapedStart: value }: LoadOptions,
): Pick<Hints, 'start' | 'shapedStart'> & { flatStart?: number[] } {
  if (value !== undefined)
    return isFlat(value) ? { flatStart: [value].flat() } : { shapedStart: { value } };
  if (!tag) return { start: document.definitions.get('start') };
  switch (tag.value.kind) {
    case 'flat':
      return { flatStart: tag.value.values };
    case 'shaped':
      return { shapedStart: { value: tag.value.value, location: tag.location } };
    case 'name':
      return { start: definitionFor(tag.value.name, document, tag.location) };
  }
}

function isFlat(value: Nested): value is number | number[] {
  return [value].flat().every((entry) => typeof entry === 'number');
}

function residualsIn({ result }: Model, location: SourceLocation): Vector {
  if (isVector(result)) return result;
  throw new InputError(
    '@residuals needs a vector, but this gives one number. Leave out the sum and the square, or the tag.',
    location,
  );
}

function sumOfSquares(residuals: Vector, { math, graph }: Lowering): Expr {
  const squares = math.map([residuals], (r) => graph.make('power', [r, graph.number(2)]));
  return math.fold('sum', squares);
}

/** `start(i) = …` and one number fill all n entries. A list has a length of its own. */
function pointOf({ name, parameters, body, at }: Statement, lowering: Lowering): Vector {
  const { graph, math } = lowering;
  const length = graph.make('size');
  if (!parameters) {
    const value = lowering.value(body, new Map(), name);
    return isVector(value) ? value : { kind: 'vector', length, at: () => value };
  }
  if (parameters.length !== 1)
    throw math.source.fault(`Write ${name}(i) = …, with the index alone.`, at);
  return {
    kind: 'vector',
    length,
    at: (index) => lowering.number(body, new Map([[parameters[0], index]])),
  };
}

function sizeOf({ body, at }: Statement, lowering: Lowering): number | undefined {
  const { source } = lowering.math;
  const size = lowering.number(body, new Map(), 'n');
  // It comes from data that was not read.
  if (expressionsUnder([size]).some(({ op }) => op === 'input')) return undefined;
  const n = constantValue(size, lowering.graph);
  if (n === undefined) throw source.fault('n cannot depend on itself.', at);
  checkSize(n, source.locate(at));
  return n;
}

function leastSize(roots: Expr[]): number | undefined {
  const indices = expressionsUnder(roots).flatMap(({ op, args }) =>
    op === 'variable' ? args : [],
  );
  return indices.every(({ op }) => op === 'number')
    ? indices.reduce((most, { value }) => Math.max(most, Math.ceil(value)), 1)
    : undefined;
}

function mathematicsOf(
  name: string,
  { lowering: { graph }, variables, result }: Model,
  vector: readonly Contribution[],
): Mathematics {
  const writer = new TexWriter(variables, graph.tables, isScalar(result) ? [result] : []);
  const symbol = nameTex(name);
  const listed =
    typeof variables === 'string' || variables.length <= 6
      ? [variables].flat().map(nameTex)
      : [nameTex(variables[0]), '\\ldots', nameTex(variables[variables.length - 1])];
  if (!isScalar(result)) {
    return {
      tex: alignRows([
        ...writer.entries(vector, (index) => `{${symbol}}_{${writer.tex(index)}}`, '='),
        ...writer.constants(expressionsOf(vector, true)),
      ]),
      typescript: typescriptOf('F(x: Float64Array, out: Float64Array): void', { vector }, graph),
    };
  }
  const isWhole = vector.every((part) => part.kind === 'entry' && part.index.op === 'number');
  const partial = (index: Expr): string =>
    `\\frac{\\partial ${symbol}}{\\partial ${writer.variable(index)}}`;
  const ordered = isWhole
    ? vector.toSorted(
        (a, b) => expressionsOf([a], false)[0].value - expressionsOf([b], false)[0].value,
      )
    : vector;
  const rows = writer.entries(ordered, partial, isWhole ? '=' : '\\mathrel{+}=');
  return {
    tex: alignRows([
      writer.equation(`${symbol}(${listed.join(', ')})`, result),
      ...writer.constants([result]),
    ]),
    typescript: typescriptOf('f(x: Float64Array): number', { value: result }, graph),
    gradientTex: rows.length > 0 ? alignRows(rows) : `\\nabla ${symbol} = 0`,
    gradientTypescript: typescriptOf(
      'gradient(x: Float64Array, out: Float64Array): void',
      { vector, accumulates: true },
      graph,
    ),
  };
}
