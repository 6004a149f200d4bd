import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../engine/inputError.js';
import { keyOf } from '../../../objective/targets.js';
import type { Target } from '../../../objective/types.js';
import { outcomeWord } from '../../../protocol/outcome.js';
import { HISTORY_LIMITS, type KeptRunView } from '../../../protocol/panel.js';
import { log } from '../../../runner/log.js';
import { formatSavedRun, parseSavedRun } from '../../../runner/savedRun.js';
import { Run } from '../run.js';
import { changedFiles, differences } from './differences.js';
import { type Entry, formatEntry, parseEntry } from './entry.js';

const ENDINGS = { entry: '.entry.json', run: '.cgrun.json', sources: '.sources.json' };
/** By then the panel has drawn the run. */
const WRITE_DELAY_MS = 500;

export interface Kept {
  id: string;
  entry: Entry;
  /** In memory until it is written, and while it is overlaid. */
  run?: Run;
  /** The text of each source file, until it is written. */
  unwritten?: Record<string, string>;
  /** Why it could not be written or read. */
  trouble?: string;
}

/** The earlier runs of every function. Each is three files: an entry, a saved run and its sources. */
export class History {
  /** Oldest first. */
  private all: Kept[];
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly folder: string,
    private readonly changed: () => void,
    private readonly limits: typeof HISTORY_LIMITS = HISTORY_LIMITS,
  ) {
    this.all = this.readEntries().sort(
      (a, b) => a.entry.time - b.entry.time || a.entry.number - b.entry.number,
    );
  }

  get newest(): Kept | undefined {
    return this.all.at(-1);
  }

  of(target: Target): Kept[] {
    const key = keyOf(target);
    return this.all.filter(({ entry }) => keyOf(entry.subject.target) === key);
  }

  find(id: string): Kept {
    const kept = this.all.find((other) => other.id === id);
    if (!kept) throw new InputError('That run is no longer kept.');
    return kept;
  }

  before(kept: Kept): Kept | undefined {
    const runs = this.of(kept.entry.subject.target);
    return runs[runs.indexOf(kept) - 1];
  }

  /** Lists it at once, and writes it a moment later. */
  add(
    run: Run,
    about: Pick<Entry, 'subject' | 'controls' | 'choice' | 'stamps'>,
    sources: Record<string, string>,
  ): Kept | undefined {
    const { setup, result } = run;
    if (!setup || !result) return undefined;
    const value = setup.kind === 'system' ? result.gradientNorm : result.f;
    const entry: Entry = {
      ...about,
      number: (this.of(about.subject.target).at(-1)?.entry.number ?? 0) + 1,
      time: Date.now(),
      outcome: outcomeWord(result, setup.maximize),
      value: Number.isFinite(value) ? value : null,
      iterations: result.iterations,
      pinned: false,
      overlaid: false,
      bytes: 0,
    };
    const kept = { id: randomUUID(), entry, run, unwritten: sources };
    this.all.push(kept);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.flush();
      this.changed();
    }, WRITE_DELAY_MS);
    return kept;
  }

  runOf(kept: Kept): Run {
    if (kept.run) return kept.run;
    const path = this.pathOf(kept, 'run');
    const { request, setup, result, rows } = parseSavedRun(fs.readFileSync(path, 'utf8'), path);
    const label = kept.entry.controls.method ?? result.method;
    const run = Object.assign(new Run(label), { request, setup, result });
    run.trace.append(rows);
    return run;
  }

  sourcesOf(kept: Kept): Record<string, string | undefined> {
    return kept.unwritten ?? JSON.parse(fs.readFileSync(this.pathOf(kept, 'sources'), 'utf8'));
  }

  overlay(kept: Kept, on: boolean): void {
    if (on) kept.run = this.runOf(kept);
    else if (!kept.unwritten) kept.run = undefined;
    kept.entry.overlaid = on;
    this.rewrite(kept);
  }

  /** Pinned runs may fill half of the room, so that new ones always fit. */
  pin(kept: Kept, on: boolean): void {
    this.flush();
    const pinned = this.all.filter((other) => other.entry.pinned || other === kept);
    if (on && bytesOf(pinned) > this.limits.bytes / 2)
      throw new InputError('There is no room for more pinned runs. Unpin one, or save this run.');
    kept.entry.pinned = on;
    this.rewrite(kept);
  }

  /** Newest first. */
  view(target: Target, shown: string | undefined): KeptRunView[] {
    const views = this.of(target).map((kept, index, runs): KeptRunView => {
      const { id, entry } = kept;
      const { number, time, outcome, value, iterations, pinned } = entry;
      const before: Entry | undefined = runs[index - 1]?.entry;
      if (entry.overlaid && !kept.trouble) this.attempt(kept, () => (kept.run = this.runOf(kept)));
      const run = entry.overlaid ? kept.run : undefined;
      return {
        ...{ id, number, time, outcome, value, iterations, pinned },
        method: entry.controls.method ?? '',
        differences: before && differences(before, entry),
        hasDiff: before !== undefined && changedFiles(before, entry).some(({ isData }) => !isData),
        isShown: id === shown,
        trouble: kept.trouble,
        overlay: run && { id: run.id, label: run.label, rowCount: run.trace.rowCount },
      };
    });
    return views.reverse();
  }

  /** Writes what is waiting, and drops the oldest runs that are over a limit. */
  flush(): void {
    clearTimeout(this.timer);
    for (const kept of this.all)
      if (kept.unwritten && !kept.trouble) this.attempt(kept, () => this.write(kept));
    const loose = (runs: Kept[]): Kept[] => runs.filter(({ entry }) => !entry.pinned);
    const counts = new Map<string, number>();
    for (const kept of loose(this.all).reverse()) {
      const key = keyOf(kept.entry.subject.target);
      const count = (counts.get(key) ?? 0) + 1;
      counts.set(key, count);
      // A run that could not be written is held in memory only until the next.
      if (count > this.limits.runs || (kept.unwritten && count > 1)) this.remove(kept);
    }
    for (const kept of loose(this.all))
      if (bytesOf(this.all) > this.limits.bytes) this.remove(kept);
  }

  private write(kept: Kept): void {
    const { request, setup, result, trace } = this.runOf(kept);
    if (!request || !result) return;
    const run = formatSavedRun({ request, setup, result, rows: trace.rows() });
    const sources = JSON.stringify(kept.unwritten);
    const bytes = Buffer.byteLength(run + sources + formatEntry(kept.entry));
    if (bytes > this.limits.bytes / 2) throw new Error('It is too large.');
    fs.mkdirSync(this.folder, { recursive: true });
    fs.writeFileSync(this.pathOf(kept, 'run'), run);
    fs.writeFileSync(this.pathOf(kept, 'sources'), sources);
    kept.entry.bytes = bytes;
    // Last, so that a run that was cut short is never listed.
    fs.writeFileSync(this.pathOf(kept, 'entry'), formatEntry(kept.entry));
    kept.unwritten = undefined;
    if (!kept.entry.overlaid) kept.run = undefined;
  }

  private rewrite(kept: Kept): void {
    if (!kept.unwritten) fs.writeFileSync(this.pathOf(kept, 'entry'), formatEntry(kept.entry));
    this.changed();
  }

  private remove(kept: Kept): void {
    this.all = this.all.filter((other) => other !== kept);
    this.attempt(kept, () => {
      for (const ending of Object.values(ENDINGS))
        fs.rmSync(join(this.folder, kept.id + ending), { force: true });
    });
  }

  private attempt(kept: Kept, work: () => unknown): void {
    try {
      work();
    } catch (error) {
      kept.trouble = `This run is not kept. ${(error as Error).message}`;
      log.error(kept.trouble);
    }
  }

  /** An entry that is damaged, or of a later version, is left as it is. */
  private readEntries(): Kept[] {
    const names = fs.existsSync(this.folder) ? fs.readdirSync(this.folder) : [];
    return names
      .filter((name) => name.endsWith(ENDINGS.entry))
      .flatMap((name) => {
        try {
          const entry = parseEntry(fs.readFileSync(join(this.folder, name), 'utf8'));
          return { id: name.slice(0, -ENDINGS.entry.length), entry };
        } catch (error) {
          log.error(`The kept run ${name} cannot be read. ${(error as Error).message}`);
          return [];
        }
      });
  }

  private pathOf({ id }: Kept, part: keyof typeof ENDINGS): string {
    return join(this.folder, id + ENDINGS[part]);
  }
}

function bytesOf(runs: readonly Kept[]): number {
  return runs.reduce((sum, { entry }) => sum + entry.bytes, 0);
}
