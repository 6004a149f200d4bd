import * as fs from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod/mini';
import type { AuditRequest, AuditResult } from '../../../audit/types.js';
import { log } from '../../../runner/log.js';
import type { Stamp } from '../sourceWatch.js';
import { formatRecord, parseRecord, stampsSchema } from './record.js';

const FORMAT = { format: 'cglab-desk', version: 1 };
const FILE = 'desk.json';
const MOST_AUDITS = 20;

/** What a study is made from, each time that it runs. */
export type StudyOrigin =
  | { kind: 'file' | 'benchmark' | 'cutestBenchmark' | 'application'; path: string }
  | { kind: 'paper'; id: string };

export interface StudyBookmark {
  kind: 'study';
  /** Missing if it only shows tables. */
  own?: { origin: StudyOrigin; folder: string; isUnfinished: boolean };
  /** The files of results that the user chose, a list for each choice. */
  tables: string[][];
  stamps: Stamp[];
}

/** What the panel shows. An audit goes by its method's path or id. */
export type Bookmark =
  | { kind: 'run'; id: string }
  | { kind: 'savedRun'; path: string }
  | { kind: 'audit'; method: string }
  | StudyBookmark;

export interface KeptAudit {
  method: string;
  request: AuditRequest;
  result: AuditResult;
  stamps: Stamp[];
}

interface Content {
  front?: Bookmark;
  audits: KeptAudit[];
}

const origin = z.union([
  z.object({
    kind: z.enum(['file', 'benchmark', 'cutestBenchmark', 'application']),
    path: z.string(),
  }),
  z.object({ kind: z.literal('paper'), id: z.string() }),
]);
const bookmark = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('run'), id: z.string() }),
  z.object({ kind: z.literal('savedRun'), path: z.string() }),
  z.object({ kind: z.literal('audit'), method: z.string() }),
  z.object({
    kind: z.literal('study'),
    own: z.optional(z.object({ origin, folder: z.string(), isUnfinished: z.boolean() })),
    tables: z.array(z.array(z.string())),
    stamps: stampsSchema,
  }),
]);
const contentSchema = z.object({
  front: z.optional(bookmark),
  audits: z.array(
    z.object({
      method: z.string(),
      request: z.looseObject({}),
      result: z.looseObject({ answer: z.string(), curve: z.array(z.unknown()) }),
      stamps: stampsSchema,
    }),
  ),
});

/** What a reload must not lose, beside the runs: the page on show, and each method's last audit. */
export class Desk {
  private readonly content: Content;
  private written: string;

  constructor(private readonly folder: string) {
    this.content = this.read();
    this.written = formatRecord(FORMAT, this.content);
  }

  get front(): Bookmark | undefined {
    return this.content.front;
  }

  set front(bookmark: Bookmark | undefined) {
    this.content.front = bookmark;
    this.write();
  }

  auditOf(method: string): KeptAudit | undefined {
    return this.content.audits.find((kept) => kept.method === method);
  }

  keepAudit(audit: KeptAudit): void {
    const others = this.content.audits.filter(({ method }) => method !== audit.method);
    this.content.audits = [...others, audit].slice(-MOST_AUDITS);
    this.write();
  }

  private read(): Content {
    const path = join(this.folder, FILE);
    try {
      if (fs.existsSync(path))
        return contentSchema.parse(
          parseRecord(FORMAT, fs.readFileSync(path, 'utf8')),
        ) as unknown as Content;
    } catch (error) {
      log.error(`${path} cannot be read. ${(error as Error).message}`);
    }
    return { audits: [] };
  }

  private write(): void {
    const text = formatRecord(FORMAT, this.content);
    if (text === this.written) return;
    this.written = text;
    try {
      fs.mkdirSync(this.folder, { recursive: true });
      fs.writeFileSync(join(this.folder, FILE), text);
    } catch (error) {
      log.error(`The panel's page cannot be kept. ${(error as Error).message}`);
    }
  }
}
