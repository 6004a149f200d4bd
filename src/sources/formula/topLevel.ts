// The values of top-level names, for the limits of bounds and for pictures.
import { isNamePath } from '../../objective/start.js';
import type { FormulaDocument } from './document.js';
import { bodyOf, constantValue, preambleOf } from './emit/program.js';
import { routinesOf } from './instantiate.js';
import { Arithmetic } from './lower/arithmetic.js';
import { Lowering } from './lower/lowering.js';
import { isMatrix, isVector } from './lower/values.js';
import { entriesOf } from './model.js';
import { pathSyntax } from './syntax/tree.js';

/** Of a name such as `top`, `data.low` or `data["Time (s)"]`: a number, a vector, or nothing. */
export function topLevelValue(
  { definitions, source, data }: FormulaDocument,
  path: string,
  n: number,
): number | Float64Array | undefined {
  const [, head = path, column] = /^(.+?)\["(.+)"\]$/.exec(path) ?? [];
  const definition = definitions.get(head.split('.')[0]);
  if (!isNamePath(head) || !definition || definition.parameters) return undefined;
  const lowering = new Lowering(new Arithmetic(source), definitions, data);
  const { graph, math } = lowering;
  lowering.globals.set('n', graph.number(n));
  const value = lowering.value(pathSyntax(head, definition.at, column), new Map());
  if (isMatrix(value)) return undefined;
  if (!isVector(value)) return constantValue(math.scalar(value), graph);
  const outputs = { vector: entriesOf(value, lowering) };
  const code = `${preambleOf([outputs], graph, false)}return { start(x, out) {\n${bodyOf(outputs, 'fast')}\n} };`;
  const entries = new Float64Array(constantValue(value.length, graph) ?? 0);
  routinesOf({ code, tables: graph.tables }, n, source).start?.(entries, entries);
  return entries;
}
