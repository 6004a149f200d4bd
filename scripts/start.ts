import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from './build.js';
import { packageExtension, VSIX } from './package.js';
import { CACHE, findOnPath, node, ROOT, run } from './support/commands.js';
import {
  editorAddress,
  installEmbeddedEditor,
  installExtension,
  serveEditor,
} from './support/embeddedEditor.js';

const EXAMPLE = 'examples/rosenbrock.ts#rosenbrock';
const EXAMPLES = join(ROOT, 'examples');
const FIRST_FILE = join(EXAMPLES, 'cooling.ts');

export async function main(): Promise<void> {
  await build();
  console.log(`$ node dist/cli.js run ${EXAMPLE}\n`);
  await node(['dist/cli.js', 'run', EXAMPLE], { stdio: 'inherit' });

  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    return console.log('\nIn a terminal, `npm start` goes on to open the examples in VS Code.');
  }
  const code = findOnPath('code');
  if (!code) return serveExamples();
  await run(code, ['--new-window', `--extensionDevelopmentPath=${ROOT}`, EXAMPLES, FIRST_FILE]);
  console.log('\nThe examples are opening in VS Code. Click "Optimize" above a function.');
}

async function serveExamples(): Promise<void> {
  console.log('\nThere is no `code` on the PATH, so VS Code is served to your browser.');
  await Promise.all([installEmbeddedEditor(), packageExtension()]);
  const home = join(CACHE, 'profile');
  const profile = { data: join(home, 'data'), extensions: join(home, 'extensions') };
  await installExtension(VSIX, profile);

  // In a file, since other users of the machine can read a command line.
  const token = randomBytes(24).toString('hex');
  const tokenFile = join(home, 'token');

  writeFileSync(tokenFile, token, { mode: 0o600 });
  const server = await serveEditor(profile, ['--connection-token-file', tokenFile]);
  // If the address named a file, a reload would close the other editors, and the panel.
  const address = editorAddress(server.port, { folder: EXAMPLES, token });
  console.log(`\nOpen this address, trust the folder, open cooling.ts and click "Optimize":`);
  console.log(`\n  ${address}\n\nCtrl+C stops the editor.`);
  await new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, resolve);
  });
  await server.stop();
}
