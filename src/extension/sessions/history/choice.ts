// Which settings the user chose, so that a click on the lens can keep them.
import { fingerprintOf } from '../../../objective/fingerprint.js';
import type { Controls } from '../../../protocol/panel.js';

/** What the user's changes are measured against. */
export interface Baseline {
  /** The controls that the editor's settings give. */
  usual: Controls;
  /** A hash of the lines in which the source sets its start, size and bounds. */
  tags: string;
}

export interface Choice extends Baseline {
  controls: Controls;
}

const TAG_LINES = /@(?:starts?|n|bounds|maximize)\b.*|^\s*(?:starts?|n|bounds)\s*=.*/gm;

export function tagsIn(source: string): string {
  return fingerprintOf((source.match(TAG_LINES) ?? []).join('\n'));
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
