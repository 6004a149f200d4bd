// Questions about a piece of syntax.
import type { Function as FunctionNode, Node } from '@babel/types';
import { isFunction, walk } from '../../typescript/syntax.js';

/** The names that it assigns to. It goes by name alone, which errs on the safe side. */
export function assignedNames(root: Node): Set<string> {
  const names = new Set<string>();
  const collect = (node: Node): boolean => {
    if (node.type === 'Identifier') names.add(node.name);
    return node.type !== 'MemberExpression';
  };
  walk(root, (node) => {
    if (node.type === 'AssignmentExpression') walk(node.left, collect);
    if (node.type === 'UpdateExpression') walk(node.argument, collect);
  });
  return names;
}

export function contains(root: Node, type: RegExp): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= type.test(node.type);
    return !isFunction(node);
  });
  return found;
}

/** Whether control may leave it other than at its end. */
export function mayExit(node: Node): boolean {
  if (/^(For|ForOf|While|DoWhile)Statement$/.test(node.type))
    return contains(node, /^ReturnStatement$/);
  if (node.type === 'BlockStatement') return node.body.some(mayExit);
  if (node.type === 'IfStatement')
    return mayExit(node.consequent) || (!!node.alternate && mayExit(node.alternate));
  return /^(Return|Break|Continue)Statement$/.test(node.type);
}

export function alwaysExits(node: Node): boolean {
  if (node.type === 'BlockStatement') return node.body.some(alwaysExits);
  if (node.type === 'IfStatement')
    return alwaysExits(node.consequent) && !!node.alternate && alwaysExits(node.alternate);
  return /^(Return|Break|Continue)Statement$/.test(node.type);
}

/** The functions that see nothing but the module's own names, by their text. */
export function topLevelFunctions(program: Node, code: string): Map<string, FunctionNode> {
  const found = new Map<string, FunctionNode>();
  walk(program, (node) => {
    if (isFunction(node))
      found.set(code.slice(node.start as number, node.end as number), node as FunctionNode);
    return !isFunction(node) && !/^(Class|Block|For)/.test(node.type);
  });
  return found;
}

/** "DoWhileStatement" as "a do while statement". */
export function describeNode({ type }: Node): string {
  const words = type.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  return `${/^[aeiou]/.test(words) ? 'an' : 'a'} ${words}`;
}
