import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../engine/inputError.js';
import { keyOf } from '../../../objective/targets.js';
import type { Target } from '../../../objective/types.js';
import { isRight, outcomeWord } from '../../../protocol/outcome.js';
import { HISTORY_LIMITS } from '../../../protocol/panel.js';
import { log } from '../../../runner/log.js';
import { Run } from '../run.js';
import { type Entry, formatEntry, parseEntry } from './entry.js';

const ENDINGS = { entry: '.entry.json', runs: '.runs.jsonl', sources: '.sources.json' };
/** By then the panel has drawn the run. */
const WRITE_DELAY_MS = 500;

export interface KeptRuns {
  run: Run;
  /** The methods that were compared. It may hold `run` itself. */
  comparison: Run[];
}

export interface Kept {
  id: string;
  entry: Entry;
  /** In memory until they are written, and while the run is overlaid. */
  runs?: KeptRuns;
  /** The text of each source file, until it is written. */
  unwritten?: Record<string, string | undefined>;
  /** Why it could not be written or read. */
  trouble?: string;
}

/** The earlier runs of every function. Each is three files: an entry, the runs and their sources. */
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

  of(target: Target): Kept[] {
    const key = keyOf(target);
    return this.all.filter(({ entry }) => keyOf(entry.subject.target) === key);
  }

  find(id: string): Kept | undefined {
    return this.all.find((other) => other.id === id);
  }

  get(id: string): Kept {
    const kept = this.find(id);
    if (!kept) throw new InputError('That run is no longer kept.');
    return kept;
  }

  before(kept: Kept): Kept | undefined {
    const runs = this.of(kept.entry.subject.target);
    return runs[runs.indexOf(kept) - 1];
  }

  /** Lists it at once, and writes it a moment later. */
  add(
    runs: KeptRuns,
    about: Pick<Entry, 'subject' | 'controls' | 'choice' | 'stamps'>,
    sources: Record<string, string>,
  ): Kept | undefined {
    const { setup, result } = runs.run;
    if (!setup || !result) return undefined;
    const value = setup.kind === 'system' ? result.gradientNorm : result.f;
    const entry: Entry = {
      ...about,
      number: (this.of(about.subject.target).at(-1)?.entry.number ?? 0) + 1,
      time: Date.now(),
      outcome: outcomeWord(result, setup.maximize),
      isRight: isRight(result),
      compared: runs.comparison.map(({ label }) => label),
      value: Number.isFinite(value) ? value : null,
      iterations: result.iterations,
      pinned: false,
      overlaid: false,
      bytes: 0,
    };
    const kept = { id: randomUUID(), entry, runs, unwritten: sources };
    this.all.push(kept);
    this.writeSoon();
    return kept;
  }

  /** Writes its runs again, since they now hold more. */
  amend(kept: Kept, runs: KeptRuns): void {
    this.attempt(kept, () => {
      kept.unwritten = this.sourcesOf(kept);
      kept.runs = runs;
      this.writeSoon();
    });
  }

  /** The file has a saved run on each line: the main one, and then its rivals. */
  runsOf(kept: Kept): KeptRuns {
    if (kept.runs) return kept.runs;
    const { controls, compared } = kept.entry;
    const path = this.pathOf(kept, 'runs');
    const [first, ...rest] = fs.readFileSync(path, 'utf8').trimEnd().split('\n');
    const run = Run.parse(first, path, controls.method);
    const comparison = compared.map((label) =>
      label === run.label ? run : Run.parse(rest.shift() ?? '', path, label),
    );
    return { run, comparison };
  }

  /** Undefined unless it is ticked, and can be read. */
  overlaidRun(kept: Kept): Run | undefined {
    if (!kept.entry.overlaid) return undefined;
    if (!kept.trouble) this.attempt(kept, () => (kept.runs = this.runsOf(kept)));
    return kept.runs?.run;
  }

  sourcesOf(kept: Kept): Record<string, string | undefined> {
    return kept.unwritten ?? JSON.parse(fs.readFileSync(this.pathOf(kept, 'sources'), 'utf8'));
  }

  overlay(kept: Kept, on: boolean): void {
    if (on) kept.runs = this.runsOf(kept);
    else if (!kept.unwritten) kept.runs = undefined;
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

  forget(kept: Kept): void {
    this.remove(kept);
    this.changed();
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

  private writeSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.flush();
      this.changed();
    }, WRITE_DELAY_MS);
  }

  private write(kept: Kept): void {
    const { run, comparison } = this.runsOf(kept);
    const runs = [...new Set([run, ...comparison])].map((one) => one.format()).join('');
    const sources = JSON.stringify(kept.unwritten);
    const bytes = Buffer.byteLength(runs + sources + formatEntry(kept.entry));
    if (bytes > this.limits.bytes / 2) throw new Error('It is too large.');
    fs.mkdirSync(this.folder, { recursive: true });
    fs.writeFileSync(this.pathOf(kept, 'runs'), runs);
    fs.writeFileSync(this.pathOf(kept, 'sources'), sources);
    kept.entry.bytes = bytes;
    // Last, so that a run that was cut short is never listed.
    fs.writeFileSync(this.pathOf(kept, 'entry'), formatEntry(kept.entry));
    kept.unwritten = undefined;
    if (!kept.entry.overlaid) kept.runs = undefined;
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
