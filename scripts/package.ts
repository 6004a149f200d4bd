import { join } from 'node:path';
import { build } from './build.js';
import { node, ROOT } from './support/commands.js';

export const VSIX: string = join(ROOT, 'cg-lab.vsix');

/** Packs what is in dist/. The bundles hold every dependency, and none is native. */
export async function packageExtension(vsix: string = VSIX): Promise<void> {
  await node([
    'node_modules/@vscode/vsce/vsce',
    'package',
    ...['--no-dependencies', '--allow-missing-repository', '--no-rewrite-relative-links'],
    ...['--out', vsix],
  ]);
}

export async function main(): Promise<void> {
  await build();
  await packageExtension();
  console.log('Wrote cg-lab.vsix. Install it with: code --install-extension cg-lab.vsix');
}
