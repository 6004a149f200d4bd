// What is stored about a kept run, beside the run itself.
import * as z from 'zod/mini';
import type { Controls } from '../../../protocol/panel.js';
import type { Stamp } from '../sourceWatch.js';
import type { Subject } from '../subject.js';
import type { Choice } from './choice.js';
import { formatRecord, parseRecord, stampsSchema } from './record.js';

const FORMAT = { format: 'cglab-kept-run', version: 1 };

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
  isRight: boolean;
  /** The methods that were compared with it. */
  compared: string[];
  /** f, or ‖F‖ for a system. Null if it is not finite. */
  value: number | null;
  iterations: number;
  pinned: boolean;
  overlaid: boolean;
  /** The size of the runs and their sources. */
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
  choice: z.optional(
    z.object({ controls, usual: controls, tags: z.record(z.string(), z.string()) }),
  ),
  stamps: stampsSchema,
  outcome: z.string(),
  isRight: z.boolean(),
  compared: z.array(z.string()),
  value: z.nullable(z.number()),
  iterations: z.number(),
  pinned: z.boolean(),
  overlaid: z.boolean(),
  bytes: z.number(),
});

export function formatEntry(entry: Entry): string {
  return formatRecord(FORMAT, entry);
}

export function parseEntry(text: string): Entry {
  return entrySchema.parse(parseRecord(FORMAT, text)) as unknown as Entry;
}
