import type { Node } from 'jsonc-parser';
import {
  EQUATION_SEARCH_IDS,
  FIRST_STEP_RULES,
  LINE_SEARCH_IDS,
  RESTART_RULES,
} from '../../engine/settings.js';
import { suggestion } from '../../engine/wording.js';
import type { JsonDocument } from './jsonDocument.js';
import { methodSchema, optionsSchema, problemSchema, rangeSchema, studySchema } from './schema.js';

/** What may stand in one kind of object. */
interface Vocabulary {
  keys: readonly string[];
  /** Other words for a key. */
  synonyms: Readonly<Record<string, readonly string[]>>;
  /** Where a stray key probably belongs. */
  hint?: string;
}

const OPTION_SYNONYMS = {
  tolerance: ['tol', 'gtol'],
  maxIterations: ['maxIter'],
  timeout: ['timeLimit'],
};
const SIZE_SYNONYMS = { sizes: ['size', 'n', 'dimensions'], start: ['x0'] };
const SETTINGS = ['settings', 'solver', 'solverOptions'];

const STUDY: Vocabulary = {
  keys: Object.keys(studySchema.shape),
  synonyms: {
    ...OPTION_SYNONYMS,
    ...SIZE_SYNONYMS,
    title: ['name'],
    methods: ['method'],
    problems: ['problem', 'objectives'],
    options: SETTINGS,
  },
};

/** By the key that the object stands under. */
const VOCABULARIES: Readonly<Record<string, Vocabulary>> = {
  methods: {
    keys: Object.keys(methodSchema.shape),
    synonyms: {
      ...OPTION_SYNONYMS,
      method: ['id', 'file', 'path'],
      parameters: ['params', 'sweep'],
      label: ['name'],
      options: SETTINGS,
    },
    hint: 'A parameter of the method goes in "parameters".',
  },
  problems: {
    keys: Object.keys(problemSchema.shape),
    synonyms: {
      ...SIZE_SYNONYMS,
      problem: ['id', 'file', 'path'],
      expression: ['expr'],
      label: ['name'],
    },
  },
  options: { keys: Object.keys(optionsSchema.shape), synonyms: OPTION_SYNONYMS },
  sizes: { keys: Object.keys(rangeSchema.shape), synonyms: {} },
};

const WORDS: Readonly<Record<string, readonly string[]>> = {
  lineSearch: [...LINE_SEARCH_IDS, ...EQUATION_SEARCH_IDS],
  firstStep: FIRST_STEP_RULES,
  restart: RESTART_RULES,
  norm: ['inf'],
};

const NUMERIC_KEYS = new Set([
  ...Object.keys(optionsSchema.shape),
  ...Object.keys(rangeSchema.shape),
  'sizes',
  'version',
]);

const fold = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, '');

/** The number that a text like "1e-6" spells, if it does. */
function numberIn(text: string): number | undefined {
  const spelled = text.trim().replace('−', '-');
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(spelled) ? Number(spelled) : undefined;
}

/**
 * Respells the tree in place as the schema has it: letter case, hyphens, synonyms and numbers in
 * quotes. A key that is unknown or given twice is refused.
 */
export function respell(document: JsonDocument): void {
  if (document.root.type === 'object') respellObject(document, document.root, STUDY);
}

function respellObject(document: JsonDocument, object: Node, vocabulary?: Vocabulary): void {
  const seen = new Map<string, string>();
  for (const [keyNode, value] of properties(object)) {
    const written: string = keyNode.value;
    const key = vocabulary ? findKey(document, keyNode, object, vocabulary) : written;
    const earlier = seen.get(key);
    if (earlier !== undefined) {
      const clash = earlier === written ? 'is given twice' : `means the same as "${earlier}"`;
      document.refuse(`"${written}" ${clash}. Keep one.`, keyNode);
    }
    seen.set(key, written);
    Object.assign(keyNode, { value: key });
    // A parameter takes what a size takes: numbers and ranges.
    respellValue(document, value, vocabulary ? key : 'sizes');
  }
}

function respellValue(document: JsonDocument, node: Node, key: string): void {
  if (node.type === 'array') {
    for (const item of node.children ?? []) respellValue(document, item, key);
  } else if (node.type === 'object' && (key === 'parameters' || key in VOCABULARIES)) {
    respellObject(document, node, VOCABULARIES[key]);
  } else if (node.type === 'string') {
    const number = NUMERIC_KEYS.has(key) ? numberIn(node.value) : undefined;
    const word = WORDS[key]?.find((choice) => fold(choice) === fold(node.value));
    if (number !== undefined) Object.assign(node, { type: 'number', value: number });
    else if (word) Object.assign(node, { value: word });
  }
}

function findKey(document: JsonDocument, node: Node, object: Node, vocabulary: Vocabulary): string {
  const { keys, synonyms, hint } = vocabulary;
  const spells = (key: string, written: string): boolean =>
    [key, ...(synonyms[key] ?? [])].some((word) => fold(word) === fold(written));
  const has = (key: string): boolean =>
    properties(object).some(([{ value }]) => spells(key, value));

  // Alone, "name" says which method or problem is meant. Beside that, it is a label.
  if (fold(node.value) === 'name' && vocabulary !== STUDY) {
    if (keys.includes('method') && !has('method')) return 'method';
    if (keys.includes('problem') && !has('problem') && !has('expression')) return 'problem';
  }
  const key = keys.find((candidate) => spells(candidate, node.value));
  if (key) return key;
  const advice =
    suggestion(node.value, keys).trim() || hint || `The keys here are: ${keys.join(', ')}.`;
  return document.refuse(`"${node.value.slice(0, 60)}" is not a key here. ${advice}`, node);
}

function properties(object: Node): Node[][] {
  return (object.children ?? []).map((property) => property.children ?? []);
}
