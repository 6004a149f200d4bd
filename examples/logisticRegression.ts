// Logistic regression with a ridge penalty, on 1,000 generated samples of 20 features.
import { normalSource, uniformSource } from './random.js';

const SAMPLES = 1000;
const FEATURES = 20;
const RIDGE = 1e-3;

function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** log(1 + eᶻ), written so that it cannot overflow. */
const softplus = (z: number): number =>
  z > 0 ? z + Math.log1p(Math.exp(-z)) : Math.log1p(Math.exp(z));

// Each label, +1 or −1, is drawn from the model itself, with these weights and no intercept.
const trueWeights = Array.from({ length: FEATURES }, (_, j) => Math.cos(j));
const normal = normalSource(2024);
const uniform = uniformSource(7919);
const samples = Array.from({ length: SAMPLES }, () => {
  const features = Array.from({ length: FEATURES }, normal);
  const chance = 1 / (1 + Math.exp(-dot(features, trueWeights)));
  return { features, label: uniform() < chance ? 1 : -1 };
});

/**
 * The mean negative log-likelihood. The variables are the 20 weights, then the intercept.
 * @start [0]
 * @n 21
 * @plot picture
 */
export function logisticLoss(w: number[]): number {
  const weights = w.slice(0, FEATURES);
  const intercept = w[FEATURES];
  let loss = 0;
  for (const { features, label } of samples) {
    loss += softplus(-label * (dot(features, weights) + intercept));
  }
  return loss / SAMPLES + (RIDGE / 2) * dot(weights, weights);
}

/** The model decides at a score of 0. */
export function picture(w: number[]): object[] {
  const pointsOf = (sign: number): number[][] =>
    samples
      .filter(({ label }) => label === sign)
      .map(({ features }) => [dot(features, w) + w[FEATURES], features[0]]);
  return [
    { points: pointsOf(1), label: '+1' },
    { points: pointsOf(-1), label: '−1' },
    { line: [-4, 4].map((up) => [0, up]), label: 'decision boundary' },
    { xLabel: 'score', yLabel: 'first feature' },
  ];
}
