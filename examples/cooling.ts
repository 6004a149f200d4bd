// Fits Newton's law of cooling to a CSV file, and gives each parameter its standard error.
// The readings are generated: room = 21, excess = 67 and rate = 0.045, with noise of 0.5 °C.
import { readFileSync } from 'node:fs';

const readings = readFileSync(new URL('./cooling.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(',').map(Number));

interface Cooling {
  room: number;
  excess: number;
  rate: number;
}

/**
 * @start { room: 15, excess: 50, rate: 0.1 }
 * @bounds rate > 0
 * @residuals
 * @plot picture
 */
export const misfit = ({ room, excess, rate }: Cooling): number[] =>
  readings.map(([minutes, celsius]) => room + excess * Math.exp(-rate * minutes) - celsius);

export const picture = ({ room, excess, rate }: Cooling): object[] => [
  { points: readings, label: 'measured', xLabel: 'minutes', yLabel: '°C' },
  { line: readings.map(([t]) => [t, room + excess * Math.exp(-rate * t)]), label: 'fit' },
];
