// The small files in the workspace's storage: JSON that names its format and version.
import * as z from 'zod/mini';
import { fromWire, toWire } from '../../../protocol/wire.js';
import type { Stamp } from '../sourceWatch.js';

interface Format {
  format: string;
  version: number;
}

export const stampsSchema: z.ZodMiniType<Stamp[]> = z.array(
  z.object({ path: z.string(), isData: z.boolean(), stamp: z.optional(z.string()) }),
);

export function formatRecord(format: Format, content: object): string {
  return `${JSON.stringify(toWire({ ...format, ...content }))}\n`;
}

export function parseRecord({ format, version }: Format, text: string): unknown {
  const file = fromWire<Partial<Format> | null>(JSON.parse(text));
  if (file?.format !== format || file.version !== version)
    throw new Error(`It is not version ${version} of the format "${format}".`);
  return file;
}
