import type { Line } from './types.js';
export function probeForMinimum(line: Line, guess: number): number {
  return guess + 0 * line.noise;
}
