/** A parsed formula. `at` is an offset into its text. Operators go by their mathjs names. */
export type Syntax = { at: number } & (
  | { kind: 'number'; value: number; isTruth?: boolean }
  | { kind: 'string'; value: string }
  | { kind: 'name'; name: string }
  | { kind: 'call'; name: string; args: Syntax[] }
  | { kind: 'operator'; name: string; args: Syntax[] }
  /** Terms added from left to right. */
  | { kind: 'terms'; args: Syntax[] }
  /** The indexed value, then its indices. */
  | { kind: 'index'; args: Syntax[] }
  | { kind: 'list'; args: Syntax[] }
  /** From, to, and perhaps a step. */
  | { kind: 'range'; args: Syntax[] }
  /** The `i = 1:n` of a sum. */
  | { kind: 'binding'; name: string; args: [Syntax] }
);

export type SyntaxOf<Kind extends Syntax['kind']> = Extract<Syntax, { kind: Kind }>;

/** `name = body`, `name(parameters) = body`, or a bare expression. */
export interface Statement {
  name?: string;
  parameters?: string[];
  body: Syntax;
  at: number;
  end: number;
}

export function visit(root: Syntax, see: (node: Syntax) => void): void {
  see(root);
  if ('args' in root) for (const arg of root.args) visit(arg, see);
}

/** Where each name is first used uncalled, leaving out the indices of sums. */
export function freeNames(
  root: Syntax,
  bound: readonly string[] = [],
  found: Map<string, number> = new Map(),
): Map<string, number> {
  if (root.kind === 'name' && !bound.includes(root.name) && !found.has(root.name))
    found.set(root.name, root.at);
  if (!('args' in root)) return found;
  let inner = bound;
  for (const arg of root.args) {
    freeNames(arg, inner, found);
    if (arg.kind === 'binding') inner = [...inner, arg.name];
  }
  return found;
}

export function isIndexed(root: Syntax, name: string): boolean {
  let found = false;
  visit(root, (node) => {
    found ||= node.kind === 'index' && node.args[0].kind === 'name' && node.args[0].name === name;
  });
  return found;
}

/** A product such as u v'. */
export function endsTransposed(node: Syntax): boolean {
  if (node.kind !== 'operator' || node.name !== 'multiply') return false;
  const [, last] = node.args;
  return last.kind === 'operator' && last.name === 'ctranspose';
}

/** The value of a plain number or fraction. */
export function literalValue(node: Syntax): number | undefined {
  if (node.kind === 'number') return node.value;
  if (node.kind !== 'operator') return undefined;
  const [a, b] = node.args.map(literalValue);
  if (node.name === 'unaryMinus' && a !== undefined) return -a;
  return node.name === 'divide' && a !== undefined && b !== undefined ? a / b : undefined;
}

/** `data` or `data.t`, as a tag names it, and perhaps a column with any heading. */
export function pathSyntax(path: string, at: number, heading?: string): Syntax {
  const [name, ...columns] = path.split('.').concat(heading ?? []);
  return columns.reduce<Syntax>(
    (whole, value) => ({ kind: 'index', args: [whole, { kind: 'string', value, at }], at }),
    { kind: 'name', name, at },
  );
}
