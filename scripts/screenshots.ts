import { runAfterBuild } from './support/runAfterBuild.js';

export function main(themes: string[]): Promise<void> {
  return runAfterBuild('test/e2e/screenshots.ts', themes);
}
