// Click "Optimize" above either function.

/**
 * Rosenbrock's curved valley. The minimum is 0, at (1, 1).
 * @start [-1.2, 1]
 */
export function rosenbrock([x, y]: number[]): number {
  return 100 * (y - x ** 2) ** 2 + (1 - x) ** 2;
}

/**
 * The same valley in each of 10,000 pairs of variables. The start repeats to length n.
 * @start [-1.2, 1]
 * @n 20000
 */
export function extendedRosenbrock(x: number[]): number {
  let total = 0;
  for (let i = 0; i < x.length; i += 2) {
    total += 100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2;
  }
  return total;
}
