// Tells from the text alone whether a function's start, bounds and the like were edited.
import { fingerprintOf } from '../../../objective/fingerprint.js';

/** For each control that takes the place of tags, the names of those tags. */
const OVERRIDDEN = {
  start: ['start', 'n'],
  n: ['start', 'n'],
  pathAxes: ['start', 'n'],
  bounds: ['bounds'],
  starts: ['starts'],
  maximize: ['maximize'],
} as const;

type Override = keyof typeof OVERRIDDEN;
export const OVERRIDES = Object.keys(OVERRIDDEN) as Override[];
export type TagHashes = Partial<Record<Override, string>>;

/** Comments that follow each other, and the line of code after them. */
const COMMENTS = /((?:(?:\/\*[^]*?\*\/|(?:\/\/|#).*)\s*)+)(?=(.*))/g;
const FUNCTION_HEAD = /=>|\bfunction\b|^[\w$ ]+\(|\($/;
/** A definition at the margin, with its indented lines. */
const DEFINITION =
  /^(?:(?:export|const|let|var) +)*([\p{L}_$][\p{L}\d_$]*) *[:=].*(?:\n[ \t].*)*/gmu;
const WORD = /[\p{L}_$][\p{L}\d_$]*/gu;

/** Each hash covers the tags of the function `name`, a formula's `start = …`, and the values that they name. */
export function tagsIn(source: string, name: string): TagHashes {
  const text = source.replaceAll('\r\n', '\n');
  const own = name.split('.').at(-1) as string;
  const tags = [...text.matchAll(COMMENTS)]
    .filter(([, , head]) => wordsOf(head).includes(own) || !FUNCTION_HEAD.test(head))
    .flatMap(([, comments]) => comments.match(/@(?:(?!\*\/)[^@])*/g) ?? []);
  const definitions = new Map([...text.matchAll(DEFINITION)].map(([all, word]) => [word, all]));
  const hashOf = (names: readonly string[]): string => {
    const parts = tags.filter((tag) => names.includes(wordsOf(tag)[0]));
    const words = new Set([...names, ...parts.flatMap(wordsOf)]);
    for (const word of words) {
      const definition = word === own ? undefined : definitions.get(word);
      if (definition === undefined) continue;
      parts.push(definition);
      for (const next of wordsOf(definition)) words.add(next);
    }
    return fingerprintOf(parts.map((part) => part.replace(/[\s*/#]+$/, '')).join('\n'));
  };
  return Object.fromEntries(OVERRIDES.map((control) => [control, hashOf(OVERRIDDEN[control])]));
}

function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}
