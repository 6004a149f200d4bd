import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { relative, resolve, sep } from 'node:path';
import { InputError } from '../../engine/inputError.js';
import { realPath } from '../../objective/realPath.js';
import type { Manifest } from '../../study/folder/manifest.js';
import { ResultsConflict } from '../../study/folder/resultsFolder.js';

const MISSING = 'missing';

interface Version {
  hash: string;
  /** Size and times. While they stay, the file is not read again. */
  stamp: string;
}

/** Holds a study to one version of each file that its problems read. */
export class DataVersions {
  /** By problem, then by real path. */
  private readonly versions: Map<string, Map<string, Version>> = new Map();

  /** Files are recorded by their way from `folder`, so that a project can move. */
  constructor(private readonly folder: string) {}

  /** For the manifest: by problem and file, a hash of the content. */
  get record(): Manifest['data'] {
    const entries = [...this.versions].map(([problem, files]) => [
      problem,
      Object.fromEntries([...files].map(([path, { hash }]) => [this.nameOf(path), hash])),
    ]);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  get paths(): string[] {
    return [...this.versions.values()].flatMap((files) => [...files.keys()]);
  }

  /** Takes note of more files of a problem. Throws if one that is known has changed. */
  async check(problem: string, paths: readonly string[] = []): Promise<void> {
    const files = this.versions.get(problem) ?? new Map<string, Version>();
    if (paths.length > 0) this.versions.set(problem, files);
    for (const path of new Set([...files.keys(), ...paths.map(realPath)])) {
      const now = await versionOf(path, files.get(path));
      if (now.hash !== (files.get(path) ?? now).hash)
        throw new InputError(
          `${this.nameOf(path)}, which ${problem} reads, was edited while the study ran. The runs so far are kept: undo the edit to resume, or start afresh.`,
        );
      files.set(path, now);
    }
  }

  /** Planning sees only what is read at the start point. Earlier runs may have read more. */
  async resume({ problems }: Manifest, recorded: Manifest['data'] = {}): Promise<void> {
    for (const [problem, files] of Object.entries(recorded)) {
      if (!Object.hasOwn(problems, problem)) continue;
      for (const [name, hash] of Object.entries(files)) {
        const path = resolve(realPath(this.folder), name);
        const now = await versionOf(path, this.versions.get(problem)?.get(path));
        if (now.hash !== hash && now.hash !== MISSING)
          throw new ResultsConflict(
            `The results so far cannot be mixed with these: ${name}, which ${problem} reads, was edited.`,
          );
      }
    }
  }

  private nameOf(path: string): string {
    return relative(realPath(this.folder), path).replaceAll(sep, '/');
  }
}

async function versionOf(path: string, known?: Version): Promise<Version> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return { hash: MISSING, stamp: '' };
  const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  return stamp === known?.stamp ? known : { stamp, hash: await hashOf(path) };
}

/** In text, the kind of line end does not count, as a checkout may change it. */
async function hashOf(path: string): Promise<string> {
  const [bytes, text] = [createHash('sha256'), createHash('sha256')];
  let [isBinary, endsInReturn] = [false, false];
  for await (const chunk of createReadStream(path, 'latin1') as AsyncIterable<string>) {
    bytes.update(chunk, 'latin1');
    isBinary ||= chunk.includes('\0');
    const rest = endsInReturn ? chunk.replace(/^\n/, '') : chunk;
    if (!isBinary) text.update(rest.replace(/\r\n?/g, '\n'), 'latin1');
    endsInReturn = chunk.endsWith('\r');
  }
  return (isBinary ? bytes : text).digest('hex').slice(0, 16);
}
