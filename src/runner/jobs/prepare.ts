import { InputError } from '../../engine/inputError.js';
import {
  DEFAULT_EQUATIONS_METHOD,
  DEFAULT_METHOD,
  describeMethod,
} from '../../engine/methods/index.js';
import type { Method } from '../../engine/methods/types.js';
import { minimize } from '../../engine/minimize.js';
import { resolveSettings } from '../../engine/resolveSettings.js';
import { solveEquations } from '../../engine/solveEquations.js';
import type { EquationsResult, MinimizeResult, SolveOptions } from '../../engine/types.js';
import { startPattern } from '../../objective/start.js';
import type { LoadedTarget } from '../../objective/types.js';
import type { RunRequest, RunSetup } from '../../protocol/run.js';
import { loadMethod, loadTarget } from '../../study/load.js';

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
  const { method } =
    chosen ??
    (await loadMethod(loaded.kind === 'system' ? DEFAULT_EQUATIONS_METHOD : DEFAULT_METHOD));
  checkKinds(loaded, method);

  const { kind, name, start, variables, location, mathematics, fingerprint, files } = loaded;
  const setup: RunSetup = {
    kind,
    name,
    n: start.length,
    start: startPattern(start),
    variables,
    location,
    method: describeMethod(method),
    settings: resolveSettings(method, request.settings),
    mathematics,
    fingerprint,
    files,
    ...gradientOrigin(loaded),
    knownMinimum: loaded.kind === 'objective' ? loaded.knownMinimum : undefined,
  };
  const options: SolveOptions = { ...request.settings, method, pathAxes: request.pathAxes };
  return {
    loaded,
    setup,
    execute: (hooks) =>
      loaded.kind === 'system'
        ? solveEquations(loaded.system, start, { ...options, ...hooks, root: loaded.root })
        : minimize(loaded.objective, start, { ...options, ...hooks }),
  };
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

function checkKinds({ kind, name }: LoadedTarget, method: Method): void {
  if (kind === 'system' && method.kind !== 'equations') {
    throw new InputError(
      `${name} is a system of equations, but ${method.id} minimizes. Choose a method for systems, such as ${DEFAULT_EQUATIONS_METHOD}.`,
    );
  }
  if (kind === 'objective' && method.kind === 'equations') {
    throw new InputError(
      `${name} is a function to minimize, but ${method.id} solves systems. Choose a method such as ${DEFAULT_METHOD}.`,
    );
  }
}
