import { brief, grouped } from '../src/engine/wording.js';

const NOT_APPLICABLE = '–';

/** To at most `digits` significant digits. A dash stands for NaN, which marks what does not apply. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || Number.isNaN(value)) return NOT_APPLICABLE;
  if (!Number.isFinite(value)) return value > 0 ? '∞' : '-∞';
  return brief(value, digits);
}

/** The shortest text that reads back as the same number. */
export function formatExactly(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
}

/** With as many digits as it takes to tell the two apart. */
export function formatApart(a: number, b: number): [string, string] {
  let digits = 4;
  while (digits < 17 && a !== b && formatNumber(a, digits) === formatNumber(b, digits)) digits++;
  return [formatNumber(a, digits), formatNumber(b, digits)];
}

export function formatCount(count: number | undefined): string {
  return count === undefined || Number.isNaN(count) ? NOT_APPLICABLE : grouped(count);
}

export function formatSeconds(seconds: number | undefined): string {
  if (seconds === undefined || !Number.isFinite(seconds)) return NOT_APPLICABLE;
  if (seconds < 0.9995) return `${formatNumber(seconds * 1000, seconds < 0.01 ? 2 : 3)} ms`;
  if (seconds < 59.5) return `${formatNumber(seconds, 3)} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole / 60) % 60} min`;
}

/** The time of day, with the date unless it is today. */
export function formatTime(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString([], { timeStyle: 'short', dateStyle: isToday ? undefined : 'medium' });
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}
