import { type JSONPath, findNodeAtLocation, getNodeValue } from 'jsonc-parser';
import type * as z from 'zod';
import { suggestion } from '../../engine/wording.js';
import type { JsonDocument } from './jsonDocument.js';
import { STUDY_FILE_VERSION, type StudyFile, studySchema } from './schema.js';
import { respell } from './spelling.js';

type Issue = z.core.$ZodIssue;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: 'a text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
};

/** The file's content in the schema's shape, or an InputError at the first value that is wrong. */
export function validate(document: JsonDocument): StudyFile {
  // Before the keys are checked, since a later version may have new ones.
  const version = findNodeAtLocation(document.root, ['version']);
  if (version && version.value > STUDY_FILE_VERSION) {
    const known = `this CG Lab reads version ${STUDY_FILE_VERSION}`;
    document.refuse(`This study file has version ${version.value}, and ${known}.`, version);
  }
  respell(document);
  const parsed = studySchema.safeParse(getNodeValue(document.root));
  if (parsed.success) return parsed.data;
  const issues = innermost(parsed.error.issues[0], []);
  const path = issues[0].path as JSONPath;
  return document.refuse(explain(document, path, issues), document.nodeAt(path));
}

/** Follows a failed union into the alternative that the user meant, or else gives all of them. */
function innermost(issue: Issue, above: PropertyKey[]): Issue[] {
  const path = [...above, ...issue.path];
  if (issue.code !== 'invalid_union') return [{ ...issue, path }];
  const alternatives = issue.errors.flatMap(([first]) => innermost(first, path));
  const meant = alternatives.filter(
    (one) => one.path.length > path.length || !['invalid_type', 'invalid_value'].includes(one.code),
  );
  return meant.length > 0 ? meant : alternatives;
}

function explain(document: JsonDocument, path: JSONPath, issues: Issue[]): string {
  const key = path.findLast((step) => typeof step === 'string');
  const node = findNodeAtLocation(document.root, path);
  if (!node) return `"${key}" is missing.`;
  if (key === undefined) return 'A study is an object in { }, with "methods" and "problems".';
  const subject = typeof path.at(-1) === 'number' ? `This entry of "${key}"` : `"${key}"`;

  const [issue] = issues;
  if (issue.code === 'too_small') {
    if (issue.origin === 'array' || issue.origin === 'string') return `${subject} is empty.`;
    return `${subject} must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
  }
  if (issue.code === 'too_big') return `${subject} is past the limit of ${issue.maximum}.`;

  const words = issues.flatMap((one) => (one.code === 'invalid_value' ? one.values : []));
  const types = issues.flatMap((one) => (one.code === 'invalid_type' ? [one.expected] : []));
  const choices = new Set([...words.map(String), ...types.map((type) => TYPE_NAMES[type] ?? type)]);
  const rule = `${subject} must be ${new Intl.ListFormat('en', { type: 'disjunction' }).format(choices)}.`;
  const advice =
    words.length > 0 && node.type === 'string' && suggestion(node.value, words.map(String));
  return advice ? rule + advice : rule;
}
