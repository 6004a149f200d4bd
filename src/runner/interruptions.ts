// What to make of a job that was disturbed from outside, which is no fault of its method or function.
import type { FinishedRun } from '../protocol/run.js';
import type { Ending } from './runnerProcess.js';

/** Code that sends SIGTERM to itself must not be repeated for ever. */
export const MAX_ATTEMPTS = 4;

/** A suspension below this share of a finished run's time is within the noise of timing. */
const NEGLIGIBLE_SHARE = 0.05;

export function isWorthRepeating(job: string, ending: Ending): boolean {
  if (ending.type === 'aborted') return ending.isTerminated === true;
  if (ending.type !== 'done' || job !== 'solve' || !ending.suspended) return false;
  const { status, seconds } = (ending.output as FinishedRun).result;
  return status === 'timeout' || ending.suspended > NEGLIGIBLE_SHARE * seconds;
}

/** A run that did not get its full time says so. If repeating did not help, it counts as not done. */
export function withSuspension(
  run: FinishedRun,
  suspended: number,
  wasRepeated: boolean,
): FinishedRun {
  if (run.result.status !== 'timeout') return run;
  const message = `The time limit ran out, but the process was suspended for ${suspended.toFixed(1)} s of it. Run it again.`;
  return {
    ...run,
    result: {
      ...run.result,
      status: wasRepeated ? 'cancelled' : 'timeout',
      message,
      reason: undefined,
    },
  };
}
