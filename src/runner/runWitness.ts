import { COLUMN, TRACE_WIDTH, type TraceColumn } from '../engine/trace.js';
import type { JobEvent } from '../protocol/jobs.js';
import type { FinishedRun, RunRequest, RunSetup } from '../protocol/run.js';
import type { Abort } from '../protocol/runner.js';

/** Follows a run, so as to give it a result if its process cannot. */
export class RunWitness {
  private setup?: RunSetup;
  private lastRow?: Float64Array;
  private solvingSince?: number;

  see(event: JobEvent): void {
    if (event.type === 'rows') this.lastRow = event.rows.subarray(-TRACE_WIDTH);
    if (event.type === 'setup') [this.setup, this.solvingSince] = [event.setup, performance.now()];
  }

  abortedRun({ method }: RunRequest, abort: Abort): FinishedRun {
    const { setup, solvingSince } = this;
    const row = abort.lastRow ?? this.lastRow;
    const last = (column: TraceColumn, otherwise: number): number =>
      row?.[COLUMN[column]] ?? otherwise;
    return {
      setup,
      result: {
        status: abort.status,
        message: abort.message,
        location: abort.status === 'cancelled' ? undefined : setup?.location,
        x: abort.x ?? new Float64Array(0),
        f: last('f', NaN),
        gradientNorm: last('gradientNorm', NaN),
        iterations: last('iteration', 0),
        functionEvaluations: last('functionEvaluations', 0),
        gradientEvaluations: last('gradientEvaluations', 0),
        seconds: solvingSince === undefined ? 0 : (performance.now() - solvingSince) / 1000,
        method: setup?.method.id ?? (typeof method === 'string' ? method : (method?.path ?? '')),
        gradientSource: setup?.gradientSource,
        gradientPath: setup?.gradientPath,
        warnings: row
          ? [{ message: 'The run was cut short, so its checks are not summed up.' }]
          : [],
        checks: [],
      },
    };
  }
}
