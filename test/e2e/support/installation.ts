import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageExtension } from '../../../scripts/package.js';
import { ensureBrowser } from '../../../scripts/support/browser.js';
import {
  installEmbeddedEditor,
  installExtension,
} from '../../../scripts/support/embeddedEditor.js';

export interface Installation {
  browser: string;
  extensions: string;
}

/** Packs dist/ and installs the VSIX far from any node_modules. `launchEditor` finds it from then on. */
export async function installPackagedExtension(): Promise<() => void> {
  const home = mkdtempSync(join(tmpdir(), 'cglab-profile-'));
  const vsix = join(home, 'cg-lab.vsix');
  const extensions = join(home, 'extensions');
  const [browser] = await Promise.all([
    ensureBrowser(),
    installEmbeddedEditor(),
    packageExtension(vsix),
  ]);
  await installExtension(vsix, { data: join(home, 'data'), extensions });
  process.env.CGLAB_INSTALLATION = JSON.stringify({ browser, extensions } satisfies Installation);
  return () => rmSync(home, { recursive: true, force: true });
}

export function installation(): Installation {
  if (!process.env.CGLAB_INSTALLATION) throw new Error('Call installPackagedExtension first.');
  return JSON.parse(process.env.CGLAB_INSTALLATION);
}
