// The Weibull distribution under which these made-up lifetimes are the most likely.
const hours = [410, 620, 750, 880, 930, 1050, 1120, 1260, 1390, 1540, 1710, 2080];

/**
 * The bounds keep the logarithms defined.
 * @start { shape: 1, scale: 500 }
 * @bounds shape > 0, scale > 0
 * @maximize
 * @likelihood
 * @plot picture
 */
export function logLikelihood({ shape, scale }: { shape: number; scale: number }): number {
  let total = 0;
  for (const t of hours)
    total += Math.log(shape / scale) + (shape - 1) * Math.log(t / scale) - (t / scale) ** shape;
  return total;
}

/** The share that has failed by each time. */
export function picture({ shape, scale }: { shape: number; scale: number }): object[] {
  const times = Array.from({ length: 51 }, (_, i) => 50 * i);
  return [
    { points: hours.map((t, i) => [t, (i + 0.5) / hours.length]), label: 'observed' },
    { line: times.map((t) => [t, 1 - Math.exp(-((t / scale) ** shape))]), label: 'Weibull' },
    { xLabel: 'hours', yLabel: 'share failed' },
  ];
}
