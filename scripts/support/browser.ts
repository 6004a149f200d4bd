import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { execute, findOnPath, ScriptError } from './commands.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

function findBrowser(): string | undefined {
  const candidates = [...NAMES.map(findOnPath), ...USUAL_PLACES, chromium.executablePath()];
  return process.env.CGLAB_BROWSER ?? candidates.find((path) => path && existsSync(path));
}

/** The path of a Chromium, which is installed if there is none. */
export async function ensureBrowser(): Promise<string> {
  let log = '';
  for (const install of [installWithApt, installWithPlaywright]) {
    if (findBrowser()) break;
    log += await install();
  }
  const path = findBrowser();
  if (path) return path;
  throw new ScriptError(
    `${log}\nThe end-to-end tests need Chromium, Chrome or Edge, and none could be installed. Install one (on Debian: sudo apt-get install chromium), or give its path in CGLAB_BROWSER.`,
  );
}

async function installWithApt(): Promise<string> {
  if (process.getuid?.() !== 0 || !findOnPath('apt-get')) return '';
  console.error('Installing Chromium with apt-get…');
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  await execute('apt-get', ['update', '-qq'], { env });
  const packages = ['--no-install-recommends', 'chromium', 'fonts-dejavu-core'];
  // A new machine is often still installing its updates.
  const patience = ['-o', 'DPkg::Lock::Timeout=120'];
  return (await execute('apt-get', ['install', '-y', '-qq', ...patience, ...packages], { env }))
    .output;
}

async function installWithPlaywright(): Promise<string> {
  console.error('Downloading Chromium with Playwright…');
  const args = ['node_modules/playwright-core/cli.js', 'install', '--no-shell', 'chromium'];
  return (await execute(process.execPath, args)).output;
}
