import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { InputError } from '../../engine/inputError.js';
import type { GreyImage } from '../../objective/picture.js';

type Greys = Omit<GreyImage, 'label'>;

const GREY = { colorType: 0, inputColorType: 0, inputHasAlpha: false } as const;

/** Colours become their luma, and what is transparent shows white. */
export function readPng(path: string): Greys {
  let png: PNG;
  try {
    png = PNG.sync.read(readFileSync(path));
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw new InputError(
      syscall ? `Cannot read ${path}: ${message}` : `${path} is not a PNG file, or is damaged.`,
    );
  }
  const { width, height, data } = png;
  const greys = Uint8Array.from({ length: width * height }, (_, i) => {
    const [red, green, blue, alpha] = data.subarray(4 * i, 4 * i + 4);
    return Math.round(((0.299 * red + 0.587 * green + 0.114 * blue) * alpha) / 255 + 255 - alpha);
  });
  return { width, greys };
}

export function formatPng({ width, greys }: Greys): Buffer {
  const image = { width, height: greys.length / width, data: Buffer.from(greys) };
  return PNG.sync.write(image as PNG, GREY);
}

export function pngAddress(image: Greys): string {
  return `data:image/png;base64,${formatPng(image).toString('base64')}`;
}
