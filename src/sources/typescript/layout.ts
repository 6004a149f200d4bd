// What a parameter's type and pattern say about the shape of its value. The start says the rest.
import type { Node } from '@babel/types';
import { isList, isRecord, type Shape, shapeOfValue } from '../../objective/shape.js';
import type { Aliases } from './shapes.js';
import { bareType, keyOf } from './syntax.js';

export type Layout =
  | { kind: 'unknown' }
  | { kind: 'number' }
  /** No start can have it, as a string. */
  | { kind: 'foreign' }
  | { kind: 'array'; item: Layout; typed?: boolean }
  | { kind: 'tuple'; items: Layout[] }
  /** An open one may have more fields than we can see. */
  | { kind: 'record'; fields: Map<string, Field>; isOpen: boolean };

interface Field {
  layout: Layout;
  optional: boolean;
}

export const UNKNOWN_LAYOUT: Layout = { kind: 'unknown' };
const NUMBER: Layout = { kind: 'number' };
const MAX_DEPTH = 16;

export function layoutOf(pattern: Node, type: Node | undefined, aliases: Aliases): Layout {
  return withPattern(pattern, layoutOfType(type, aliases, new Map(), 0));
}

/** `named` keeps types that refer to each other from being expanded without end. */
function layoutOfType(
  annotation: Node | null | undefined,
  aliases: Aliases,
  named: Map<string, Layout>,
  depth: number,
): Layout {
  if (!annotation || depth > MAX_DEPTH) return UNKNOWN_LAYOUT;
  const type = bareType(annotation);
  const inner = (node?: Node | null): Layout => layoutOfType(node, aliases, named, depth + 1);
  switch (type.type) {
    case 'TSNumberKeyword':
      return NUMBER;
    case 'TSStringKeyword':
    case 'TSBooleanKeyword':
    case 'TSFunctionType':
      return { kind: 'foreign' };
    case 'TSArrayType':
      return { kind: 'array', item: inner(type.elementType) };
    case 'TSTupleType':
      return type.elementTypes.some((entry) => /Rest|Optional/.test(entry.type))
        ? { kind: 'array', item: UNKNOWN_LAYOUT }
        : { kind: 'tuple', items: type.elementTypes.map(inner) };
    case 'TSInterfaceBody':
    case 'TSTypeLiteral': {
      const members = type.type === 'TSTypeLiteral' ? type.members : type.body;
      const fields = new Map<string, Field>();
      for (const member of members) {
        if (member.type !== 'TSPropertySignature' || member.computed) continue;
        const name = keyOf(member.key);
        if (name !== undefined)
          fields.set(name, { layout: inner(member.typeAnnotation), optional: !!member.optional });
      }
      return { kind: 'record', fields, isOpen: fields.size < members.length };
    }
    case 'TSTypeReference': {
      if (type.typeName.type !== 'Identifier') return UNKNOWN_LAYOUT;
      const { name } = type.typeName;
      const argument = type.typeParameters?.params[0];
      if (aliases.has(name)) {
        if (!named.has(name)) named.set(name, UNKNOWN_LAYOUT).set(name, inner(aliases.get(name)));
        return named.get(name)!;
      }
      if (/^Float(32|64)Array$/.test(name)) return { kind: 'array', item: NUMBER, typed: true };
      if (/^(Readonly)?Array(Like)?$/.test(name)) return { kind: 'array', item: inner(argument) };
      if (name === 'Record') return { kind: 'record', fields: new Map(), isOpen: true };
      return name === 'Readonly' ? inner(argument) : UNKNOWN_LAYOUT;
    }
    default:
      return UNKNOWN_LAYOUT;
  }
}

/** A pattern says which fields are used, and so which of them the start must have. */
function withPattern(pattern: Node, declared: Layout): Layout {
  if (pattern.type === 'AssignmentPattern') return withPattern(pattern.left, declared);
  if (pattern.type !== 'ObjectPattern') return declared;
  const known = declared.kind === 'record' ? declared : undefined;
  const fields = new Map<string, Field>();
  let hasRest = false;
  for (const property of pattern.properties) {
    const name =
      property.type === 'ObjectProperty' && !property.computed ? keyOf(property.key) : undefined;
    if (property.type !== 'ObjectProperty' || name === undefined) hasRest = true;
    else {
      const field = known?.fields.get(name);
      fields.set(name, {
        layout: withPattern(property.value, field?.layout ?? UNKNOWN_LAYOUT),
        optional: property.value.type === 'AssignmentPattern' || !!field?.optional,
      });
    }
  }
  for (const [name, field] of known?.fields ?? [])
    if (!fields.has(name)) fields.set(name, { ...field, optional: field.optional || !hasRest });
  return { kind: 'record', fields, isOpen: hasRest && (known?.isOpen ?? true) };
}

/** Whether it is an object or nested arrays, of numbers. */
export function isStructured(layout: Layout): boolean {
  const isNumeric = (part: Layout): boolean =>
    part.kind !== 'foreign' && partsOf(part).every(isNumeric);
  const isNested = partsOf(layout).some(({ kind }) => kind !== 'number' && kind !== 'unknown');
  return (layout.kind === 'record' || isNested) && isNumeric(layout);
}

/** The parts that a value must have. */
function partsOf(layout: Layout): Layout[] {
  if (layout.kind === 'array') return [layout.item];
  if (layout.kind === 'tuple') return layout.items;
  return layout.kind === 'record' ? requiredOf(layout).map(([, field]) => field.layout) : [];
}

function requiredOf({ fields }: Layout & { kind: 'record' }): [string, Field][] {
  return [...fields].filter(([, { optional }]) => !optional);
}

/** The layout of a field, or of an item. */
export function partOf(layout: Layout, key: string | number): Layout {
  if (layout.kind === 'array') return layout.item;
  if (layout.kind === 'tuple') return layout.items[Number(key)] ?? UNKNOWN_LAYOUT;
  return (layout.kind === 'record' && layout.fields.get(String(key))?.layout) || UNKNOWN_LAYOUT;
}

/** The shape that fits the layout and is nearest to the value's own. `flatten` names any difference. */
export function shapeFor(layout: Layout, value: unknown): Shape {
  switch (layout.kind) {
    case 'unknown':
    case 'foreign':
      return shapeOfValue(value);
    case 'number':
      return { kind: 'number' };
    case 'array':
    case 'tuple': {
      const given = isList(value) ? value : [undefined, undefined];
      const { length } = layout.kind === 'tuple' ? layout.items : given;
      const items = Array.from({ length }, (_, i) => shapeFor(partOf(layout, i), given[i]));
      return items.every(({ kind }) => kind === 'number')
        ? { kind: 'vector', length }
        : { kind: 'list', items };
    }
    case 'record': {
      const given = isRecord(value) ? value : {};
      const names = new Set([
        ...Object.keys(given).filter((name) => layout.isOpen || layout.fields.has(name)),
        ...requiredOf(layout).map(([name]) => name),
      ]);
      return {
        kind: 'record',
        fields: [...names].map((name) => [name, shapeFor(partOf(layout, name), given[name])]),
      };
    }
  }
}

/** Whether the layout alone gives the shape, so that a flat start will do. */
export function isFixed(layout: Layout): boolean {
  if (layout.kind === 'array') return false;
  if (layout.kind === 'record' && requiredOf(layout).length === 0) return false;
  return partsOf(layout).every(isFixed);
}
