// Reads our tags from comments, in any language. The editor loads this at activation, so it imports no parser.
import { InputError, type SourceLocation } from '../engine/inputError.js';
import { suggestion } from '../engine/wording.js';
import { checkSize, isNamePath, readStart } from './start.js';
import type { Notice, Observer, Observers } from './types.js';

/** A comment without its markers, and the place of its first character, counted from 1. */
export interface CommentText {
  text: string;
  line: number;
  column: number;
}

/** What tells our tags from the same words in documentation that has nothing to do with us. */
export interface Setting {
  /** By its signature, the function could be an objective or a system of a flat vector. */
  couldRun: boolean;
  /** It could be one with the help of tags, as when it takes an object. */
  couldRunWithTags?: boolean;
  isInCode(name: string): boolean;
}

interface TagRule<Value = unknown> {
  description: string;
  example: string;
  /** What usually follows it. A misspelt tag must be followed by the same, or it is another tool's. */
  follows: RegExp;
  read(text: string, location: SourceLocation): Value;
  /** Whether it shows that the comment is meant for us. A tag without this never does, and may be prose. */
  claims?(text: string, setting: Setting): boolean;
  /** It may be given several times. */
  repeats?: boolean;
}

/** Only a formula, which cannot return a picture as data, takes several names and `against`. */
export interface PlotTag {
  names: string[];
  against?: string;
}

const MAX_STARTS = 100_000;
const NOTHING = /^[ \t]*($|[*@\r\n])/;
/** A comparison or a range, even in a spelling that the reader of bounds will refuse. */
const LIKE_BOUNDS =
  /^[ \t:]*(\[[^\]\r\n]*\]|[^\s@]+)?([ \t]+in)?[ \t]*([<>=≤≥]=?[ \t]*[-+−∞\p{ID_Continue}$.[]|[[(][ \t]*[-+−]?\.?\d)/u;
/** The break before a line that opens with a comparison. */
const BEFORE_COMPARISON =
  /,?[ \t]*\n(?=[ \t]*(\[[^\]\n]*\]|[-+−\p{ID_Continue}$.[\]]+)[ \t]*[<>≤≥])/gu;
const LIKE_NAMES =
  /^[ \t:=]*[\p{ID_Start}$_][\p{ID_Continue}$.]*(\["[^"\n]*"\]|([ \t]*,|[ \t]+against[ \t])[ \t]*[\p{ID_Continue}$.]+)*[ \t,]*($|[*@\r\n])/u;
const FLAG = {
  follows: NOTHING,
  read: (): true => true,
  claims: (text: string, setting: Setting): boolean => text === '' && mayRun(setting),
};

export const TAGS = {
  start: {
    description: 'The start point: numbers, an object, nested arrays, or a top-level name.',
    example: '@start [-1.2, 1]',
    follows:
      /^[\s:=]*([[({]\s*|[\p{L}_$][\w$]*\s*:\s*(?=[-+−.\d[{])){0,8}[-+−]?\.?\d[\d.e+]*(?![\d.e+]*[-:/]\d{2}[-:/])/iu,
    read: readStart,
    claims: (text, setting) =>
      looksOurs(text, setting) ||
      (mayRun(setting) &&
        (/^[[{][^]*[[:=]\s*[-+−]?\.?\d/.test(text) ||
          (isNamePath(text) && setting.isInCode(text.split('.')[0])))),
  },
  n: {
    description: 'The number of variables. A shorter start repeats.',
    example: '@n 1000',
    follows: /^[\s:=]*\d/,
    read: readSize,
    claims: looksOurs,
  },
  gradient: {
    description: 'Names a function that gives the gradient, in place of the automatic one.',
    example: '@gradient slope',
    follows: /^[ \t:=]*[\p{ID_Continue}$.]+[ \t]*($|[*@\r\n])/u,
    read: readGradient,
    claims: (text, setting) =>
      setting.isInCode(/^[`{]?([\p{ID_Continue}$]*)/u.exec(text)![1]) || looksOurs(text, setting),
  },
  equations: {
    ...FLAG,
    description: 'It returns a vector F. Solve F(x) = 0.',
    example: '@equations',
    claims: (text, { couldRun }) => couldRun || text === '',
  },
  bounds: {
    description: 'Limits on the variables. A system also takes sum(x) <= b.',
    example: '@bounds k >= 0, 0 < p < 1',
    follows: LIKE_BOUNDS,
    read: (text): string => text,
    repeats: true,
  },
  maximize: { ...FLAG, description: 'Seek the largest value.', example: '@maximize' },
  residuals: {
    ...FLAG,
    description: 'It returns a vector r. Minimize the sum of its squares.',
    example: '@residuals',
  },
  likelihood: {
    ...FLAG,
    description:
      'It is a negative log-likelihood, or with @maximize a log-likelihood. Gives standard errors.',
    example: '@likelihood',
  },
  starts: {
    description: 'Run from this many points, spread within the bounds or around the start.',
    example: '@starts 30',
    follows: /^[ \t:=]*\d[\d_,e]*([ \t]+(runs|points|starts|times))?[ \t.]*($|[*@\r\n])/,
    read: readStarts,
  },
  with: {
    description: 'Gives a further parameter a top-level value.',
    example: '@with data = training',
    follows: /^[ \t:]*[\p{ID_Continue}$]+[ \t]*=[ \t]*[\p{ID_Start}$_]/u,
    read: readBindings,
    repeats: true,
  },
  measure: {
    description: 'Functions of the same arguments, whose values at the solution are reported.',
    example: '@measure psnr, error',
    follows: LIKE_NAMES,
    read: readMeasures,
    repeats: true,
  },
  plot: {
    description:
      'A function of the same arguments that returns a picture: points, a line, links or an image. In a formula, vectors, as in `@plot data.y, model against data.t`.',
    example: '@plot picture',
    follows: LIKE_NAMES,
    read: readPlot,
  },
} as const satisfies Record<string, TagRule>;

export type TagName = keyof typeof TAGS;

export interface Tag<Value> {
  value: Value;
  location: SourceLocation;
}

type TagOf<Name extends TagName> = Tag<ReturnType<(typeof TAGS)[Name]['read']>>;

/** A tag that repeats is a list. */
export type Tags = {
  [Name in TagName]?: (typeof TAGS)[Name] extends { repeats: true } ? TagOf<Name>[] : TagOf<Name>;
} & {
  /** The comments are meant for us, even if a tag is wrong. */
  present: boolean;
  errors: InputError[];
  warnings: Notice[];
};

const RULES: Readonly<Record<string, TagRule>> = TAGS;
const WORD = /(?<=^|[\s*/#])@(\w+)(?![\w$@/-])/g;
/** Tags of documentation tools that happen to be near ours. */
const FOREIGN =
  /^(state|stage|status|static|stats?|story|sort|part|width|since|slot|post|feature)$/;
/** Pairs that contradict each other. The fault is shown at the second. */
const CLASHES: readonly (readonly [TagName, TagName, string])[] = [
  ['equations', 'gradient', 'A system takes no @gradient: it is solved without derivatives.'],
  ['equations', 'maximize', 'A system is solved for F(x) = 0, so there is nothing to maximize.'],
  ['equations', 'residuals', 'Choose @equations, to solve F(x) = 0, or @residuals, to fit.'],
  ['equations', 'likelihood', 'A likelihood is one number, but @equations asks for a vector.'],
  ['equations', 'starts', 'A system takes no @starts. Tag it @residuals in place of @equations.'],
  ['residuals', 'maximize', '@residuals minimizes a sum of squares, so it takes no @maximize.'],
  [
    'residuals',
    'likelihood',
    'A likelihood is one number, but @residuals asks for a vector. A fit has standard errors without @likelihood.',
  ],
];

/** Reads the tags in the comments above one function. Without a setting, it is taken to be runnable. */
export function readTags(
  comments: readonly CommentText[],
  file: string,
  setting: Setting = { couldRun: true, isInCode: () => false },
): Tags {
  const found = comments.flatMap((comment, i) =>
    [...comment.text.matchAll(WORD)]
      .filter(([, name]) => Object.hasOwn(RULES, name))
      .map(({ 0: whole, 1: name, index }) => {
        const rest = comment.text.slice(index + whole.length);
        const location = locate(comment, index, whole.length, file);
        return { name, rest, location, text: argument(name, rest, comments.slice(i + 1)) };
      }),
  );
  const present = found.some(({ name, text }) => RULES[name].claims?.(text, setting));
  const tags: Tags = { present, errors: [], warnings: [] };
  if (present || setting.couldRun)
    tags.warnings = comments.flatMap((comment) =>
      [...nearTagsIn(comment.text)].map(({ index, length, message }) => ({
        message,
        location: locate(comment, index, length, file),
      })),
    );
  const values = tags as unknown as Record<string, Tag<unknown> | Tag<unknown>[] | undefined>;
  for (const { name, rest, text, location } of found) {
    const rule = RULES[name];
    if (!present && (rule.claims || !rule.follows.test(rest) || !mayRun(setting))) continue;
    if (!rule.claims && isProse(text) && !rule.follows.test(rest)) {
      const message = `@${name} is ignored, because words follow it. Write it like ${rule.example}.`;
      tags.warnings.push({ message, location });
      continue;
    }
    try {
      const earlier = values[name];
      if (earlier && !rule.repeats && rule.follows !== NOTHING)
        throw new InputError(`@${name} is given twice.`, location);
      const tag = { value: rule.read(text, location), location };
      values[name] = rule.repeats ? [earlier ?? [], tag].flat() : tag;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tags.errors.push(error);
      return tags;
    }
  }
  for (const [first, second, message] of CLASHES) {
    const [tag] = [values[second] ?? []].flat();
    if (values[first] && tag) tags.errors.push(new InputError(message, tag.location));
  }
  return tags;
}

/** The functions that `@measure` and `@plot` name, made callable by `measureOf` and `plotOf`. */
export function observersNamed(
  { measure, plot }: Partial<Tags>,
  measureOf: (name: string, location: SourceLocation) => Observer,
  plotOf: (tag: PlotTag, location: SourceLocation) => Observer,
): Observers {
  const measures = measure?.flatMap(({ value, location }) =>
    value.map((name) => [name, measureOf(name, location)] as const),
  );
  return {
    ...(measures && { measures: Object.fromEntries(measures) }),
    ...(plot && { plot: plotOf(plot.value, plot.location), plotLocation: plot.location }),
  };
}

export interface NearTag {
  index: number;
  length: number;
  message: string;
}

/** The words in a text that look like misspellings of our tags. */
export function* nearTagsIn(text: string): Generator<NearTag> {
  for (const { 0: whole, 1: word, index } of text.matchAll(WORD)) {
    if (Object.hasOwn(RULES, word) || FOREIGN.test(word) || /^minimi[sz]e$/.test(word)) continue;
    const rest = text.slice(index + whole.length, index + whole.length + 100);
    const fitting = Object.keys(RULES).filter((tag) => RULES[tag].follows.test(rest));
    const hint = suggestion(word, fitting).replace('"', '"@');
    if (hint)
      yield {
        index,
        length: whole.length,
        message: `${whole} is not a tag, so it is ignored.${hint}`,
      };
  }
}

function mayRun({ couldRun, couldRunWithTags }: Setting): boolean {
  return couldRun || !!couldRunWithTags;
}

function isProse(text: string): boolean {
  return /^(-\s+)?[\p{L}']+\s+\p{L}/u.test(text) || /^\d{4}-\d\d-\d\d/.test(text);
}

/** `@start of the billing period` does not, but a start point with a slip in it does. */
function looksOurs(text: string, { couldRun }: Setting): boolean {
  return !isProse(text) && (couldRun || /^[[({]?\s*[-+−]?\.?\d/.test(text));
}

/** To the closing bracket if it opens with one; else to the end of a line that ends in no comma. Bounds may also have a line each. */
function argument(name: string, rest: string, later: readonly CommentText[]): string {
  const clean = (text: string): string =>
    text
      .split('@', 1)[0]
      .replace(/(\r\n?|\n)[ \t]*\**/g, '\n')
      .replace(/^[ \t]*[:=]?/, '')
      .replace(/(?<!\*)\*+$/, '');
  const whole = clean([rest, ...later.map(({ text }) => text)].join('\n'));
  const firstLine = (text: string): string => text.replace(/,[ \t]*\n/g, ', ').split('\n', 1)[0];
  if (name === 'bounds') return firstLine(whole.replace(BEFORE_COMPARISON, ', ')).trim();
  if (RULES[name].repeats) return firstLine(whole).trim();
  return ((/^\s*[[({]/.test(clean(rest)) && bracketed(whole)) || firstLine(clean(rest))).trim();
}

function bracketed(text: string): string | undefined {
  let depth = 0;
  for (const { 0: bracket, index } of text.matchAll(/[[({\])}]/g)) {
    depth += '[({'.includes(bracket) ? 1 : -1;
    if (depth === 0) return text.slice(0, index + 1);
  }
  return undefined;
}

function readWholeNumber(text: string, example: string, location: SourceLocation): number {
  const word = text.split(/\s+(?![\s\d*+/^x×])/, 1)[0];
  const digits = word.replace(/(?<=\d)[_,](?=\d{3}(?!\d))/g, '');
  if (/^\d+(\.\d+)?(e\+?\d+)?$/i.test(digits)) return Number(digits);
  const found = text ? `, not "${text.slice(0, 40)}"` : '';
  throw new InputError(
    `${example.split(' ')[0]} needs a whole number, as in ${example}${found}.`,
    location,
  );
}

function readSize(text: string, location: SourceLocation): number {
  const n = readWholeNumber(text, '@n 1000', location);
  checkSize(n, location);
  return n;
}

function readStarts(text: string, location: SourceLocation): number {
  const count = readWholeNumber(text, '@starts 30', location);
  if (Number.isInteger(count) && count >= 1 && count <= MAX_STARTS) return count;
  throw new InputError(
    `@starts needs a whole number from 1 to ${MAX_STARTS}, not ${count}.`,
    location,
  );
}

function readGradient(text: string, location: SourceLocation): string {
  const word = text.replace(/^[`{]/, '').split(/[\s`}(]/, 1)[0];
  const path = word.replace(/\.$/, '');
  if (isNamePath(path)) return path;
  throw new InputError('@gradient needs the name of a function, as in @gradient slope.', location);
}

function readMeasures(text: string, location: SourceLocation): string[] {
  const names = text.replace(/[,.]$/, '').split(/\s*,\s*/);
  if (names.every(isNamePath)) return names;
  throw new InputError('@measure needs names of functions, as in @measure psnr, error.', location);
}

function readPlot(text: string, location: SourceLocation): PlotTag {
  const [list, against, ...rest] = text.replace(/\.$/, '').split(/\s+against\s+/);
  const names = list.split(/\s*,\s*(?![^[]*\])/);
  const isName = (name: string): boolean => isNamePath(name.replace(/\["[^"]+"\]$/, ''));
  if (rest.length === 0 && [...names, against ?? names[0]].every(isName)) return { names, against };
  throw new InputError(
    '@plot needs the name of a function, as in @plot picture. A formula also takes @plot data.y, model against data.t.',
    location,
  );
}

function readBindings(
  text: string,
  location: SourceLocation,
): { parameter: string; source: string }[] {
  return text
    .replace(/[,;.]\s*$/, '')
    .split(/[,;]/)
    .map((clause) => {
      const [parameter, source = '', ...more] = clause.split('=').map((side) => side.trim());
      if (more.length === 0 && isNamePath(parameter) && isNamePath(source))
        return { parameter, source };
      throw new InputError(
        `@with needs a parameter and the name of a top-level value, as in @with data = training, not "${clause.trim().slice(0, 40)}".`,
        location,
      );
    });
}

function locate(
  comment: CommentText,
  offset: number,
  length: number,
  file: string,
): SourceLocation {
  const lines = comment.text.slice(0, offset).split(/\r\n?|\n/);
  const line = comment.line + lines.length - 1;
  const column = lines.at(-1)!.length + (lines.length === 1 ? comment.column : 1);
  return { file, line, column, endLine: line, endColumn: column + length };
}
