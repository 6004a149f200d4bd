// The lines that we add to the user's file, to hand over the chosen function, exported or not.
// Shapes, data and methods end here: what is handed over is a plain function of a flat vector.
import type { File } from '@babel/types';
import type { Callee } from '../../objective/calling.js';
import { isList, isRecord, type Shape, sizeOf } from '../../objective/shape.js';
import { isNamePath } from '../../objective/start.js';
import type { Candidate } from './candidates.js';
import { type Layout, partOf, UNKNOWN_LAYOUT } from './layout.js';
import type { StartPoint } from './point.js';
import { EXPORT } from './program.js';
import type { Parameter } from './signature.js';
import { DEFAULT_EXPORT } from './topLevel.js';

const [X, OUT, FLAT] = ['__cglabX', '__cglabOut', '__cglabFlat'];
/** Longer arrays are built in a loop, so that the text stays short. */
const MAX_WRITTEN_OUT = 16;
const SUM_OF_SQUARES = `(x) => { const r = ${FLAT}(x); let sum = 0; for (let i = 0; i < r.length; i++) sum += r[i] * r[i]; return sum; }`;

export interface Handover {
  chosen: Candidate;
  /** The function that `@gradient` names, if its text is in this file. */
  gradient?: Candidate;
  packing?: StartPoint['packing'];
  /** Top-level names whose values are wanted. */
  values: readonly string[];
}

export function isWrapped({ chosen, packing }: Handover): boolean {
  const { signature, tags, owner } = chosen;
  return !!(packing ?? tags.residuals ?? owner ?? signature.parameters?.some((p) => p.source));
}

/** How the wrapper is called. */
export function wrapperConvention({ chosen, packing }: Handover): Omit<Callee, 'name' | 'call'> {
  const { takes, typed, readsOnly, out } = chosen.signature;
  if (packing) return { takes: 'vector', out };
  return { takes: 'vector', typed, readsOnly: readsOnly && takes === 'vector', out };
}

export function withTrailer(text: string, file: File, handover: Handover): string {
  const { chosen, values } = handover;
  const { reference, tags } = chosen;
  const wrapped = isWrapped(handover);
  const extras = [
    ...(tags.residuals ? [`residuals: ${FLAT}`] : []),
    ...(values.length > 0 ? [`values: { ${values.map((name) => `${name}: () => ${name}`)} }`] : []),
    ...observersOf(handover),
  ];
  const handed = [
    tags.residuals ? SUM_OF_SQUARES : wrapped ? FLAT : reference,
    gradientOf(handover),
    ...(extras.length > 0 ? [`{ ${extras.join(', ')} }`] : []),
  ];
  const wrapper = wrapped ? `const ${FLAT} = ${wrapperOf(handover)};\n` : '';
  // Results folders hold a hash of this text, so it must not change for a plain function.
  const named = reference === DEFAULT_EXPORT ? withDefaultNamed(text, file) : text;
  return `${named}\n;${wrapper}${EXPORT}(${handed.join(', ')});\n`;
}

function withDefaultNamed(text: string, file: File): string {
  const at = file.program.body.find(({ type }) => type === 'ExportDefaultDeclaration')!.start!;
  const name = (words: string): string =>
    `const ${DEFAULT_EXPORT} = ${words.replace(/[^\n]/g, '')}`;
  return text.slice(0, at) + text.slice(at).replace(/^export\s+default/, name);
}

function observersOf(handover: Handover): string[] {
  const { measure = [], plot } = handover.chosen.tags;
  const names = new Set([...measure.flatMap(({ value }) => value), ...(plot?.value.names ?? [])]);
  const fields = [...names].map((name) => {
    const call = isWrapped(handover) ? wrapperOf(handover, name) : name;
    const isMissing = `typeof ${name.split('.')[0]} === 'undefined' || typeof ${name} !== 'function'`;
    return `[${JSON.stringify(name)}]: ${isMissing} ? undefined : ${call}`;
  });
  return fields.length > 0 ? [`observers: { ${fields.join(', ')} }`] : [];
}

function wrapperOf(handover: Handover, reference: string = handover.chosen.reference): string {
  const { signature } = handover.chosen;
  if (!signature.parameters && !handover.packing)
    return `${reference}.length > 1 ? (${X}) => ${reference}(...${X}) : (${X}) => ${reference}(${X})`;
  return callOf(reference, argumentsOf(handover));
}

function callOf(reference: string, args: string[]): string {
  return `(${args.includes(OUT) ? [X, OUT] : X}) => ${reference}(${args.join(', ')})`;
}

/** An expression for each parameter, in order. */
function argumentsOf({ chosen: { signature }, packing }: Handover): string[] {
  const { parameters = [], takes, size, spreads, out } = signature;
  const layout = signature.layout ?? parameters[0]?.layout ?? UNKNOWN_LAYOUT;
  let free = [packing ? packed(packing.shape, layout, packing.model, 0) : X];
  if (spreads && packing?.shape.kind === 'record') {
    const fields = new Map(packedFields(packing.shape, layout, packing.model, 0));
    free = parameters.filter((p) => !p.source).map((p) => fields.get(p.name!) ?? 'undefined');
  } else if (takes === 'numbers' && !packing)
    free = size ? Array.from({ length: size }, (_, i) => `${X}[${i}]`) : [`...${X}`];
  if (out) free.push(OUT);
  const args = [...parameters.map((p) => p.source ?? free.shift() ?? 'undefined'), ...free];
  while (args.at(-1) === 'undefined') args.pop();
  return args;
}

function gradientOf(handover: Handover): string {
  const { chosen, gradient } = handover;
  const name = gradient?.owner ? gradient.reference : chosen.tags.gradient?.value;
  if (!name) return 'undefined';
  const own = isWrapped(handover) ? callOf(name, gradientArguments(handover)) : name;
  return `typeof ${name.split('.')[0]} === 'undefined' ? undefined : ${own}`;
}

/** A gradient takes its function's arguments. It may leave out the data, and may add an output. */
function gradientArguments(handover: Handover): string[] {
  const args = argumentsOf(handover);
  const theirs = handover.chosen.signature.parameters ?? [];
  const own = handover.gradient?.plain;
  if (!own?.parameters) return [...args, OUT];
  const sourceOf = ({ name }: Parameter): string | undefined =>
    theirs.find((parameter) => parameter.name === name)?.source;
  const last = own.parameters.length - 1;
  return own.parameters.map((parameter, i) => {
    const isOut = i > 0 && i === last && !!theirs[i]?.source && own.isVoid;
    return (
      (i > 0 && sourceOf(parameter)) ||
      (isOut ? OUT : (args[i] ?? (parameter.optional ? 'undefined' : OUT)))
    );
  });
}

/** An expression that builds a value of this shape from the entries of x, from `offset` on. */
function packed(
  shape: Shape,
  layout: Layout,
  model: unknown,
  offset: number,
  stride: string = '',
): string {
  const at = (i: number): string => `${stride}${offset + i}`;
  switch (shape.kind) {
    case 'number':
      return `${X}[${at(0)}]`;
    case 'vector': {
      const { length } = shape;
      const array =
        length > MAX_WRITTEN_OUT
          ? `${X}.slice(${at(0)}, ${at(length)})`
          : `[${Array.from({ length }, (_, i) => `${X}[${at(i)}]`).join(', ')}]`;
      const isTyped = (layout.kind === 'array' && layout.typed) || ArrayBuffer.isView(model);
      return isTyped ? `new Float64Array(${array})` : array;
    }
    case 'list': {
      const { items } = shape;
      const item = (i: number, from: number, steps: string): string =>
        packed(items[i], partOf(layout, i), isList(model) ? model[i] : undefined, from, steps);
      const first = items.length > MAX_WRITTEN_OUT && JSON.stringify(items[0]);
      if (first && items.every((other) => JSON.stringify(other) === first)) {
        const index = `i${stride.length}`;
        const steps = `${stride}${sizeOf(items[0])} * ${index} + `;
        return `Array.from({ length: ${items.length} }, (_, ${index}) => (${item(0, offset, steps)}))`;
      }
      let end = offset;
      const texts = items.map((part, i) => item(i, (end += sizeOf(part)) - sizeOf(part), stride));
      return `[${texts.join(', ')}]`;
    }
    case 'record': {
      const fields = packedFields(shape, layout, model, offset, stride);
      return `{ ${fields.map(([name, value]) => `${keyFor(name)}: ${value}`).join(', ')} }`;
    }
  }
}

function packedFields(
  { fields }: Shape & { kind: 'record' },
  layout: Layout,
  model: unknown,
  offset: number,
  stride?: string,
): [string, string][] {
  let next = offset;
  return fields.map(([name, field]) => {
    const part = isRecord(model) ? model[name] : undefined;
    const text = packed(field, partOf(layout, name), part, next, stride);
    next += sizeOf(field);
    return [name, text];
  });
}

function keyFor(name: string): string {
  if (name === '__proto__') return '["__proto__"]';
  return isNamePath(name) && !name.includes('.') ? name : JSON.stringify(name);
}
