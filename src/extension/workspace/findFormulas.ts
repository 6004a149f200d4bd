import { readdir } from 'node:fs/promises';
import { join } from 'node:path';

const MAX_FOLDERS = 1000;
const MAX_FILES = 500;

/** The .mathjs files under some folders, nearest first. The editor's own search needs a program that not every host has. */
export async function findFormulas(roots: readonly string[]): Promise<string[]> {
  const [folders, files] = [[...roots], [] as string[]];
  for (let i = 0; i < Math.min(folders.length, MAX_FOLDERS) && files.length < MAX_FILES; i++) {
    for (const entry of await readdir(folders[i], { withFileTypes: true }).catch(() => [])) {
      if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
        folders.push(join(folders[i], entry.name));
      else if (/\.mathjs$/i.test(entry.name)) files.push(join(folders[i], entry.name));
    }
  }
  return files;
}
