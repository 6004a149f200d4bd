import { COLUMN } from '../../engine/trace.js';
import type { SolveResult } from '../../engine/types.js';
import { measuresAt } from '../../objective/observers.js';
import { pictureAt } from '../../objective/pictureAt.js';
import type { LoadedTarget, Notice } from '../../objective/types.js';
import { singleStage } from '../../protocol/outcome.js';
import type { FinishedRun, RunRequest } from '../../protocol/run.js';
import { MAX_TRACE_ROWS } from '../limits.js';
import type { JobContext } from './context.js';
import { explainThrownAt } from './explain.js';
import { gradientOrigin, prepare } from './prepare.js';

export async function solve(
  request: RunRequest,
  { emit, shared }: JobContext,
): Promise<FinishedRun> {
  const { loaded, setup, execute } = await prepare(request);
  emit({ type: 'setup', setup });
  let firstF: number | undefined;
  const solved = execute({
    onIteration({ row, x }) {
      firstF ??= row[COLUMN.f];
      shared.writeRow(row, x);
    },
    shouldStop: () => shared.poll(),
  });

  const warnings: Notice[] = [
    ...loaded.warnings,
    ...solved.warnings.map((message) => ({ message })),
  ];
  const minimized = 'f' in solved ? solved : undefined;
  if (minimized?.tolerated) {
    const { error, x } = minimized.tolerated;
    const { message, location } = explainThrownAt(loaded, error, x);
    warnings.push({ message: `A trial point was skipped: ${message}`, location });
  }
  if (solved.iterations >= MAX_TRACE_ROWS) {
    warnings.push({
      message: `The trace holds the first ${MAX_TRACE_ROWS} rows only. The checks cover the whole run.`,
    });
  }
  const {
    status,
    x,
    iterations,
    functionEvaluations,
    gradientEvaluations,
    seconds,
    method,
    checks,
  } = solved;
  return {
    setup: { ...setup, dataFiles: loaded.dataFiles?.() },
    firstF,
    pictures: request.pictures && loaded.plot ? pictureAt(loaded, x, 0) : undefined,
    result: {
      status,
      ...explainEnding(loaded, solved),
      reason: solved.reason,
      verdict: minimized?.verdict,
      advice: minimized?.advice,
      x,
      f: minimized?.f ?? NaN,
      gradientNorm: 'f' in solved ? solved.gradientNorm : solved.residualNorm,
      measures: measuresAt(loaded, x, warnings),
      standardErrors: minimized?.standardErrors,
      correlations: minimized?.correlations,
      activeBounds: minimized?.activeBounds,
      negativeCurvature: minimized?.negativeCurvature,
      iterations,
      functionEvaluations,
      gradientEvaluations,
      seconds,
      method,
      stages: minimized?.stages ?? singleStage(solved),
      ...gradientOrigin(loaded),
      warnings,
      checks,
    },
  };
}

/** The engine's message, with the cause and place in the user's source where there is one. */
function explainEnding(loaded: LoadedTarget, { status, message, thrown, x }: SolveResult): Notice {
  if (thrown) return explainThrownAt(loaded, thrown.error, thrown.x);
  if (status !== 'non-finite') return { message };
  const cause = loaded.explainNonFinite?.(x);
  return {
    message: cause ? `${message} ${cause.message}` : message,
    location: cause?.location ?? loaded.location,
  };
}
