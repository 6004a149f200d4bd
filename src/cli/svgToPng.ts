import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { PNG_SHARPNESS } from '../report/export/pictureSvg.js';
import { DIST } from './withRunner.js';

/** The font comes with us, so the PNG is the same on every machine, also on one that has none. */
export async function svgToPng(svg: string): Promise<Uint8Array> {
  await initWasm(readFileSync(join(DIST, 'resvg.wasm')));
  const font = readFileSync(join(DIST, 'figures.ttf'));
  return new Resvg(svg, {
    fitTo: { mode: 'zoom', value: PNG_SHARPNESS },
    font: { fontBuffers: [font] },
  })
    .render()
    .asPng();
}
