import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../engine/inputError.js';

const LOCK_FILE = '.lock';

/** Keeps two studies from writing one folder. A lock whose process has died is taken over. */
export function lock(folder: string): () => void {
  const path = join(folder, LOCK_FILE);
  const own = `${process.pid} ${hostname()}`;
  try {
    writeFileSync(path, own, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    const [pid, host] = readFileSync(path, 'utf8').split(' ');
    // A process on another machine cannot be asked, and a requeued job must be able to resume.
    if (host === hostname() && isAlive(Number(pid))) {
      throw new InputError(
        `Another study (process ${pid}) is writing to ${folder}. Wait for it, or if it has ended, delete ${path}.`,
      );
    }
    writeFileSync(path, own);
  }
  return () => rmSync(path, { force: true });
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  try {
    // On Linux, a killed process answers until its parent has collected it.
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return true;
  }
}
