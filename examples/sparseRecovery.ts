// Recovers a sparse signal from a quarter as many noisy measurements b = Ax + noise, by minimizing
// ½‖Ax − b‖² + τ‖x‖₁. With x = u − v and z = (u, v) ≥ 0, that is a system F(z) = 0.
// `cglab study sparse-recovery` runs copies of this file, with other values of SEED.
import { normalSource, uniformSource } from './random.js';

/** A power of two. */
const LENGTH = 4096;
const SEED = 1;
const MEASUREMENTS = LENGTH / 4;
const SPIKES = LENGTH / 64;
const NOISE = 1e-3;

const uniform = uniformSource(7919 * SEED);
const normal = normalSource(104729 * SEED);

function somePlaces(count: number): number[] {
  const places = new Set<number>();
  while (places.size < count) places.add(Math.floor(uniform() * LENGTH));
  return [...places];
}

/** The Walsh–Hadamard transform, in place. Its matrix is symmetric and orthogonal. */
function transform(x: Float64Array): Float64Array {
  for (let half = 1; half < LENGTH; half *= 2)
    for (let block = 0; block < LENGTH; block += 2 * half)
      for (let i = block; i < block + half; i++) {
        const sum = x[i] + x[i + half];
        x[i + half] = (x[i] - x[i + half]) * Math.SQRT1_2;
        x[i] = sum * Math.SQRT1_2;
      }
  return x;
}

// A is some rows of that matrix, so its rows are orthonormal and a product is quick.
const rows = somePlaces(MEASUREMENTS);

function timesA(x: Float64Array): number[] {
  const all = transform(x.slice());
  return rows.map((row) => all[row]);
}

function timesTransposed(y: number[]): Float64Array {
  const all = new Float64Array(LENGTH);
  rows.forEach((row, k) => (all[row] = y[k]));
  return transform(all);
}

const original = new Float64Array(LENGTH);
for (const place of somePlaces(SPIKES)) original[place] = normal();
const b = timesA(original).map((value) => value + NOISE * normal());
const backProjected = timesTransposed(b);
const tau = 0.005 * backProjected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const firstGuess = [1, -1].flatMap((sign) =>
  Array.from(backProjected, (value) => Math.max(sign * value, 0)),
);

function signalOf(z: Float64Array): Float64Array {
  const x = new Float64Array(LENGTH);
  for (let i = 0; i < LENGTH; i++) x[i] = z[i] - z[LENGTH + i];
  return x;
}

/**
 * F(z) = min(z, (τ + r, τ − r)), where r = Aᵀ(Ax − b).
 * @equations
 * @start firstGuess
 * @bounds z >= 0
 * @measure mse
 * @plot picture
 */
export function optimality(z: Float64Array, out: Float64Array): void {
  const r = timesTransposed(timesA(signalOf(z)).map((value, k) => value - b[k]));
  for (let i = 0; i < LENGTH; i++) {
    out[i] = Math.min(z[i], tau + r[i]);
    out[LENGTH + i] = Math.min(z[LENGTH + i], tau - r[i]);
  }
}

/** The mean squared error of the signal. */
export function mse(z: Float64Array): number {
  return signalOf(z).reduce((sum, value, i) => sum + (value - original[i]) ** 2, 0) / LENGTH;
}

export function picture(z: Float64Array): object[] {
  const lineOf = (values: ArrayLike<number>): number[][] => Array.from(values, (y, i) => [i, y]);
  return [
    { points: lineOf(original).filter(([, value]) => value !== 0), label: 'original' },
    { line: lineOf(b), label: 'measured' },
    { line: lineOf(signalOf(z)), label: 'recovered' },
  ];
}
