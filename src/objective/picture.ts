// What `@plot` returns, checked and packed, so that any front end can draw it.

/** x and y in turn. A pair of NaN is a gap: links are a line with a gap after each. */
export interface Layer {
  kind: 'points' | 'line' | 'links';
  label: string;
  xy: Float64Array;
}

/** Greys from 0 to 255, row by row. */
export interface GreyImage {
  label: string;
  width: number;
  greys: Uint8Array;
}

export interface PictureAxes {
  xLabel?: string;
  yLabel?: string;
  /** A unit is as long across as up. */
  sameScale?: boolean;
  yRange?: [number, number];
}

/** The layers share one chart. Each image stands alone. */
export interface Picture {
  source: PictureSource;
  layers: Layer[];
  images: GreyImage[];
  axes?: PictureAxes;
}

/** `values` are those of the variables, against their index. */
export type PictureSource = 'plot' | 'residuals' | 'values';

const MOST = { items: 24, points: 200_000, pixels: 2 ** 22, side: 8192, labelLength: 80 };
const KINDS = ['points', 'line', 'links', 'image'];
const AXES = { xLabel: 'string', yLabel: 'string', sameScale: 'boolean' };
const FIELDS = [...KINDS, 'width', 'range', 'label', ...Object.keys(AXES)];

type Item = Record<string, unknown>;
type ListReader = (value: unknown, name: string, unit: 'points' | 'pixels') => unknown[];

interface RawImage {
  label: string;
  width: number;
  values: number[];
  /** The values of black and of white. */
  range?: [number, number];
}

/** Throws an error that names the item and the entry that cannot be drawn. */
export function checkPicture(returned: unknown): Picture {
  if (returned instanceof Promise) {
    // Left alone, its rejection would end the process.
    returned.catch(() => {});
    throw new Error('It gave a promise. Return the picture itself, without async.');
  }
  const items: unknown[] = Array.isArray(returned) ? returned : [returned];
  if (items.length === 0 || items.length > MOST.items)
    throw new Error(
      `It gave ${items.length} items. A picture has from 1 to ${MOST.items}, each an object such as { points: [[x, y], …] }.`,
    );
  const left = { points: MOST.points, pixels: MOST.pixels };
  const listOf: ListReader = (value, name, unit) => {
    if (!isList(value)) throw new Error(`${name} must be an array.`);
    left[unit] -= value.length;
    if (left[unit] < 0)
      throw new Error(`${name} is too long. A picture holds at most ${MOST[unit]} ${unit}.`);
    return Array.from(value);
  };
  const layers: Layer[] = [];
  const images: RawImage[] = [];
  const axes: Item = {};

  for (const [index, given] of items.entries()) {
    const name = `item ${index + 1}`;
    const item = checkItem(given, name);
    const label = String(item.label ?? '').slice(0, MOST.labelLength);
    layers.push(...layersOf(item, name, label, listOf));
    if (item.image !== undefined) images.push({ label, ...imageOf(item, name, listOf) });
    for (const [field, type] of Object.entries(AXES)) {
      if (item[field] === undefined) continue;
      if (typeof item[field] !== type)
        throw new Error(`The ${field} of ${name} must be a ${type}.`);
      const value =
        type === 'string' ? String(item[field]).slice(0, MOST.labelLength) : item[field];
      if ((axes[field] ??= value) !== value)
        throw new Error(`Its ${name} gives a second ${field}, but all items share one chart.`);
    }
  }

  if (images.length === 0 && layers.length === 0) throw new Error('It gave no point to draw.');
  axes.sameScale ??= layers.some(({ kind }) => kind === 'links');
  return { source: 'plot', layers, images: inGreys(images), axes };
}

function layersOf(item: Item, name: string, label: string, listOf: ListReader): Layer[] {
  const pairsOf = (field: string): number[][] =>
    item[field] === undefined
      ? []
      : listOf(item[field], `The ${field} of ${name}`, 'points').map((entry, i) => {
          if (isPair(entry)) return [entry[0], entry[1]];
          throw new Error(`In ${name}, ${field}[${i}] must be a pair of numbers.`);
        });
  const points = pairsOf('points');
  const links = pairsOf('links').flatMap((ends, i) => {
    const [from, to] = ends.map((end) => points[end]);
    if (from && to) return [from, to, [NaN, NaN]];
    throw new Error(`In ${name}, links[${i}] must be two indices into that item's points.`);
  });
  const drawn = { links, line: pairsOf('line'), points };
  for (const kind of ['points', 'line'] as const)
    if (drawn[kind].length > 0 && !drawn[kind].some((pair) => pair.every(Number.isFinite)))
      throw new Error(
        `In ${name}, ${kind} has no finite point: the first is [${drawn[kind][0].join(', ')}].`,
      );
  return (['links', 'line', 'points'] as const)
    .filter((kind) => drawn[kind].length > 0)
    .map((kind) => ({ kind, label, xy: packed(drawn[kind]) }));
}

function imageOf(item: Item, name: string, listOf: ListReader): Omit<RawImage, 'label'> {
  const { image, range } = item;
  const whole = `The image of ${name}`;
  const rows: unknown[] = Array.isArray(image) && isList(image[0]) ? image : [image];
  const rowLength = rows === image ? (rows[0] as unknown[]).length : undefined;
  const values: number[] = [];
  for (const [r, row] of rows.entries()) {
    const entries = listOf(row, whole, 'pixels');
    const place = rows === image ? `image[${r}]` : 'image';
    if (entries.length !== (rowLength ?? entries.length))
      throw new Error(`In ${name}, ${place} must be as long as the first row.`);
    entries.forEach((value, i) => {
      if (!Number.isFinite(value))
        throw new Error(`In ${name}, ${place}[${i}] must be a finite number.`);
      values.push(value as number);
    });
  }
  const width = (item.width ?? rowLength) as number;
  if (!(Number.isInteger(width) && width > 0 && values.length > 0 && values.length % width === 0))
    throw new Error(`${whole} needs a width that divides its ${values.length} pixels.`);
  if (Math.max(width, values.length / width) > MOST.side)
    throw new Error(
      `${whole} is ${width} by ${values.length / width}. A side has at most ${MOST.side} pixels.`,
    );
  if (range === undefined) return { width, values };
  if (!isPair(range) || !Number.isFinite(range[1] - range[0]) || range[0] === range[1])
    throw new Error(
      `The range of ${name} must be two different numbers: those of black and white.`,
    );
  return { width, values, range: [range[0], range[1]] };
}

/** Images without a range of their own share one scale, so that they can be compared. */
function inGreys(images: RawImage[]): GreyImage[] {
  const common = extentOf(images.flatMap(({ values, range }) => (range ? [] : [values])));
  return images.map(({ label, width, values, range: [black, white] = common }) => {
    const greys = new Uint8ClampedArray(values.length).fill(128);
    if (white !== black)
      values.forEach(
        (value, i) => (greys[i] = 255 * ((value / 2 - black / 2) / (white / 2 - black / 2))),
      );
    return { label, width, greys: new Uint8Array(greys.buffer) };
  });
}

/** The least and greatest of the values, leaving out NaN. */
export function extentOf(lists: Iterable<number>[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists)
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  return [low, high];
}

function checkItem(given: unknown, name: string): Item {
  const isObject = typeof given === 'object' && given !== null && !isList(given);
  const item = (isObject ? given : {}) as Item;
  const unknown = Object.keys(item).find((key) => !FIELDS.includes(key));
  if (unknown !== undefined)
    throw new Error(
      `Its ${name} has a field "${unknown.slice(0, MOST.labelLength)}". The fields are ${FIELDS.join(', ')}.`,
    );
  if ([...KINDS, ...Object.keys(AXES)].every((field) => item[field] === undefined))
    throw new Error(`Its ${name} must be an object with points, line, links or image.`);
  const stray = ['width', 'range'].find((field) => item[field] !== undefined);
  if (stray && item.image === undefined)
    throw new Error(`Its ${name} has a ${stray}, but no image.`);
  if (!['string', 'number', 'undefined'].includes(typeof item.label))
    throw new Error(`The label of ${name} must be a string.`);
  return item;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

function isPair(value: unknown): value is ArrayLike<number> {
  return (
    isList(value) &&
    value.length === 2 &&
    typeof value[0] === 'number' &&
    typeof value[1] === 'number'
  );
}

function packed(pairs: number[][]): Float64Array {
  const xy = new Float64Array(2 * pairs.length);
  pairs.forEach((pair, i) => xy.set(pair.every(Number.isFinite) ? pair : [NaN, NaN], 2 * i));
  return xy;
}
