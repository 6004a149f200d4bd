import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { CACHE } from './support/commands.js';
import { runAfterBuild } from './support/runAfterBuild.js';

/** Files find their neighbours by their own address, which a bundle would replace with its own. */
const OWN_ADDRESSES: Plugin = {
  name: 'own addresses',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll(
        'import.meta.url',
        JSON.stringify(pathToFileURL(path)),
      ),
      loader: 'ts',
    })),
};

/** The benchmark is bundled as the product is. Under tsx, which names each class at run time, the tape is twice as slow. */
export async function main(args: string[]): Promise<void> {
  const outfile = join(CACHE, 'bench.mjs');
  await build({
    entryPoints: ['test/bench/main.ts'],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    plugins: [OWN_ADDRESSES],
  });
  await runAfterBuild(outfile, args);
}
