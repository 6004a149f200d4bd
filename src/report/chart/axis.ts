import { brief, grouped } from '../../engine/wording.js';
import type { AxisSpec, Range } from './plot.js';

/** An axis maps values to places from 0 to 1, so the chart library never meets 1e308 or log 0. */
export interface Axis {
  place(value: number): number;
  valueAt(place: number): number;
  ticks: { place: number; label: string }[];
}

/** Larger values are drawn here, so that the width of a range cannot overflow. */
const LARGEST = 1e300;
/** A `wide` axis is linear up to this size. */
const WIDE_FROM = 20;
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

export function isLogarithmic({ scale }: AxisSpec): boolean {
  return scale === 'log' || scale === 'log2';
}

/** `extent` is that of the values that the scale can show. It is undefined if there are none. */
export function fitAxis(spec: AxisSpec, extent: Range | undefined, tickCount: number): Axis {
  const range = spec.range ?? extent;
  if (isLogarithmic(spec)) return logAxis(spec, range ?? [1, 1], tickCount);
  const [low, high] = (range ?? [0, 1]).map((end) => Math.max(-LARGEST, Math.min(end, LARGEST)));
  return spec.scale === 'wide' && Math.max(-low, high) > WIDE_FROM
    ? wideAxis(low, high, tickCount)
    : linearAxis(spec, low, high, tickCount);
}

/** The least of 1, 2, 5, 10, 20… times a power of ten that is at least `rough`. */
function roundStep(rough: number): number {
  const unit = 10 ** Math.floor(Math.log10(rough));
  return unit * ([1, 2, 5].find((factor) => factor * unit >= rough * (1 - 1e-9)) ?? 10);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => (first + i) * step + 0);
}

function linearAxis(spec: AxisSpec, low: number, high: number, tickCount: number): Axis {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low <= Math.max(size * 1e-12, 1 / LARGEST)) {
    const margin = spec.whole || size < 1 / LARGEST ? 1 : size / 10;
    [low, high] = [spec.whole ? low : low - margin, high + margin];
  }
  const step = Math.max(roundStep((high - low) / tickCount), spec.whole ? 1 : 0);
  if (!spec.range && !spec.whole) {
    [low, high] = [Math.floor(low / step) * step, Math.ceil(high / step) * step];
  }
  const digits = Math.max(1, Math.ceil(Math.log10(Math.max(size, step) / step)) + 2);
  const place = (value: number): number => (value - low) / (high - low);
  return {
    place,
    valueAt: (at) => low + at * (high - low),
    ticks: multiples(step, low, high).map((value) => ({
      place: place(value),
      label: spec.whole ? grouped(value) : brief(value, digits),
    })),
  };
}

function powerLabel(base: number, exponent: number): string {
  if (exponent >= 0 && base ** exponent <= (base === 2 ? 4096 : 10)) return `${base ** exponent}`;
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return `${base}${exponent < 0 ? '⁻' : ''}${digits.join('')}`;
}

function logAxis(spec: AxisSpec, range: Range, tickCount: number): Axis {
  const [base, log] = spec.scale === 'log2' ? [2, Math.log2] : [10, Math.log10];
  const isExact = spec.range !== undefined && range[1] > range[0];
  const low = isExact ? log(range[0]) : Math.floor(log(range[0]));
  const high = isExact ? log(range[1]) : Math.max(Math.ceil(log(range[1])), low + 1);
  const rough = (high - low) / tickCount;
  const step = rough <= 4 ? Math.ceil(rough) : roundStep(rough);
  const place = (value: number): number => (log(value) - low) / (high - low);
  const powers = multiples(step, low, high).map((exponent) => ({
    place: (exponent - low) / (high - low),
    label: powerLabel(base, exponent),
  }));
  // A narrow range holds too few powers to be read by.
  const evenly = (): Axis['ticks'] =>
    multiples(roundStep((range[1] - range[0]) / tickCount), ...range).map((value) => ({
      place: place(value),
      label: brief(value, 6),
    }));
  return {
    place,
    valueAt: (at) => base ** (low + at * (high - low)),
    ticks: isExact && powers.length < 2 ? evenly() : powers,
  };
}

/** Linear from −1 to 1, and one unit for each power of ten beyond. */
function wideAxis(least: number, most: number, tickCount: number): Axis {
  const squeeze = (value: number): number =>
    Math.abs(value) <= 1 ? value : Math.sign(value) * (1 + Math.log10(Math.abs(value)));
  const low = Math.floor(squeeze(Math.min(least, 0)));
  const high = Math.ceil(squeeze(Math.max(most, 0)));
  return {
    place: (value) => (squeeze(value) - low) / (high - low),
    valueAt(at) {
      const unit = low + at * (high - low);
      return Math.abs(unit) <= 1 ? unit : Math.sign(unit) * 10 ** (Math.abs(unit) - 1);
    },
    ticks: multiples(Math.ceil((high - low) / tickCount), low, high).map((unit) => ({
      place: (unit - low) / (high - low),
      label: unit === 0 ? '0' : `${unit < 0 ? '-' : ''}${powerLabel(10, Math.abs(unit) - 1)}`,
    })),
  };
}
