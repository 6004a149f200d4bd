// What is stored about a kept run, beside the saved run itself.
import * as z from 'zod/mini';
import type { Controls } from '../../../protocol/panel.js';
import type { Stamp } from '../sourceWatch.js';
import type { Subject } from '../subject.js';
import type { Choice } from './choice.js';

const FORMAT = 'cglab-kept-run';
const FORMAT_VERSION = 1;

export interface Entry {
  /** Counts the runs of one function. */
  number: number;
  time: number;
  subject: Subject;
  controls: Controls;
  /** Missing if the settings were not the user's, as in a run of a study. */
  choice?: Choice;
  stamps: Stamp[];
  outcome: string;
  /** f, or ‖F‖ for a system. Null if it is not finite. */
  value: number | null;
  iterations: number;
  pinned: boolean;
  overlaid: boolean;
  /** The size of the saved run and its sources. */
  bytes: number;
}

const controls = z.looseObject({ settings: z.looseObject({}) });
const entrySchema = z.object({
  number: z.number(),
  time: z.number(),
  subject: z.looseObject({
    target: z.looseObject({ kind: z.enum(['file', 'expression', 'problem']) }),
    kind: z.enum(['objective', 'system']),
    title: z.string(),
  }),
  controls,
  choice: z.optional(z.object({ controls, usual: controls, tags: z.string() })),
  stamps: z.array(
    z.object({ path: z.string(), isData: z.boolean(), stamp: z.optional(z.string()) }),
  ),
  outcome: z.string(),
  value: z.nullable(z.number()),
  iterations: z.number(),
  pinned: z.boolean(),
  overlaid: z.boolean(),
  bytes: z.number(),
});

export function formatEntry(entry: Entry): string {
  return `${JSON.stringify({ format: FORMAT, version: FORMAT_VERSION, ...entry })}\n`;
}

export function parseEntry(text: string): Entry {
  const file = JSON.parse(text);
  if (file?.format !== FORMAT || file.version !== FORMAT_VERSION)
    throw new Error(`It is not version ${FORMAT_VERSION} of the format "${FORMAT}".`);
  return entrySchema.parse(file) as unknown as Entry;
}
