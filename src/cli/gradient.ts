import type { Command } from 'commander';
import { brief } from '../engine/wording.js';
import { parseSeconds } from './options.js';
import {
  EXIT,
  formatColumns,
  formatNotice,
  formatVector,
  print,
  printJson,
  printWarning,
} from './output.js';
import { describeGradient } from './runSummary.js';
import { addTargetOptions, loadRequest, type TargetFlags } from './target.js';
import { passOutput, withRunner } from './withRunner.js';

interface GradientFlags extends TargetFlags {
  timeout?: number;
  json?: boolean;
}

export function registerGradient(program: Command): void {
  addTargetOptions(program.command('gradient'))
    .description('print f and its gradient at the start point')
    .option('--timeout <seconds>', 'the time limit', parseSeconds)
    .option('--json', 'print the result as JSON')
    .action(showGradient);
}

async function showGradient(file: string | undefined, flags: GradientFlags): Promise<void> {
  const request = { ...loadRequest(file, flags), settings: { timeout: flags.timeout } };
  const result = await withRunner((runner, signal) =>
    runner.run('gradient', request, { signal, onEvent: passOutput }),
  );
  const { f, gradient, variables, warnings } = result;
  if (flags.json) printJson({ ...result, warnings: warnings.map(formatNotice) });
  else {
    const names = variables?.map((name) => `∂f/∂${name}`);
    print(
      formatColumns([
        ['f', brief(f, 15)],
        ['gradient', formatVector(gradient, names)],
        ['source', describeGradient(result)],
      ]),
    );
    warnings.forEach(printWarning);
  }
  const isFinite = Number.isFinite(f) && gradient.every(Number.isFinite);
  process.exitCode = isFinite ? EXIT.done : EXIT.notConverged;
}
