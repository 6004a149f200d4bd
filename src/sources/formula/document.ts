import { InputError } from '../../engine/inputError.js';
import { type DataReader, UNREAD } from './data.js';
import { MAX_EXPRESSIONS, TooLarge } from './graph/graph.js';
import { parseStatements } from './syntax/parse.js';
import type { Source } from './syntax/source.js';
import { type Statement, visit } from './syntax/tree.js';

/** These describe a problem, and are not functions to run. */
const SETTINGS = ['start', 'root'];

/** The functions that these tags name are in use, like those that are called. */
const OBSERVER_TAG = /@(?:measure|plot)[ \t:=]+([^@\r\n]+)/g;

/** A parsed formula file. */
export class FormulaDocument {
  readonly definitions: Map<string, Statement> = new Map();
  /** What can be run: f, F, a bare expression, and each function that no other uses. */
  readonly runnable: Statement[];

  constructor(
    readonly source: Source,
    readonly data: DataReader = UNREAD,
  ) {
    const statements = parseStatements(source);
    const called = new Set<string>(
      [...source.text.matchAll(OBSERVER_TAG)].flatMap(([, names]) => names.split(/[\s,]+|\.$/)),
    );
    for (const statement of statements) {
      const { name, parameters = [], at, body } = statement;
      visit(body, (node) => node.kind === 'call' && node.name !== name && called.add(node.name));
      if (name === undefined) continue;
      if (this.definitions.has(name)) throw source.fault(`${name} is defined twice.`, at);
      if (new Set(parameters).size < parameters.length)
        throw source.fault(`${name} has two parameters of one name.`, at);
      this.definitions.set(name, statement);
    }
    const [, secondBare] = statements.filter(({ name }) => name === undefined);
    if (secondBare)
      throw source.fault(
        'This is a second expression. To continue the one above, end that line with an operator.',
        secondBare.at,
      );
    this.runnable = statements.filter(({ name, parameters }) => {
      if (name === undefined || name === 'f' || name === 'F') return true;
      return parameters !== undefined && !called.has(name) && !SETTINGS.includes(name);
    });
  }

  /** The statement that makes this file a method, if it is one. */
  get method(): Statement | undefined {
    const isProblem =
      this.definitions.has('f') ||
      this.definitions.has('F') ||
      this.runnable.some(({ name }) => name === undefined);
    const rule = this.definitions.get('direction') ?? this.definitions.get('beta');
    // A problem may well have a constant called beta.
    const isPlainConstant = rule?.body.kind === 'number' && this.runnable.length > 0;
    return isProblem || isPlainConstant || rule?.parameters ? undefined : rule;
  }

  choose(name?: string): Statement {
    const { runnable, source, method } = this;
    const names = runnable.map((statement) => statement.name ?? 'f');
    if (method)
      throw source.fault(
        'This file defines a method, not a function to minimize. Pass it with --method.',
        method.at,
      );
    if (name !== undefined) {
      const named = runnable[names.indexOf(name)] ?? this.definitions.get(name);
      if (named) return named;
      throw source.fault(
        `This file does not define "${name}".${names.length > 0 ? ` It has: ${names.join(', ')}.` : ''}`,
        0,
      );
    }
    const usual = runnable.filter((_, i) => /^f$/i.test(names[i]));
    const choices = usual.length > 0 ? usual : runnable;
    if (choices.length === 1) return choices[0];
    if (choices.length === 0)
      throw source.fault(
        'There is nothing to run here. Define a function, as in f(x, y) = x^2 + y^2.',
        0,
      );
    throw source.fault(
      `This file has several functions: ${names.join(', ')}. To choose one, add #${names[0]} to the file's name.`,
      choices[1].at,
    );
  }
}

/** Turns running out of stack or of room into a refusal. */
export function withinLimits<T>(source: Source, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLarge) {
      throw source.fault(
        `With its helper functions written out, this formula is past the limit of ${MAX_EXPRESSIONS} operations.`,
        0,
      );
    }
    if (error instanceof InputError || !(error instanceof RangeError)) throw error;
    throw source.fault(
      'This formula chains or nests more operations than can be compiled. Use sum or prod for long runs of terms.',
      0,
    );
  }
}
