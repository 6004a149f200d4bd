import { InputError } from '../../engine/inputError.js';
import type { Method } from '../../engine/methods/types.js';
import { fingerprintOf } from '../../objective/fingerprint.js';
import { verifyOrFallBack } from '../../objective/gradient/verify.js';
import { readText } from '../../objective/readText.js';
import { realPath } from '../../objective/realPath.js';
import { methodNameOf } from '../../objective/references.js';
import type {
  Analysis,
  Definition,
  ExpressionTarget,
  FileTarget,
  LoadedTarget,
  LoadOptions,
  Notice,
} from '../../objective/types.js';
import { aimsOf, type Annotations } from './aims.js';
import { compileFormula } from './compile.js';
import type { CompiledFormula } from './compiled.js';
import { CsvFiles } from './data.js';
import { FormulaDocument, withinLimits } from './document.js';
import type { Style } from './emit/writer.js';
import { instantiate, routinesOf } from './instantiate.js';
import { observersOf } from './observers.js';
import { compileMethod } from './method/compile.js';
import { ownPartsOf } from './ownParts.js';
import { MAX_FORMULA_CHARACTERS } from './syntax/scan.js';
import { Source } from './syntax/source.js';
import type { Statement } from './syntax/tree.js';
import { tagsOf } from './tagged.js';
import { topLevelValue } from './topLevel.js';

const MAX_FORMULA_BYTES = 4 * MAX_FORMULA_CHARACTERS;

function sourceOf({ path, text }: { path: string; text?: string }): Source {
  return new Source(text ?? readText(path, MAX_FORMULA_BYTES), { file: path, line: 1, column: 1 });
}

export function loadFormula(
  target: FileTarget | ExpressionTarget,
  options: LoadOptions = {},
): LoadedTarget {
  const isFile = target.kind === 'file';
  const source = isFile
    ? sourceOf(target)
    : new Source(target.text, target.origin ?? { file: 'expression', line: 1, column: 1 });
  return withinLimits(source, () => {
    const data = new CsvFiles(isFile ? target.path : target.origin?.file);
    const document = new FormulaDocument(source, data);
    const statement = document.choose(isFile ? target.name : undefined);
    const annotations = annotationsOf(document, statement);
    const compile = (style: Style): CompiledFormula =>
      compileFormula(document, statement, { style, tags: annotations.tags, options });
    const loaded = instantiate(compile('fast'), source, options, annotations);
    const { code, ...observers } = observersOf(document, annotations.tags, loaded, options);
    Object.assign(loaded, observers);
    if (code) loaded.fingerprint = fingerprintOf(loaded.fingerprint + code);
    const dataFiles = [...data.sheets.keys()];
    loaded.files = [...(isFile ? [target.path] : []), ...dataFiles];
    if (dataFiles.length > 0) loaded.dataFiles = () => dataFiles.map(realPath);
    for (const { warnings } of data.sheets.values()) loaded.warnings.push(...warnings);
    loaded.explainNonFinite = (x) => firstNonFinite(compile('watched'), source, x);
    if (loaded.kind === 'objective') verifyOrFallBack(loaded);
    return loaded;
  });
}

function annotationsOf(document: FormulaDocument, statement: Statement): Annotations {
  return {
    tags: tagsOf(document, statement),
    valueOf: (name, n) => topLevelValue(document, name, n),
  };
}

/** Runs a slow copy that watches every operation. */
function firstNonFinite(
  watched: CompiledFormula,
  source: Source,
  x: Float64Array,
): Notice | undefined {
  let found: { value: number; at: number } | undefined;
  const watch = (value: number, at: number): number => {
    if (!Number.isFinite(value)) found ??= { value, at };
    return value;
  };
  const { value, gradient, system } = routinesOf(watched, x.length, source, watch);
  const isSlope = value !== undefined && Number.isFinite(value(x));
  if (isSlope) found = undefined;
  if (!found) (gradient ?? system)?.(x, new Float64Array(x.length));
  if (!found) return undefined;
  const word = /^([\p{L}_][\p{L}\d_]*|.)/su.exec(source.text.slice(found.at))?.[0];
  return {
    message: `"${word}" ${isSlope ? 'has no finite slope' : `gives ${found.value}`} here.`,
    location: source.locate(found.at),
  };
}

export function loadFormulaMethod(file: { path: string; text?: string }): {
  method: Method;
  fingerprint: string;
  warnings: Notice[];
  ownParts?: string[];
} {
  const source = sourceOf(file);
  const { method, code, warnings } = withinLimits(source, () =>
    compileMethod(new FormulaDocument(source), methodNameOf(file.path)),
  );
  const ownParts = method.ownSearch || method.ownRestart ? ownPartsOf(source) : undefined;
  return { method, fingerprint: fingerprintOf(code), warnings, ownParts };
}

/** What a text defines, and its faults. Nothing of it is evaluated but its constants, and no file is read. */
export function analyzeFormula(
  text: string,
  path: string,
  isExpression: boolean = false,
): Analysis {
  const source = sourceOf({ path, text });
  const analysis: Analysis = { definitions: [], errors: [] };
  const attempt = <T>(work: () => T): T | undefined => {
    try {
      return withinLimits(source, work);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!analysis.errors.some(({ message }) => message === error.message))
        analysis.errors.push({ message: error.message, location: error.location });
      return undefined;
    }
  };
  const document = attempt(() => new FormulaDocument(source));
  if (!document) return analysis;
  const describe = (kind: Definition['kind'], name: string, { at, end }: Statement): Definition => {
    return {
      kind,
      name,
      location: source.locate(at, end),
      tagged: true,
      likely: true,
      hasStart: document.definitions.has('start'),
    };
  };
  if (isExpression) attempt(() => document.choose());
  if (document.method) {
    const id = methodNameOf(path);
    const warnings = attempt(() => compileMethod(document, id))?.warnings;
    return { ...analysis, warnings, definitions: [describe('method', id, document.method)] };
  }
  const nearRule = [...document.definitions].find(([name]) => /^(beta|β)./i.test(name));
  if (nearRule && document.runnable.length === 0) {
    const [name, { at }] = nearRule;
    const message = `${name} is not used. To make this file a method, call it beta.`;
    analysis.warnings = [{ message, location: source.locate(at, at + name.length) }];
  }
  for (const statement of document.runnable) {
    const annotations = attempt(() => annotationsOf(document, statement));
    const { tags = {} } = annotations ?? {};
    const compiled = annotations && attempt(() => compileFormula(document, statement, { tags }));
    const size = compiled?.variables?.length;
    // A limit may come from a file, and is then checked when the formula is run.
    if (compiled && size && !/\bcsv\s*\(/.test(text))
      attempt(() => aimsOf(compiled, new Float64Array(size), {}, annotations));
    for (const warning of tags.warnings ?? []) (analysis.warnings ??= []).push(warning);
    const kind = compiled?.kind ?? (statement.name === 'F' ? 'system' : 'objective');
    const startLine = document.definitions.get('start');
    analysis.definitions.push({
      ...describe(kind, statement.name ?? 'f', statement),
      ...(tags.start && { hasStart: true }),
      startLocation: startLine ? source.locate(startLine.at, startLine.end) : tags.start?.location,
      size,
      variables: compiled?.variables && [...compiled.variables],
    });
  }
  return analysis;
}
