// The passes over vectors. Each does all that an iteration needs while the data is at hand.
import type { Coefficients, DirectionFacts, Scalars } from './methods/types.js';
import type { Norm } from './settings.js';

/** The scalars, and ‖g‖∞ from the same pass. */
export interface Products extends Scalars {
  gMax: number;
}

export function emptyProducts(): Products {
  const zero = { gg: NaN, gd: NaN, gy: NaN, gp: NaN, dd: NaN, dy: NaN, dp: NaN, yy: NaN };
  return { ...zero, py: NaN, pp: NaN, xx: NaN, alpha: NaN, k: 0, gMax: NaN };
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** NaN if any entry is. */
export function maxAbs(a: Float64Array): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) {
    const size = Math.abs(a[i]);
    if (size > most) most = size;
    else if (size !== size) return NaN;
  }
  return most;
}

/** Safe from overflow and underflow. */
export function normOf(a: Float64Array, norm: Norm): number {
  const most = maxAbs(a);
  if (norm === 'inf' || most === 0 || !Number.isFinite(most)) return most;
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] / most) ** 2;
  return most * Math.sqrt(sum);
}

/** ‖g‖ from the products, unless its square has left the range of doubles. */
export function normFrom({ gg, gMax }: Products, g: Float64Array, norm: Norm): number {
  if (norm === 'inf') return gMax;
  return gg > 1e-280 && gg < Infinity ? Math.sqrt(gg) : normOf(g, norm);
}

/** out = x + alpha·d */
export function stepFrom(x: Float64Array, alpha: number, d: Float64Array, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = x[i] + alpha * d[i];
}

/** The products that involve the new gradient or point. y is formed entry by entry, lest it cancel. */
export function formProducts(
  g: Float64Array,
  p: Float64Array,
  d: Float64Array,
  x: Float64Array,
  out: Products,
): void {
  let gg = 0,
    gd = 0,
    gy = 0,
    gp = 0,
    dy = 0,
    yy = 0,
    py = 0,
    xx = 0,
    gMax = 0;
  for (let i = 0; i < g.length; i++) {
    const gi = g[i],
      pi = p[i],
      di = d[i];
    const yi = gi - pi;
    gg += gi * gi;
    gd += gi * di;
    gy += gi * yi;
    gp += gi * pi;
    dy += di * yi;
    yy += yi * yi;
    py += pi * yi;
    xx += x[i] * x[i];
    if (Math.abs(gi) > gMax) gMax = Math.abs(gi);
  }
  out.gg = gg;
  out.gd = gd;
  out.gy = gy;
  out.gp = gp;
  out.dy = dy;
  out.yy = yy;
  out.py = py;
  out.xx = xx;
  out.gMax = Number.isNaN(gg) ? NaN : gMax;
}

/** d ← a·g + b·d + c·(g − p), with g·d and d·d of the result. */
export function combine(
  { g: a, d: b, y: c }: Coefficients,
  g: Float64Array,
  p: Float64Array,
  d: Float64Array,
  out: DirectionFacts,
): void {
  let gd = 0,
    dd = 0;
  if (c === 0) {
    for (let i = 0; i < d.length; i++) {
      const di = (d[i] = a * g[i] + b * d[i]);
      gd += g[i] * di;
      dd += di * di;
    }
  } else {
    for (let i = 0; i < d.length; i++) {
      const di = (d[i] = a * g[i] + b * d[i] + c * (g[i] - p[i]));
      gd += g[i] * di;
      dd += di * di;
    }
  }
  out.gd = gd;
  out.dd = dd;
}

/** d ← −g, or a multiple of it when ‖g‖² would overflow or vanish. */
export function steepestDescent(
  g: Float64Array,
  gMax: number,
  d: Float64Array,
  out: DirectionFacts,
): void {
  const isExtreme = gMax > 1e140 || (gMax < 1e-140 && gMax > 1e-305);
  const factor = isExtreme ? -1 / gMax : -1;
  let gd = 0,
    dd = 0;
  for (let i = 0; i < d.length; i++) {
    const di = (d[i] = factor * g[i]);
    gd += g[i] * di;
    dd += di * di;
  }
  out.gd = gd;
  out.dd = dd;
}
