// Which settings the user chose, so that a click on the lens can keep them.
import type { Controls } from '../../../protocol/panel.js';
import { OVERRIDES, type TagHashes } from './sourceTags.js';

/** What the user's changes are measured against. */
export interface Baseline {
  /** The controls that the editor's settings give. */
  usual: Controls;
  tags: TagHashes;
}

export interface Choice extends Baseline {
  controls: Controls;
}

/** An edit of a tag is a later word than the control that took its place, unless that was typed anew. */
export function yieldToTags(next: Controls, last: Choice, tags: TagHashes): Controls {
  const controls = { ...next };
  for (const name of OVERRIDES) {
    const isRetyped = String(next[name] ?? '') !== String(last.controls[name] ?? '');
    if (tags[name] !== last.tags[name] && !isRetyped) delete controls[name];
  }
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
  return { ...yieldToTags(controls, choice, tags), method, settings };
}
