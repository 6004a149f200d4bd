import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, node, ROOT } from './support/commands.js';
import { thirdPartyNotices } from './support/notices.js';

const DIST = join(ROOT, 'dist');

/** Writes dist/ afresh: the bundles, the library's types and the notices. */
export async function build(): Promise<void> {
  rmSync(DIST, { recursive: true, force: true });
  const [warnings] = await Promise.all([node(['esbuild.js']), writeTypes()]);
  process.stderr.write(warnings);
  const bundled = JSON.parse(readFileSync(join(CACHE, 'bundled.json'), 'utf8')) as string[];
  writeFileSync(join(DIST, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(bundled));
}

async function writeTypes(): Promise<void> {
  await node(['node_modules/typescript/bin/tsc', '-p', 'tsconfig.library.json']);
  // The same declarations, in a folder that TypeScript takes for CommonJS.
  cpSync(join(DIST, 'types'), join(DIST, 'types-cjs'), { recursive: true });
  writeFileSync(join(DIST, 'types-cjs', 'package.json'), '{ "type": "commonjs" }\n');
}

export async function main(): Promise<void> {
  await build();
  // Not on stdout, where `npm pack` prints the name of its tarball.
  console.error('Built dist/.');
}
