import type { RunView } from '../../protocol/panel.js';
import type { Fault, RunRequest, RunResult, RunSetup } from '../../protocol/run.js';
import { TraceBuffer } from '../../protocol/traceBuffer.js';

let lastId = 0;

/** One solve, and all that is known of it so far. */
export class Run {
  readonly id: number = ++lastId;
  readonly trace: TraceBuffer = new TraceBuffer();
  request?: RunRequest;
  setup?: RunSetup;
  result?: RunResult;
  fault?: Fault;

  constructor(readonly label: string) {}

  get ended(): boolean {
    return this.result !== undefined || this.fault !== undefined;
  }

  view(): RunView {
    const { id, label, setup, result, fault } = this;
    return { id, label, rowCount: this.trace.rowCount, setup, result, fault };
  }
}
