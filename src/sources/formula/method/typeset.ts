// A method as TeX: multiplied out where it is plain inner products, and else line by line as it was typed.
import type { FormulaDocument } from '../document.js';
import { alignRows, nameTex, numberTex, TexWriter } from '../emit/tex.js';
import { FUNCTIONS } from '../graph/functions.js';
import type { Expr } from '../graph/graph.js';
import { type Statement, type Syntax, type SyntaxOf, visit } from '../syntax/tree.js';
import { BUILT_IN_BETAS } from './builtInBetas.js';
import type { Direction } from './direction.js';
import type { MethodLowering } from './methodLowering.js';
import { isVectorSyntax } from './shapes.js';

const PRODUCTS_ONLY = /^(s\.([gpdyx]{2}|alpha|k)|values.*)$/;
const GIVEN: Readonly<Record<string, string>> = { gPrev: 'p', fPrev: 'f^-', direction: 'd^+' };
const [LOOSE, LOGIC, RELATION, SUM, PRODUCT, POWER, ATOM] = [0, 1, 2, 3, 4, 5, 6];
const INFIX: ReadonlyMap<string, readonly [string, number]> = new Map([
  ...['and', 'or', 'xor'].map((word) => [word, [`\\text{ ${word} }`, LOGIC]] as const),
  ...Object.entries({
    smaller: '<',
    smallerEq: '\\le',
    larger: '>',
    largerEq: '\\ge',
    equal: '=',
    unequal: '\\ne',
  }).map(([name, sign]) => [name, [sign, RELATION]] as const),
  ['dotMultiply', ['\\odot', PRODUCT]],
  ['dotDivide', ['\\oslash', PRODUCT]],
  ['mod', ['\\bmod', PRODUCT]],
]);

export function methodTex(
  { definitions }: FormulaDocument,
  rule: Statement,
  { coefficients, inputs }: Direction,
  conditions: readonly string[],
  lowering: MethodLowering,
): string {
  if (
    coefficients &&
    conditions.length === 0 &&
    // Multiplied out, the previous gradient is called p too.
    !definitions.has('p') &&
    [...inputs].every((input) => PRODUCTS_ONLY.test(input))
  )
    return multipliedOut(rule, coefficients, lowering);
  const shown = new Set([rule.name as string, ...conditions]);
  const hidden = ['c1', 'c2', ...lowering.parameters.map(({ name }) => name)];
  const writer = new SyntaxTex(definitions);
  const rows: string[] = [];
  for (const name of shown) {
    const { body, parameters } = definitions.get(name) ?? {};
    if (!body || hidden.includes(name)) continue;
    visit(
      body,
      (node) =>
        (node.kind === 'name' || node.kind === 'call') &&
        !parameters?.includes(node.name) &&
        shown.add(node.name),
    );
    const left = conditions.includes(name)
      ? `\\text{${name}} &:`
      : `${writer.name(name)}${parameters ? `(${parameters.map(nameTex)})` : ''} &=`;
    rows.push(`${left} ${writer.tex(body)}`);
  }
  return alignRows(rows);
}

function multipliedOut(
  { name }: Statement,
  coefficients: Expr[],
  { math }: MethodLowering,
): string {
  const { graph, algebra } = math;
  const writer = new TexWriter([], graph.tables);
  const terms = coefficients.map((factor, i) => algebra.multiply(factor, math.input('gdy'[i])));
  const main =
    name === 'beta'
      ? writer.equation('\\beta', coefficients[1])
      : writer.equation('d^+', algebra.add(...terms));
  return alignRows([main, ...writer.constants(coefficients)]);
}

class SyntaxTex {
  private readonly vectors: Set<string> = new Set([...'gpdsyx', 'gPrev']);

  constructor(private readonly definitions: ReadonlyMap<string, Statement>) {}

  name(name: string): string {
    if (name === 'gPrev' && this.definitions.has('p')) return 'g^-';
    if (this.definitions.has(name) && name !== 'direction') return nameTex(name);
    if (Object.hasOwn(BUILT_IN_BETAS, name))
      return `\\beta_{\\mathrm{${name
        .replace('Plus', '+')
        .replaceAll('_', '\\text{-}')
        .replace(/(?<![\\a-z])[a-z]+/g, (word) => word.toUpperCase())}}}`;
    return Object.hasOwn(GIVEN, name) ? GIVEN[name] : nameTex(name);
  }

  tex(node: Syntax, least: number = LOOSE): string {
    const [text, binds] = this.write(node);
    return binds < least ? `\\left(${text}\\right)` : text;
  }

  private all(args: Syntax[], least: number = LOOSE): string[] {
    return args.map((arg) => this.tex(arg, least));
  }

  private write(node: Syntax): [string, number] {
    switch (node.kind) {
      case 'number':
        return [numberTex(node.value), /e/.test(String(node.value)) ? PRODUCT : ATOM];
      case 'string':
        return ['\\ldots', ATOM];
      case 'name':
        return [this.name(node.name), ATOM];
      case 'terms':
        return node.args.length === 1
          ? this.write(node.args[0])
          : [
              this.all(node.args, SUM).reduce(
                (sum, term) => `${sum} ${term.startsWith('-') ? '' : '+ '}${term}`,
              ),
              SUM,
            ];
      case 'index':
        return [`{${this.tex(node.args[0], ATOM)}}_{${this.all(node.args.slice(1))}}`, ATOM];
      case 'list':
        return [`\\left[${this.all(node.args)}\\right]`, ATOM];
      case 'range': {
        const [from, to, step] = this.all(node.args);
        return [`${from}, \\ldots, ${to}${step ? `\\text{ by } ${step}` : ''}`, LOOSE];
      }
      case 'binding':
        return [`${nameTex(node.name)} = ${this.tex(node.args[0])}`, LOOSE];
      case 'call':
        return this.call(node);
      case 'operator':
        return this.operator(node);
    }
  }

  private dot(args: Syntax[]): [string, number] {
    return [`\\left(${this.all(args, POWER).join(' \\cdot ')}\\right)`, ATOM];
  }

  private call({ name, args }: SyntaxOf<'call'>): [string, number] {
    const list = this.all(args).join(', ');
    if (!this.definitions.has(name)) {
      const shape = FUNCTIONS.get(name)?.tex;
      if (shape) return [shape.replace('U', () => list), ATOM];
      if (name === 'dot') return this.dot(args);
      if (name === 'norm')
        return [
          `\\left\\|${this.tex(args[0])}\\right\\|${args[1] ? `_{${this.tex(args[1])}}` : ''}`,
          ATOM,
        ];
      if (name.length > 2)
        return [`\\operatorname{${name.replace(/[^a-z\d]/gi, '')}}\\left(${list}\\right)`, ATOM];
    }
    return [`${this.name(name)}\\left(${list}\\right)`, ATOM];
  }

  private operator({ name, args }: SyntaxOf<'operator'>): [string, number] {
    const [a, b, c] = args;
    const infix = INFIX.get(name);
    // A leading minus needs no brackets.
    if (
      ['multiply', 'dotMultiply', 'dotDivide'].includes(name) &&
      a.kind === 'operator' &&
      a.name === 'unaryMinus'
    )
      return [
        `-${this.operator({ kind: 'operator', name, args: [a.args[0], b], at: a.at })[0]}`,
        SUM,
      ];
    if (infix) return [this.all(args, infix[1] + 1).join(` ${infix[0]} `), infix[1]];
    switch (name) {
      case 'unaryMinus':
        return [`-${this.tex(a, PRODUCT)}`, SUM];
      case 'not':
        return [`\\text{not } ${this.tex(a, ATOM)}`, RELATION];
      case 'factorial':
        return [`${this.tex(a, ATOM)}!`, POWER];
      case 'divide':
        return [`\\frac{${this.tex(a)}}{${this.tex(b)}}`, POWER];
      case 'pow':
      case 'dotPow':
        return [`{${this.tex(a, ATOM)}}^{${name === 'pow' ? '' : '\\circ '}${this.tex(b)}}`, POWER];
      case 'conditional':
        return [
          `\\begin{cases} ${this.tex(b)} & \\text{if } ${this.tex(a)} \\\\ ${this.tex(c)} & \\text{otherwise} \\end{cases}`,
          SUM,
        ];
      case 'multiply':
      case 'juxtapose': {
        if (args.every((arg) => isVectorSyntax(arg, this.definitions, this.vectors, new Map())))
          return this.dot(args);
        const [left, right] = [this.tex(a, PRODUCT), this.tex(b, PRODUCT)];
        return [`${left}${/^(\d|\\frac)/.test(right) ? ' \\cdot ' : '\\, '}${right}`, PRODUCT];
      }
      default:
        return this.write(a);
    }
  }
}
