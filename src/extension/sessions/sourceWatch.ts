import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { fingerprintOf } from '../../objective/fingerprint.js';
import { decodeText } from '../../objective/readText.js';

/** The user's files, as the editor holds them. */
export interface Sources {
  /** The text of each document that differs from its file, by path. */
  unsaved(): Record<string, string>;
  /** The same spelling of a path as `unsaved` uses. */
  canonical(path: string): string;
  /** The listener is called whenever the file may have changed, in the editor or on disk. */
  watch(path: string, listener: () => void): { dispose(): void };
}

/** Larger files are compared by size and time, and not read. */
const MAX_HASHED_BYTES = 4 * 2 ** 20;
const MISSING = 'missing';

/** What a file said when a run read it. */
export interface Stamp {
  path: string;
  isData: boolean;
  stamp?: string;
}

interface Watched {
  /** Undefined if the file was written while the run was loading it. */
  original: Promise<string | undefined>;
  /** The function reads it from disk, so the editor's text does not count until it is saved. */
  isData: boolean;
  change?: string;
  checks: number;
  subscription: { dispose(): void };
}

/**
 * Tells whether the files behind a run still say what they said when it was asked for. It compares
 * contents, so saving changes nothing, and undoing an edit makes the run current again.
 */
export class SourceWatch {
  readonly unsaved: Record<string, string>;
  private readonly askedAt = Date.now();
  private readonly files = new Map<string, Watched>();

  constructor(
    private readonly sources: Sources,
    private readonly onChange: () => void,
  ) {
    this.unsaved = sources.unsaved();
  }

  /** What has changed, in words, if anything has. */
  get change(): string | undefined {
    return [...this.files.values()].find((file) => file.change)?.change;
  }

  covers(path: string): boolean {
    return this.files.has(path);
  }

  add(paths: readonly string[]): void {
    this.watch(paths, false);
  }

  addData(paths: readonly string[]): void {
    this.watch(paths, true);
  }

  /** Watches the files of an earlier run. It ends once it is known whether they have changed. */
  async resume(stamps: readonly Stamp[]): Promise<void> {
    for (const { path, isData, stamp } of stamps)
      this.watch([path], isData, Promise.resolve(stamp));
    await this.verify();
  }

  stamps(): Promise<Stamp[]> {
    return Promise.all(
      [...this.files].map(async ([path, { isData, original }]) => ({
        path,
        isData,
        stamp: await original,
      })),
    );
  }

  /** The text of each source file that is still to be had as the run read it. */
  async texts(stamps: readonly Stamp[]): Promise<Record<string, string>> {
    const texts: Record<string, string> = {};
    for (const { path, isData, stamp } of stamps) {
      if (isData) continue;
      const text =
        this.unsaved[path] ??
        (await readFile(path)
          .then((bytes) => decodeText(bytes, path))
          .catch(() => undefined));
      if (text !== undefined && fingerprintOf(text) === stamp) texts[path] = text;
    }
    return texts;
  }

  private watch(paths: readonly string[], isData: boolean, known?: Watched['original']): void {
    for (const path of paths.map((path) => this.sources.canonical(path))) {
      if (this.files.has(path)) continue;
      const file: Watched = {
        original: known ?? this.original(path, isData),
        isData,
        checks: 0,
        subscription: this.sources.watch(path, () => void this.check(path, file)),
      };
      this.files.set(path, file);
      void this.check(path, file);
    }
  }

  /** Looks at every file now, since file watchers can be late or miss a change. */
  async verify(): Promise<string | undefined> {
    const changes = [...this.files].map(([path, file]) => this.check(path, file));
    return (await Promise.all(changes)).find(Boolean);
  }

  dispose(): void {
    for (const file of this.files.values()) file.subscription.dispose();
    this.files.clear();
  }

  private async original(path: string, isData: boolean): Promise<string | undefined> {
    if (!isData && path in this.unsaved) return fingerprintOf(this.unsaved[path]);
    const { stamp, writtenAt } = await onDisk(path);
    return writtenAt > this.askedAt && writtenAt <= Date.now() ? undefined : stamp;
  }

  private async check(path: string, file: Watched): Promise<string | undefined> {
    const turn = ++file.checks;
    const original = await file.original;
    const text = file.isData ? undefined : this.sources.unsaved()[path];
    const now = text === undefined ? (await onDisk(path)).stamp : fingerprintOf(text);
    const what = now === MISSING ? 'was moved, closed or deleted' : 'has changed';
    const change = now === original ? undefined : `${basename(path)} ${what}.`;
    if (turn === file.checks && change !== file.change && this.files.has(path)) {
      file.change = change;
      this.onChange();
    }
    return change;
  }
}

async function onDisk(path: string): Promise<{ stamp: string; writtenAt: number }> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return { stamp: MISSING, writtenAt: 0 };
  const outline = `${stats.size} ${stats.mtimeMs}`;
  const stamp =
    stats.size > MAX_HASHED_BYTES || !stats.isFile()
      ? outline
      : await readFile(path)
          .then((bytes) => contentStamp(bytes, path))
          .catch(() => outline);
  return { stamp, writtenAt: Math.floor(stats.mtimeMs) };
}

function contentStamp(bytes: Buffer, path: string): string {
  try {
    return fingerprintOf(decodeText(bytes, path));
  } catch {
    return fingerprintOf(bytes.toString('base64'));
  }
}
