// Installs the dependencies if they are missing, then runs the named script of this folder.
// It is JavaScript because it has to run before there is anything to compile TypeScript with.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** @param {string} path */
function readJson(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

function isInstalled() {
  const locked = readJson('package-lock.json')?.packages;
  return Object.keys(readJson('package.json').devDependencies).every((name) => {
    const folder = `node_modules/${name}`;
    const version = readJson(`${folder}/package.json`)?.version;
    return version !== undefined && version === (locked?.[folder]?.version ?? version);
  });
}

if (!isInstalled()) {
  console.error('Installing the dependencies…');
  // The last three undo what an outer `npm install -g` or `npm pack --dry-run` hands down.
  const command =
    'npm ci --include=dev --ignore-scripts --loglevel=error --global=false --prefix=. --dry-run=false';
  if (spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] }).status !== 0) {
    console.error('The dependencies could not be installed. See the messages of npm above.');
    process.exit(1);
  }
}

const [name, ...args] = process.argv.slice(2);
(await import('tsx/esm/api')).register();
try {
  await (await import(`./${name}.ts`)).main(args);
} catch (error) {
  console.error(error.name === 'ScriptError' ? error.message : error);
  process.exitCode = 1;
}
