import type { GreyImage } from '../../src/objective/picture.js';
import {
  type PaperFigure,
  figureToSvg,
  PNG_SHARPNESS,
} from '../../src/report/export/pictureSvg.js';
import { h } from '../dom.js';
import { send } from '../host.js';

export function imageCanvas({ label, width, greys }: GreyImage): HTMLCanvasElement {
  const height = greys.length / width;
  const canvas = h('canvas', { width, height, role: 'img', 'aria-label': label || 'image' });
  const pixels = new ImageData(width, height);
  const { data } = pixels;
  data.fill(255);
  for (let i = 0; i < greys.length; i++) data[4 * i] = data[4 * i + 1] = data[4 * i + 2] = greys[i];
  canvas.getContext('2d')!.putImageData(pixels, 0, 0);
  return canvas;
}

/** Offers a figure as a PNG, dark on white whatever the theme: the one that `--plot` would write. */
export async function savePicture(name: string, figure: PaperFigure): Promise<void> {
  const svg = figureToSvg(figure, (image) => imageCanvas(image).toDataURL());
  const drawing = h('img', { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await drawing.decode();
  const [width, height] = [drawing.width * PNG_SHARPNESS, drawing.height * PNG_SHARPNESS];
  const canvas = h('canvas', { width, height });
  canvas.getContext('2d')!.drawImage(drawing, 0, 0, width, height);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  const content = new Uint8Array(await blob!.arrayBuffer());
  send({ type: 'saveFile', name: `${name}.png`, content });
}
