// The file of `cglab run --plot`.
import { InputError } from '../engine/inputError.js';
import type { TraceColumn } from '../engine/trace.js';
import { variableName } from '../protocol/outcome.js';
import type { TraceBuffer } from '../protocol/traceBuffer.js';
import { type Path, pathPlot, windowOf } from '../report/chart/pathPlot.js';
import { picturePlot } from '../report/chart/picturePlot.js';
import { figureToSvg, type PaperFigure } from '../report/export/pictureSvg.js';
import type { BestRun } from '../runner/manyStarts.js';
import type { Runner } from '../runner/runner.js';
import { pngAddress } from '../study/applications/png.js';
import { writeOutput } from './output.js';
import { svgToPng } from './svgToPng.js';

export async function writePlot(
  path: string,
  run: BestRun,
  trace: TraceBuffer,
  runner: Runner,
  signal: AbortSignal,
): Promise<void> {
  const figure = await figureOf(run, trace, runner, signal).catch((error: Error) => {
    const location = error instanceof InputError ? error.location : undefined;
    throw new InputError(`${path} was not written. ${error.message}`, location);
  });
  const svg = figureToSvg(figure, pngAddress);
  writeOutput(path, /\.svg$/i.test(path) ? svg : await svgToPng(svg));
}

async function figureOf(
  { request, setup, result }: BestRun,
  trace: TraceBuffer,
  runner: Runner,
  signal: AbortSignal,
): Promise<PaperFigure> {
  if (!setup || (trace.rowCount === 0 && (!setup.picture || result.x.length === 0)))
    throw new InputError('The run reached no point to draw.');
  const { n, fingerprint, maximize } = setup;
  if (setup.picture) {
    const at = result.x.length > 0 ? result.x : result.iterations;
    const picture = await runner.run('picture', { request, at, fingerprint }, { signal });
    return { plot: picturePlot(picture), images: picture.images };
  }
  const [height, column]: [string, TraceColumn] =
    setup.kind === 'system' ? ['‖F‖', 'gradientNorm'] : ['f', 'f'];
  const path: Path = {
    n,
    axes: [0, 1],
    names: [0, 1].map((axis) => variableName(setup, axis)),
    height,
    maximize,
    count: trace.rowCount,
    x: (row) => trace.at(row, 'pathX'),
    y: (row) => trace.at(row, n > 1 ? 'pathY' : column),
    minima: result.minima,
  };
  const window = windowOf(path);
  const surface = await runner.run(
    'surface',
    { request, through: result.x, window, fingerprint },
    { signal },
  );
  return { plot: pathPlot(path, window, surface) };
}
