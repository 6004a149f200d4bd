import type { Command } from 'commander';
import { InputError } from '../engine/inputError.js';
import type { RunRequest } from '../protocol/run.js';
import { TraceBuffer } from '../protocol/traceBuffer.js';
import { solveFromStarts } from '../runner/manyStarts.js';
import { traceToCsv } from '../runner/traceCsv.js';
import {
  addSolverOptions,
  methodReference,
  parseCount,
  type SolverFlags,
  solverSettings,
} from './options.js';
import {
  checkWritable,
  EXIT,
  formatNotice,
  print,
  printJson,
  printWarning,
  writeOutput,
} from './output.js';
import { ProgressBar } from './progressBar.js';
import { runJson, runText } from './runSummary.js';
import { addTargetOptions, loadRequest, type TargetFlags } from './target.js';
import { DIST, passOutput, withRunner } from './withRunner.js';

interface RunFlags extends TargetFlags, SolverFlags {
  method?: string;
  trace?: string;
  save?: string;
  plot?: string;
  json?: boolean;
  starts?: number;
  seed?: number;
  jobs?: number;
}

export function registerRun(program: Command): void {
  const command = addTargetOptions(program.command('run'))
    .description('minimize a function, or solve a system F(x) = 0')
    .option('--bounds <list>', 'bounds, like "k >= 0, 0 < p < 1", in place of @bounds', joinBounds)
    .option('--maximize', 'look for a maximum')
    .option('--starts <count>', 'run from this many starts, and list the minima', parseCount)
    .option('--seed <number>', 'which spread of starts (1)', parseCount)
    .option('--jobs <count>', 'the most processes for those starts (one for each core)', parseCount)
    .option(
      '--method <id|file>',
      'a built-in method, or a .mathjs file that defines one (auto; dk+ with an option of the method or its search)',
    );
  addSolverOptions(command)
    .option('--no-verdict', 'do not judge whether the final point is right')
    .option('--trace <file>', 'write the iterations to this file, as CSV')
    .option('--save <file>', 'write the whole run to a .cgrun.json file, for the panel')
    .option('--plot <file>', 'write the picture of the result as .svg or .png')
    .option('--json', 'print the result as JSON')
    .action(run);
}

async function run(file: string | undefined, flags: RunFlags): Promise<void> {
  const request: RunRequest = {
    ...loadRequest(file, flags),
    method: flags.method === undefined ? undefined : methodReference(flags.method),
    settings: { ...solverSettings(flags), ...(flags.verdict === false && { verdict: false }) },
    starts: flags.starts,
    seed: flags.seed,
  };
  if (flags.jobs === 0) throw new InputError('--jobs must be at least 1.');
  const outputs = [flags.trace, flags.save].filter((path) => path !== undefined);
  outputs.forEach(checkOutput);
  const { plot } = flags;
  if (plot !== undefined) {
    if (!/\.(svg|png)$/i.test(plot))
      throw new InputError(`--plot writes a .svg or a .png file, but ${plot} is neither.`);
    checkWritable(plot);
  }

  let trace = new TraceBuffer();
  const bar = new ProgressBar();
  const finished = await withRunner((runner, signal) =>
    solveFromStarts(runner, request, {
      pool: { dist: DIST, jobs: flags.jobs },
      onProgress: (done, total) => bar.show(done / total, `${done} of ${total} starts`),
      signal,
      trace: outputs.length > 0 || plot !== undefined,
      onEvent: (event) => (event.type === 'rows' ? trace.append(event.rows) : passOutput(event)),
    }),
  ).finally(() => bar.clear());
  if (finished.rows) trace = TraceBuffer.of(finished.rows);

  const { result } = finished;
  if (flags.json) {
    printJson(runJson(finished));
    if (result.status === 'error') process.stderr.write(`${formatNotice(result)}\n`);
  } else {
    print(runText(finished, request.settings));
    result.warnings.forEach(printWarning);
  }
  if (flags.trace !== undefined) writeOutput(flags.trace, traceToCsv(trace.rows(), finished));
  if (flags.save !== undefined) {
    const { formatSavedRun } = await import('../runner/savedRun.js');
    writeOutput(flags.save, formatSavedRun({ ...finished, rows: trace.rows() }));
  }
  if (plot !== undefined) {
    const { writePlot } = await import('./plotFile.js');
    await withRunner((runner, signal) => writePlot(plot, finished, trace, runner, signal));
  }
  const wasCutShort = result.starts && result.starts.done < result.starts.count;
  process.exitCode = result.status === 'converged' && !wasCutShort ? EXIT.done : EXIT.notConverged;
}

function joinBounds(text: string, earlier: string | undefined): string {
  return earlier === undefined ? text : `${earlier}, ${text}`;
}

/** `cglab run --trace fit.ts …` is an easy slip, and would overwrite the source. */
function checkOutput(path: string): void {
  if (/\.([cm]?[jt]sx?|mathjs|cgstudy\.json)$/i.test(path)) {
    throw new InputError(`${path} is named like a source file, so a run is not written to it.`);
  }
  checkWritable(path);
}
