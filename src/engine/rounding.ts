/** The greatest power of two that divides a number. It shows the rounding of terms that have since cancelled. */
export function grainOf(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return Infinity;
  let grain = Math.max(Number.MIN_VALUE, 2 ** (Math.floor(Math.log2(Math.abs(value))) - 53));
  while (Number.isInteger(value / (2 * grain)) && 2 * grain <= Math.abs(value)) grain *= 2;
  return grain;
}
