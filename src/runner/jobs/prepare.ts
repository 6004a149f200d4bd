import { InputError } from '../../engine/inputError.js';
import { AUTO, describeMethod, methodToRun } from '../../engine/methods/index.js';
import { resolveSettings } from '../../engine/resolveSettings.js';
import type { EquationsResult, MinimizeResult, SolveOptions } from '../../engine/types.js';
import { KINDS } from '../../objective/kinds.js';
import { pictureSourceOf } from '../../objective/pictureAt.js';
import { solveLoaded } from '../../objective/solve.js';
import { startPattern } from '../../objective/start.js';
import { checkStarts, DEFAULT_SEED, spreadPoint } from '../../objective/starts/spread.js';
import type { LoadedTarget } from '../../objective/types.js';
import { variableName } from '../../protocol/outcome.js';
import type { RunRequest, RunSetup } from '../../protocol/run.js';
import { loadMethod, loadTarget } from '../../sources/load.js';

export interface PreparedRun {
  loaded: LoadedTarget;
  setup: RunSetup;
  execute(hooks: SolveOptions): MinimizeResult | EquationsResult;
}

/** Loads a request's target and method, and checks that they and its settings fit together. */
export async function prepare(request: RunRequest): Promise<PreparedRun> {
  // The method first: a misspelt id should not wait for the target to compile.
  const chosen = request.method === undefined ? undefined : await loadMethod(request.method);
  const loaded = await loadTarget(request.target, request);
  loaded.warnings.push(...(chosen?.warnings ?? []));
  const method = methodToRun(chosen?.method, KINDS[loaded.kind].methods, request.settings);
  const starts = startsOf(loaded, request);
  if (starts) {
    const spread = { start: loaded.start, bounds: loaded.bounds, ...starts };
    loaded.start = spreadPoint(spread, request.startIndex ?? 0);
  }

  const { kind, name, start, variables, location, mathematics, fingerprint, files } = loaded;
  const setup: RunSetup = {
    kind,
    name,
    n: start.length,
    start: startPattern(start),
    variables,
    shape: loaded.shape,
    maximize: loaded.kind === 'objective' ? loaded.maximize : undefined,
    starts,
    location,
    method: describeMethod(method),
    settings: resolveSettings(method, request.settings),
    stopsOnVerdict:
      method === AUTO && (request.settings.tolerance ?? request.settings.fTolerance) === undefined,
    picture: pictureSourceOf(loaded),
    mathematics,
    fingerprint,
    compilation: loaded.compilation,
    files,
    dataFiles: loaded.dataFiles?.(),
    ...gradientOrigin(loaded),
    knownMinimum: loaded.kind === 'objective' ? loaded.knownMinimum : undefined,
  };
  const options: SolveOptions = {
    ...request.settings,
    // As the user chose it: the engine warns when a setting overrules a choice of auto.
    method: chosen?.method,
    pathAxes: request.pathAxes,
    nameOf: (index) => variableName(setup, index),
  };
  return {
    loaded,
    setup,
    execute: (hooks) => solveLoaded(loaded, { ...options, ...hooks }),
  };
}

function startsOf(loaded: LoadedTarget, request: RunRequest): RunSetup['starts'] {
  const { starts: count = (loaded.kind === 'objective' && loaded.starts) || 1 } = request;
  const { seed = DEFAULT_SEED } = request;
  checkStarts(count, seed);
  if (count === 1) {
    if (request.seed !== undefined)
      loaded.warnings.push({ message: 'The seed has no effect, as there is only one start.' });
    return undefined;
  }
  if (loaded.kind === 'system') {
    throw new InputError(
      `${loaded.name} is a system of equations. Many starts are for a function to minimize.`,
      loaded.location,
    );
  }
  return { count, seed };
}

export function gradientOrigin(
  loaded: LoadedTarget,
): Pick<RunSetup, 'gradientSource' | 'gradientPath'> {
  return loaded.kind === 'objective'
    ? { gradientSource: loaded.gradientSource, gradientPath: loaded.gradientPath }
    : {};
}

/** A picture of changed code beside the trace of the old would mislead. */
export function checkUnchanged(loaded: LoadedTarget, fingerprint: string | undefined): void {
  if (fingerprint !== undefined && fingerprint !== loaded.fingerprint) {
    throw new InputError('The source has changed since this run. Run it again to see this.');
  }
}
