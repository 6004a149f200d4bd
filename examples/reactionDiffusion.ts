// A monotone system F(u) = 0, solved by projection, with no derivatives.

/** The time step, over the square of the grid spacing. */
const DIFFUSION = 1;
const REACTION = 0.5;

const placeOf = (i: number, u: number[]): number => (i + 1) / (u.length + 1);

/**
 * One implicit Euler step of ∂u/∂t = ∂²u/∂s² − k·u³ on a rod whose ends are held at 0, from the
 * profile sin πs. Diffusion and the cubic are both monotone, and so is their sum.
 * @equations
 * @start [0]
 * @n 1000
 * @plot picture
 */
export function implicitStep(u: number[]): number[] {
  return u.map((value, i) => {
    const before = Math.sin(Math.PI * placeOf(i, u));
    const curvature = (u[i - 1] ?? 0) - 2 * value + (u[i + 1] ?? 0);
    return value - before - DIFFUSION * curvature + REACTION * value ** 3;
  });
}

export const picture = (u: number[]): object[] => [
  { line: u.map((_, i) => [placeOf(i, u), Math.sin(Math.PI * placeOf(i, u))]), label: 'before' },
  { line: u.map((value, i) => [placeOf(i, u), value]), label: 'after', xLabel: 's', yLabel: 'u' },
];
