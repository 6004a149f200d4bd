// The pictures of a study's runs, as files, and a page that shows them all.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../engine/inputError.js';
import { extentOf, type Picture } from '../../objective/picture.js';
import { picturePlot } from '../../report/chart/picturePlot.js';
import { figureToSvg } from '../../report/export/pictureSvg.js';
import type { ResultRow } from '../../report/results/types.js';
import { formatPng, pngAddress } from './png.js';

const PICTURES = 'pictures';

export function galleryIn(results: string): string {
  return join(results, PICTURES, 'index.md');
}

export function fileNameOf(label: string): string {
  return label.replace(/[^\p{L}\p{N}+=_-]+/gu, '_');
}

/** The last picture is the run's own. The others are the problem's, and the same for all methods. */
export function writePictures(results: string, row: ResultRow, picture: Picture): void {
  const folder = join(results, PICTURES, fileNameOf(row.problem));
  try {
    mkdirSync(folder, { recursive: true });
    filesOf(picture).forEach(({ label, type, content }, i, { length }) => {
      const name = i === length - 1 ? `${label}-by-${row.method}` : label;
      writeFileSync(join(folder, `${i + 1}-${fileNameOf(name)}.${type}`), content);
    });
    writeFileSync(galleryIn(results), galleryOf(join(results, PICTURES)));
  } catch (error) {
    throw new InputError(`Cannot write the pictures to ${folder}: ${(error as Error).message}`);
  }
}

/** An image keeps its own pixels. The charts share a vertical scale, so that they can be compared. */
function filesOf(picture: Picture): { label: string; type: string; content: string | Buffer }[] {
  const { layers, images, axes } = picture;
  const [low, high] = extentOf(layers.map(({ xy }) => xy.filter((_, i) => i % 2 === 1)));
  const yRange: [number, number] = [low - (high - low) / 20, high + (high - low) / 20];
  return [
    ...layers.map((layer) => {
      const plot = picturePlot({ ...picture, layers: [layer], axes: { ...axes, yRange } });
      return { label: layer.label, type: 'svg', content: figureToSvg({ plot }, pngAddress) };
    }),
    ...images.map((image) => ({ label: image.label, type: 'png', content: formatPng(image) })),
  ];
}

function galleryOf(folder: string): string {
  const sections = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name: problem }) => {
      const figures = readdirSync(join(folder, problem))
        .filter((file) => /\.(png|svg)$/.test(file))
        .map((file) => {
          const caption = file.replace(/^\d+-|\.\w+$/g, '').replace('-by-', ' by ');
          const path = [problem, file].map(encodeURIComponent).join('/');
          return `<figure style="display: inline-block; margin: 4px"><img src="${path}" alt="${caption}"><figcaption>${caption}</figcaption></figure>`;
        });
      return `## ${problem}\n\n${figures.join('\n')}\n`;
    });
  return ['# Pictures\n', ...sections].join('\n');
}
