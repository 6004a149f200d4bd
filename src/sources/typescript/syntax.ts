import { parse, type ParserPlugin } from '@babel/parser';
import type { File, Node } from '@babel/types';
import { InputError, type SourceLocation } from '../../engine/inputError.js';
import type { FileTarget } from '../../objective/types.js';

export const MAX_SOURCE_CHARACTERS: number = 32 * 2 ** 20;

export type Dialect = 'ts' | 'tsx' | 'jsx';

const PLUGINS: Readonly<Record<Dialect, ParserPlugin[]>> = {
  ts: ['typescript'],
  tsx: ['typescript', 'jsx'],
  jsx: ['jsx'],
};

export function dialectOf(path: string, language?: FileTarget['language']): Dialect {
  if (/\.tsx$/i.test(path)) return 'tsx';
  if (/\.[cm]?ts$/i.test(path)) return 'ts';
  return /\.([cm]?js|jsx)$/i.test(path) || language === 'javascript' ? 'jsx' : 'ts';
}

export interface Parsed {
  /** Missing if the parser could not go on past an error. */
  file?: File;
  errors: InputError[];
}

export function parseSource(text: string, path: string, dialect: Dialect): Parsed {
  if (text.length > MAX_SOURCE_CHARACTERS) {
    const message = `This file is past the limit of ${MAX_SOURCE_CHARACTERS} characters. Keep data in a JSON file.`;
    return { errors: [new InputError(message, { file: path, line: 1, column: 1 })] };
  }
  const standard = parseWith('decorators', text, path, dialect);
  if (standard.errors.length === 0 || !text.includes('@')) return standard;
  // `experimentalDecorators` allows more, such as a decorator on a parameter.
  const legacy = parseWith('decorators-legacy', text, path, dialect);
  return legacy.errors.length === 0 ? legacy : standard;
}

function parseWith(decorators: ParserPlugin, text: string, path: string, dialect: Dialect): Parsed {
  try {
    const file = parse(text, {
      sourceType: dialect === 'jsx' ? 'unambiguous' : 'module',
      errorRecovery: true,
      allowUndeclaredExports: true,
      plugins: [...PLUGINS[dialect], decorators, 'decoratorAutoAccessors'],
    });
    return { file, errors: (file.errors ?? []).map((error) => syntaxError(error, path)) };
  } catch (error) {
    return { errors: [syntaxError(error, path)] };
  }
}

function syntaxError(error: unknown, file: string): InputError {
  const { message, loc } = error as Error & { loc?: { line: number; column: number } };
  if (!loc) {
    const cause = error instanceof RangeError ? 'it is nested too deeply' : message;
    return new InputError(`This file cannot be parsed: ${cause}.`, { file, line: 1, column: 1 });
  }
  const cause = message.replace(/\.? \(\d+:\d+\)$/, '');
  return new InputError(`Syntax error: ${cause}.`, {
    file,
    line: loc.line,
    column: loc.column + 1,
  });
}

export function locationOf(node: Node, file: string): SourceLocation {
  const { start, end } = node.loc!;
  return {
    file,
    line: start.line,
    column: start.column + 1,
    endLine: end.line,
    endColumn: end.column + 1,
  };
}

/** A node's children, in the order of the text. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key of Object.keys(node)) {
    const value = (node as unknown as Record<string, Node | Node[] | null>)[key];
    if (typeof value !== 'object' || value === null || key === 'loc' || key.endsWith('omments'))
      continue;
    if (key === 'key' && node.type === 'ObjectProperty' && node.shorthand) continue;
    for (const item of Array.isArray(value) ? value : [value]) {
      if (typeof item?.type === 'string') children.push(item);
    }
  }
  return children.sort((a, b) => a.start! - b.start!);
}

/** Visits each node before its children, which are skipped if `visit` returns false. */
export function walk(root: Node, visit: (node: Node, parent?: Node) => boolean | void): void {
  const pending: [Node, Node?][] = [[root]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (visit(...next) === false) continue;
    for (const child of childrenOf(next[0]).reverse()) pending.push([child, next[0]]);
  }
}

/** The expression inside `as`, `satisfies` and `!`. */
export function withoutCasts(node: Node): Node {
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
      return withoutCasts(node.expression);
    default:
      return node;
  }
}

/** The type inside a colon, brackets, `readonly` and a tuple's label. */
export function bareType(type: Node): Node {
  switch (type.type) {
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
    case 'TSTypeOperator':
      return bareType(type.typeAnnotation);
    case 'TSNamedTupleMember':
      return bareType(type.elementType);
    default:
      return type;
  }
}

export function keyOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'StringLiteral' ? node.value : undefined;
}

export function isFunction(node: Node): boolean {
  return /^(Function(Declaration|Expression)|ArrowFunctionExpression|(Object|Class\w*)Method)$/.test(
    node.type,
  );
}
