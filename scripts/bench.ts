import { runAfterBuild } from './support/runAfterBuild.js';

export function main(args: string[]): Promise<void> {
  return runAfterBuild('test/bench/main.ts', args);
}
