// The final point under the user's names, for every front end.
import { type Nested, shaped } from '../objective/shape.js';
import type { RunSetup } from './run.js';

export function solutionOf(setup: RunSetup | undefined, x: Float64Array): Nested {
  return setup?.shape && x.length > 0 ? shaped(x, setup.shape) : [...x];
}

export const BOUND_WORDS = {
  lower: 'on its lower bound',
  upper: 'on its upper bound',
  fixed: 'fixed',
} as const;
