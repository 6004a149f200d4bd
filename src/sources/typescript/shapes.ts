import { parseExpression } from '@babel/parser';
import type { Node, TSAsExpression, TSFunctionType } from '@babel/types';
import { bareType } from './syntax.js';

/** What a type says about a value, as far as that can be told without a type checker. */
export interface Shape {
  kind: 'number' | 'vector' | 'other' | 'unknown';
  /** A vector that is a typed array. */
  typed?: boolean;
  /** A tuple's length, and its labels if each entry has one. */
  size?: number;
  labels?: string[];
}

/** The types that a file names at its top level. */
export type Aliases = ReadonlyMap<string, Node>;

const MAX_ALIAS_DEPTH = 16;
const UNKNOWN: Shape = { kind: 'unknown' };
const OTHER: Shape = { kind: 'other' };
const LISTS = new Set(['Array', 'ReadonlyArray', 'ArrayLike', 'Iterable']);

export function shapeOf(annotation: Node | null | undefined, aliases: Aliases, depth = 0): Shape {
  if (!annotation || depth > MAX_ALIAS_DEPTH) return UNKNOWN;
  const type = bareType(annotation);
  const inner = (node?: Node | null): Shape => shapeOf(node, aliases, depth + 1);
  const listOf = (...elements: (Node | undefined)[]): Shape => {
    const kinds = elements.map((element) => inner(element).kind);
    if (kinds.every((kind) => kind === 'number')) return { kind: 'vector' };
    return kinds.every((kind) => kind === 'number' || kind === 'unknown') ? UNKNOWN : OTHER;
  };
  switch (type.type) {
    case 'TSNumberKeyword':
      return { kind: 'number' };
    case 'TSAnyKeyword':
    case 'TSUnknownKeyword':
    case 'TSTypeQuery':
    case 'TSIndexedAccessType':
    case 'TSImportType':
      return UNKNOWN;
    case 'TSArrayType':
      return listOf(type.elementType);
    case 'TSTupleType': {
      const entries = type.elementTypes;
      if (entries.some((entry) => /Rest|Optional/.test(entry.type))) return { kind: 'vector' };
      const shape = listOf(...entries);
      if (shape.kind !== 'vector' || entries.length === 0) return shape;
      const labels = entries.flatMap((e) => (e.type === 'TSNamedTupleMember' ? e.label.name : []));
      return {
        ...shape,
        size: entries.length,
        ...(labels.length === entries.length && { labels }),
      };
    }
    case 'TSUnionType':
    case 'TSIntersectionType': {
      const shapes = type.types.map(inner);
      const vectors = shapes.filter((shape) => shape.kind === 'vector');
      if (vectors.length > 0) return vectors.find((shape) => !shape.typed) ?? vectors[0];
      return shapes.find((shape) => shape.kind !== 'other') ?? OTHER;
    }
    case 'TSTypeReference': {
      if (type.typeName.type !== 'Identifier') return UNKNOWN;
      const { name } = type.typeName;
      const argument = type.typeParameters?.params[0];
      if (aliases.has(name)) {
        const shape = inner(aliases.get(name));
        return shape.kind === 'other' && argument ? UNKNOWN : shape;
      }
      if (name === 'Float64Array' || name === 'Float32Array')
        return { kind: 'vector', typed: true };
      if (name === 'Number') return { kind: 'number' };
      if (name === 'Readonly') return inner(argument);
      if (LISTS.has(name)) return argument ? listOf(argument) : { kind: 'vector' };
      return /^(Promise|Map|Set|Record|Date|String)$/.test(name) ? OTHER : UNKNOWN;
    }
    default:
      return OTHER;
  }
}

export type FunctionType = Pick<TSFunctionType, 'parameters' | 'typeAnnotation'>;

/** The call signature that a type stands for, if it has one. */
export function functionTypeOf(
  annotation: Node | null | undefined,
  aliases: Aliases,
  depth = 0,
): FunctionType | undefined {
  if (!annotation || depth > MAX_ALIAS_DEPTH) return undefined;
  const type = bareType(annotation);
  switch (type.type) {
    case 'TSFunctionType':
      return type;
    case 'TSTypeReference':
      return type.typeName.type === 'Identifier'
        ? functionTypeOf(aliases.get(type.typeName.name), aliases, depth + 1)
        : undefined;
    case 'TSInterfaceBody':
    case 'TSTypeLiteral': {
      const members = type.type === 'TSTypeLiteral' ? type.members : type.body;
      return members.find((member) => member.type === 'TSCallSignatureDeclaration');
    }
    default:
      return undefined;
  }
}

export interface DocType {
  type: Node;
  /** The name after the type, and whether it stands in brackets. */
  name?: string;
  optional: boolean;
}

/** The types given to a JSDoc tag, such as `param`, which may be a pattern. */
export function docTypes(comment: string, tag: string): DocType[] {
  const pattern = new RegExp(
    `@(?:${tag})\\s*\\{([^@\\n]{1,300}?)\\}(?![}>\\]])[ \\t]*(\\[?)([^\\s=\\]*]*)`,
    'g',
  );
  return [...comment.matchAll(pattern)].flatMap(([, text, bracket, name]) => {
    const source = text
      .replace(/\.</g, '<')
      .replace(/^[!?]|=$/g, '')
      .replace(/^\.\.\.(.*)/, '$1[]')
      .replace(/^function\s*\((.*)\)\s*:/, '(x: $1) =>');
    try {
      const cast = parseExpression(`0 as ${source}`, { plugins: ['typescript'] }) as TSAsExpression;
      return { type: cast.typeAnnotation, name, optional: bracket !== '' || text.endsWith('=') };
    } catch {
      // A type that TypeScript would not read says nothing; the function may still run.
      return [];
    }
  });
}
