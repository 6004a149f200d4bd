// Seeded random numbers, so that the examples generate the same data in every run.

/** Uniform numbers in (0, 1), by Park and Miller's minimal standard generator. */
export function uniformSource(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Standard normal numbers, by the Box–Muller transform. */
export function normalSource(seed: number): () => number {
  const uniform = uniformSource(seed);
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}
