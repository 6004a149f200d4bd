// Which settings the user chose, so that a click on the lens can keep them.
import { fingerprintOf } from '../../../objective/fingerprint.js';
import type { Controls } from '../../../protocol/panel.js';

/** What the user's changes are measured against. */
export interface Baseline {
  /** The controls that the editor's settings give. */
  usual: Controls;
  /** What `tagsIn` gave for the source. */
  tags: string;
}

export interface Choice extends Baseline {
  controls: Controls;
}

/** A tag runs on to the next one, or to the end of its comment. */
const TAG = /@(?:starts?|n|bounds|maximize)\b(?:(?!@|\*\/).|\n(?=[ \t]+\S|[ \t]*(?:\*|\/\/|#)))*/g;
/** A definition at the margin, with its indented lines. */
const DEFINITION =
  /^(?:(?:export|const|let|var) +)*([\p{L}_$][\p{L}\d_$]*) *[:=].*(?:\n[ \t].*)*/gmu;
const WORD = /[\p{L}_$][\p{L}\d_$]*/gu;
const SETTINGS_OF_A_FORMULA = ['start', 'starts', 'n', 'bounds'];

/** A hash of the tags that set the start, the size and the bounds, and of the values that they name. */
export function tagsIn(source: string): string {
  const text = source.replaceAll('\r\n', '\n');
  const parts: string[] = text.match(TAG) ?? [];
  const definitions = new Map([...text.matchAll(DEFINITION)].map(([all, name]) => [name, all]));
  const names = new Set([...SETTINGS_OF_A_FORMULA, ...(parts.join(' ').match(WORD) ?? [])]);
  for (const name of names) {
    const definition = definitions.get(name);
    if (definition === undefined) continue;
    parts.push(definition);
    for (const word of definition.match(WORD) ?? []) names.add(word);
  }
  return fingerprintOf(parts.join('\n'));
}

/** After an edit of the tags: `next` without what only overrode the old ones. What was typed since stays. */
export function yieldToTags(next: Controls, last: Controls): Controls {
  const controls = { ...next };
  for (const name of ['start', 'n', 'bounds', 'starts', 'maximize'] as const)
    if ((next[name] ?? '') === (last[name] ?? '')) delete controls[name];
  return controls;
}

/** What the user changed stays. The rest follows the editor's settings as they are now. */
export function keepChoice(choice: Choice | undefined, { usual, tags }: Baseline): Controls {
  if (!choice) return usual;
  const { controls } = choice;
  const method = controls.method === choice.usual.method ? usual.method : controls.method;
  const settings: Record<string, unknown> = { ...usual.settings };
  const before: Record<string, unknown> = { ...choice.usual.settings };
  const chosen: Record<string, unknown> = { ...controls.settings };
  for (const name of Object.keys({ ...before, ...chosen }))
    if (chosen[name] !== before[name]) settings[name] = chosen[name];
  if (method !== controls.method) delete settings.parameters;
  // An edit of the tags is the later word on the start and the bounds.
  return { ...(tags === choice.tags && controls), method, settings };
}
