import type { LoadedTarget, Notice } from '../../objective/types.js';

const SHOWN_COORDINATES = 6;

/** What the user's function threw, where in their source, and at which point. */
export function explainThrownAt(loaded: LoadedTarget, error: unknown, x: Float64Array): Notice {
  const { message, location } = loaded.explainThrown(error);
  const more = x.length > SHOWN_COORDINATES ? `, … (${x.length} in all)` : '';
  const point = `[${x.subarray(0, SHOWN_COORDINATES).join(', ')}${more}]`;
  return {
    message: `${message.replace(/[^.!?]$/, '$&.')} The point was x = ${point}.`,
    location: location ?? loaded.location,
  };
}
