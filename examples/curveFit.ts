// Fits a damped oscillation to the points in a JSON file, by least squares.
// The points are generated, not measured: the file says from which parameters.
import oscillation from './oscillation.json';

function model(t: number, [amplitude, damping, frequency, phase, offset]: number[]): number {
  return amplitude * Math.exp(-damping * t) * Math.cos(frequency * t + phase) + offset;
}

/**
 * The variables are amplitude, damping, frequency, phase and offset. A frequency that starts far
 * from the truth ends in another local minimum: try it.
 * @start [1, 0.5, 2.8, 0, 0]
 * @plot picture
 */
export function squaredError(parameters: number[]): number {
  let total = 0;
  for (const { t, y } of oscillation.points) total += (model(t, parameters) - y) ** 2;
  return total;
}

export const picture = (parameters: number[]): object[] => [
  { points: oscillation.points.map(({ t, y }) => [t, y]), label: 'data', xLabel: 't' },
  { line: oscillation.points.map(({ t }) => [t, model(t, parameters)]), label: 'fit' },
];
