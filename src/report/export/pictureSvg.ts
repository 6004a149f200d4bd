// A chart and images as a figure for a paper, dark on white. Every exported PNG is made from this too.
import type { GreyImage } from '../../objective/picture.js';
import { CONTOUR_STYLE } from '../chart/contours.js';
import { isLine, type Layout, layOut, legendEntries, type Point } from '../chart/layout.js';
import { dotRadii, PAPER, type Pen, penFor, type Shape } from '../chart/pen.js';
import type { Plot, Series } from '../chart/plot.js';
import { escapeXml, textWidth } from './document.js';

export interface PaperFigure {
  plot?: Plot;
  images?: GreyImage[];
}

/** The pixels of a PNG for each unit of the SVG. At the width of a page, that is about 300 dpi. */
export const PNG_SHARPNESS = 3;

const WIDTH = 640;
const AREA_HEIGHT = 340;
const MARGIN = 12;
const LINE = 20;
/** A generous width for one character, since the reader's font is not known. */
const CHARACTER = 7.6;
const SAMPLE = 28;
const IMAGES_IN_A_ROW = 3;

/** Some elements, and the height at which the next part may begin. */
interface Part {
  elements: string[];
  bottom: number;
}

/** `addressOf` gives an image as a data URL. */
export function figureToSvg(
  { plot, images = [] }: PaperFigure,
  addressOf: (image: GreyImage) => string,
): string {
  const chart = plot ? drawChart(plot) : { elements: [], bottom: 0 };
  const gallery = drawImages(images, chart.bottom, addressOf);
  const height = Math.ceil(gallery.bottom + MARGIN / 2);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="${PAPER.font}" font-size="13">`,
    `<rect width="${WIDTH}" height="${height}" fill="${PAPER.background}"/>`,
    ...chart.elements,
    ...gallery.elements,
    '</svg>\n',
  ].join('\n');
}

const round = (pixels: number): number => Number(pixels.toFixed(2));
const widthOf = (words: string): number => CHARACTER * textWidth(words);

/** Words too long for their room are set smaller. */
function text(
  x: number,
  y: number,
  anchor: string,
  words: string = '',
  room: number = WIDTH - 2 * MARGIN,
): string[] {
  const size = widthOf(words) > room ? ` font-size="${round((13 * room) / widthOf(words))}"` : '';
  return words
    ? [
        `<text x="${round(x)}" y="${round(y)}" text-anchor="${anchor}"${size}>${escapeXml(words)}</text>`,
      ]
    : [];
}

function drawChart(plot: Plot): Part {
  const top = MARGIN + (plot.title ? LINE : 0);
  const bottom = top + AREA_HEIGHT;
  const right = WIDTH - 2 * MARGIN;
  // The labels of y decide how wide the chart can be.
  const labels = layOut(plot, WIDTH, AREA_HEIGHT).y.ticks.map(({ label }) => widthOf(label));
  const left = Math.ceil(MARGIN + (plot.y.title ? LINE : 0) + Math.max(...labels, CHARACTER) + 8);
  const layout = layOut(plot, right - left, AREA_HEIGHT);
  const across = (place: number): number => round(left + place * (right - left));
  const up = (place: number): number => round(bottom - place * AREA_HEIGHT);
  const pixel = ({ x, y }: Pick<Point, 'x' | 'y'>): [number, number] => [across(x), up(y)];

  const frame = `x="${left}" y="${top}" width="${right - left}" height="${AREA_HEIGHT}"`;
  const grid = [
    ...layout.x.ticks.map(({ place }) => `M${across(place)} ${top}V${bottom}`),
    ...layout.y.ticks.map(({ place }) => `M${left} ${up(place)}H${right}`),
  ];
  const ticks = [
    ...layout.x.ticks.map(({ place }) => `M${across(place)} ${bottom}v4`),
    ...layout.y.ticks.map(({ place }) => `M${left} ${up(place)}h-4`),
  ];
  const contours = plot.contours?.map((rings) => {
    const outlines = rings.map(
      (ring) =>
        `M${ring.map(([x, y]) => `${across(layout.x.place(x))} ${up(layout.y.place(y))}`).join('L')}Z`,
    );
    return `<path d="${outlines.join('')}" clip-path="url(#area)" fill="${PAPER.series[0]}" fill-rule="evenodd" fill-opacity="${CONTOUR_STYLE.shade}" stroke="${PAPER.muted}" stroke-opacity="${CONTOUR_STYLE.ink}" stroke-width="${CONTOUR_STYLE.width}"/>`;
  });
  const middle = (left + right) / 2;
  const legend = drawLegend(
    legendEntries(plot, layout),
    middle,
    bottom + LINE * (plot.x.title ? 2.4 : 1.4),
  );
  const elements = [
    `<clipPath id="area"><rect ${frame}/></clipPath>`,
    ...text(middle, top - 10, 'middle', plot.title, right - left),
    ...(contours ?? [`<path d="${grid.join('')}" stroke="${PAPER.grid}"/>`]),
    `<rect ${frame} fill="none" stroke="${PAPER.text}"/>`,
    `<path d="${ticks.join('')}" stroke="${PAPER.text}"/>`,
    ...layout.x.ticks.flatMap(({ place, label }) =>
      text(across(place), bottom + 19, 'middle', label),
    ),
    ...layout.y.ticks.flatMap(({ place, label }) => text(left - 8, up(place) + 4.5, 'end', label)),
    ...text(middle, bottom + 2 * LINE, 'middle', plot.x.title, right - left),
    ...text(-(top + bottom) / 2, MARGIN + 10, 'middle', plot.y.title, AREA_HEIGHT).map(
      (title) => `<g transform="rotate(-90)">${title}</g>`,
    ),
    ...layout.drawn.flatMap((drawn) => drawSeries(drawn, pixel)),
    ...legend.elements,
  ];
  return { elements, bottom: legend.bottom };
}

function drawSeries(
  { series, points }: Layout['drawn'][number],
  pixel: (point: Point) => [number, number],
): string[] {
  const pen = penFor(series, PAPER);
  if (!isLine(series)) return [marks(points.map(pixel), pen)];
  const isPoint = (point?: Point): boolean =>
    point !== undefined && !Number.isNaN(point.x + point.y);
  const moves = points.map((point, i) => {
    if (!isPoint(point)) return '';
    const [x, y] = pixel(point);
    if (!isPoint(points[i - 1])) return `M${x} ${y}`;
    return series.look === 'steps' ? `H${x}V${y}` : `L${x} ${y}`;
  });
  const radii = dotRadii(series, points);
  const dots = points.filter((point, i) => radii[i] > 0 && isPoint(point)).map(pixel);
  return [
    '<g clip-path="url(#area)">',
    stroke(moves.join(''), pen),
    ...(dots.length > 0 ? [marks(dots, { ...pen, radius: 1.5 })] : []),
    '</g>',
  ];
}

function stroke(path: string, { color, width, dash }: Pen): string {
  const dashes = dash.length > 0 ? ` stroke-dasharray="${dash.join(' ')}"` : '';
  return `<path d="${path}" fill="none" stroke="${color}" stroke-width="${width}" stroke-linejoin="round"${dashes}/>`;
}

function marks(centres: number[][], { shape, radius, rotation, color, fill }: Pen): string {
  const [r, side, tip] = [radius, radius * Math.SQRT1_2, rotation ? -radius : radius].map(round);
  const half = round(0.87 * r);
  const outlines: Record<Shape, string> = {
    circle: `m${-r} 0a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`,
    triangle: `m0 ${-tip}l${half} ${round(1.5 * tip)}h${-2 * half}z`,
    rect: `m${-side} ${-side}h${2 * side}v${2 * side}h${-2 * side}z`,
    rectRot: `m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`,
    crossRot: `m${-side} ${-side}l${2 * side} ${2 * side}m0 ${-2 * side}l${-2 * side} ${2 * side}`,
  };
  const path = centres.map(([x, y]) => `M${x} ${y}${outlines[shape]}`).join('');
  return `<path d="${path}" fill="${fill}" stroke="${color}" stroke-width="1.25"/>`;
}

/** In centred rows under the axes, where it can hide nothing. */
function drawLegend(entries: Series[], middle: number, top: number): Part {
  const room = 2 * (WIDTH - MARGIN - middle);
  const entryWidth = ({ label }: Series): number =>
    Math.min(room, SAMPLE + 6 + widthOf(label) + 16);
  const rowWidth = (row: Series[]): number =>
    row.reduce((sum, entry) => sum + entryWidth(entry), 0);
  const rows: Series[][] = [];
  for (const entry of entries) {
    const last = rows.at(-1);
    if (last && rowWidth([...last, entry]) <= room) last.push(entry);
    else rows.push([entry]);
  }
  const elements = rows.flatMap((row, r) =>
    row.flatMap((series, i) => {
      const x = round(middle - rowWidth(row) / 2 + rowWidth(row.slice(0, i)));
      const y = top + (r + 0.5) * LINE;
      const pen = penFor(series, PAPER);
      return [
        pen.width
          ? stroke(`M${x} ${y}h${SAMPLE}`, pen)
          : marks([[round(x + SAMPLE - 6), y]], { ...pen, radius: Math.max(pen.radius, 3) }),
        ...text(x + SAMPLE + 6, y + 4.5, 'start', series.label, room - SAMPLE - 6),
      ];
    }),
  );
  return { elements, bottom: top + rows.length * LINE };
}

function drawImages(
  images: GreyImage[],
  top: number,
  addressOf: (image: GreyImage) => string,
): Part {
  const columns = images.length === 4 ? 2 : Math.min(images.length, IMAGES_IN_A_ROW);
  const cell = (WIDTH - MARGIN) / columns - MARGIN;
  const elements: string[] = [];
  let bottom = top;
  for (let first = 0; first < images.length; first += columns) {
    const y = bottom + MARGIN;
    images.slice(first, first + columns).forEach((image, column) => {
      const rows = image.greys.length / image.width;
      const scale = Math.min(cell / image.width, AREA_HEIGHT / rows);
      const [width, height] = [scale * image.width, scale * rows].map((side) =>
        Math.max(1, round(side)),
      );
      const middle = MARGIN + column * (cell + MARGIN) + cell / 2;
      // An enlarged pixel stays a square. Browsers read the style, and other programs the attribute.
      const sharp =
        scale * PNG_SHARPNESS > 1
          ? ' image-rendering="optimizeSpeed" style="image-rendering:pixelated"'
          : '';
      elements.push(
        `<image x="${round(middle - width / 2)}" y="${round(y)}" width="${width}" height="${height}" preserveAspectRatio="none"${sharp} href="${addressOf(image)}"/>`,
        ...text(middle, y + height + 17, 'middle', image.label, cell),
      );
      bottom = Math.max(bottom, y + height + (image.label ? LINE : MARGIN / 2));
    });
  }
  return { elements, bottom };
}
