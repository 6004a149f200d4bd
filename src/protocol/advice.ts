// What would help after a run, as things that the panel can do at a click.
import { AUTO } from '../engine/methods/index.js';
import type { Status } from '../engine/types.js';
import { grouped } from '../engine/wording.js';
import { withoutOwnOptions } from './autoSettings.js';
import { isRight } from './outcome.js';
import type { Controls, ExperimentView } from './panel.js';

export interface Advice {
  label: string;
  /** What exactly it does. */
  detail: string;
  /** Changes to the controls for the next run, or a message to the editor. */
  action: Partial<Controls> | 'resetControls' | 'supply';
}

type Limit = 'maxIterations' | 'maxEvaluations' | 'timeout';

const LIMITS: Partial<Record<Status, [Limit, string]>> = {
  'max-iterations': ['maxIterations', 'iterations'],
  'max-evaluations': ['maxEvaluations', 'evaluations'],
  timeout: ['timeout', 'seconds'],
};
const LIMIT_FACTOR = 10;
const MANY_STARTS = 20;

/** The best comes first. */
export function adviceOn({
  run: { setup, result, fault },
  controls,
  changed,
}: Pick<ExperimentView, 'run' | 'controls' | 'changed'>): Advice[] {
  const reset: Advice[] =
    changed.length > 0
      ? [
          {
            label: 'Run with default settings',
            detail: `Resets ${changed.join(', ')}`,
            action: 'resetControls',
          },
        ]
      : [];
  if (fault?.code === 'missing-size')
    return [
      { label: 'Choose a size…', detail: 'Offers the sizes that the file lists', action: 'supply' },
      ...reset,
    ];
  if (fault) return reset;
  if (!result || isRight(result) || result.status === 'cancelled') return [];

  const advice: Advice[] = [];
  const [limit, unit] = LIMITS[result.status] ?? [];
  const reached = limit && (controls.settings[limit] ?? setup?.settings[limit]);
  const raised = Math.max(1, Math.ceil(reached ?? NaN)) * LIMIT_FACTOR;
  const canRaise = limit !== undefined && Number.isFinite(raised);
  const settings = canRaise ? { ...controls.settings, [limit]: raised } : controls.settings;
  if (result.advice === 'auto')
    advice.push({
      label: 'Go on with auto',
      detail: `Runs auto from the same start, without the tolerance and the method's own settings${canRaise ? `, for up to ${grouped(raised)} ${unit}` : ''}`,
      action: {
        method: AUTO.id,
        settings: { ...withoutOwnOptions(settings), tolerance: undefined },
      },
    });
  if (canRaise)
    advice.push({
      label: `Allow ${grouped(raised)} ${unit}`,
      detail: 'Runs again from the same start, with that limit',
      action: { settings },
    });
  // With no better method to go on with, another start is all that can help.
  const isStuck = result.status === 'stalled' || result.status === 'converged';
  if (advice.length === 0 && isStuck && result.verdict && !setup?.starts)
    advice.push({
      label: `Try ${MANY_STARTS} starts`,
      detail: 'Runs from points spread within the bounds, or around this start',
      action: { starts: MANY_STARTS },
    });
  return advice.length === 0 && result.status === 'non-finite' ? reset : advice;
}
