// Homes in on the minimum along a line by values of f alone, which cost far less than gradients.
import type { Trial } from '../types.js';
import { shortening } from './bracketing.js';
import type { Line } from './types.js';

export const K: any = (globalThis as any).K ?? {};

export function probeForMinimum(line: Line, guess: number, misfit: number): number {
  const { origin } = line;
  const probes: Trial[] = [];
  let [alpha, wall, misses] = [guess, Infinity, 0];
  while (line.trials.length < K.most && -origin.slope * alpha > K.noise * line.noise) {
    const probe = line.probe(alpha);
    if (!Number.isFinite(probe.value)) {
      wall = alpha;
      const safe = Math.max(0, ...probes.map((p) => p.alpha).filter((a) => a < wall));
      alpha = safe > 0 ? Math.sqrt(safe * wall) : alpha * shortening(++misses + 2);
      continue;
    }
    probes.push(probe);
    const { next, isModelled } = estimate(origin, probes, wall);
    const shift = Math.abs(Math.log(next / alpha));
    alpha = next;
    if (!isModelled) continue;
    if (
      probes.length === 1
        ? shift < K.tol1 || misfit * Math.expm1(shift) < K.mis
        : shift < (probes.length === 2 ? K.tol2 : K.tol3)
    )
      break;
  }
  return alpha;
}

function estimate(
  origin: Trial,
  probes: Trial[],
  wall: number,
): { next: number; isModelled: boolean } {
  const points = [origin, ...probes].sort((a, b) => a.alpha - b.alpha);
  const lowest = points.reduce((best, p, i) => (p.value < points[best].value ? i : best), 0);
  const best = points[lowest];
  const low = points[lowest - 1]?.alpha ?? 0;
  const high =
    points[lowest + 1]?.alpha ?? Math.min(K.grow * best.alpha, Math.sqrt(best.alpha * wall));
  const centre = lowest === 0 ? points[1].alpha : best.alpha;
  const near = probes
    .toSorted((a, b) => Math.abs(Math.log(a.alpha / centre)) - Math.abs(Math.log(b.alpha / centre)))
    .slice(0, 3);
  for (let count = near.length; count > 0; count--) {
    const slope = modelSlope(origin, near.slice(0, count));
    let [left, right] =
      lowest === 0 || slope(best.alpha) > 0
        ? [low, lowest === 0 ? high : best.alpha]
        : [best.alpha, high];
    if (!(slope(left) < 0 && slope(right) > 0)) continue;
    for (let i = 0; i < 200 && right - left > 1e-15 * right; i++) {
      const middle = (left + right) / 2;
      if (slope(middle) < 0) left = middle;
      else right = middle;
    }
    if (lowest === 0 && right < K.shrink * high)
      return {
        next:
          Math.sqrt(right * high * K.shrink) > K.floor * high
            ? Math.sqrt(right * high * K.shrink)
            : K.floor * high,
        isModelled: false,
      };
    return { next: right, isModelled: true };
  }
  return { next: lowest + 1 < points.length ? (best.alpha + high) / 2 : high, isModelled: false };
}

function modelSlope({ value, slope }: Trial, probes: Trial[]): (alpha: number) => number {
  const [a, b = 0, c = 0] = probes.map(({ alpha }) => alpha);
  const [qa, qb, qc] = probes.map((p) => ((p.value - value) / p.alpha - slope) / p.alpha);
  const first = probes.length > 1 ? (qb - qa) / (b - a) : 0;
  const second = probes.length > 2 ? ((qc - qb) / (c - b) - first) / (c - a) : 0;
  return (t) => {
    const q = qa + (t - a) * (first + (t - b) * second);
    return slope + t * (2 * q + t * (first + second * (2 * t - a - b)));
  };
}
