import { InputError } from '../../engine/inputError.js';
import type { Picture } from '../../objective/picture.js';
import type { RunView } from '../../protocol/panel.js';
import type { Fault, RunRequest, RunResult, RunSetup } from '../../protocol/run.js';
import { TraceBuffer } from '../../protocol/traceBuffer.js';
import { formatSavedRun, parseSavedRun } from '../../runner/savedRun.js';

// The panel remembers ids over a reload, and must not take a new run for an old one.
let lastId = Date.now();

/** One solve, and all that is known of it so far. */
export class Run {
  id: number = ++lastId;
  trace: TraceBuffer = new TraceBuffer();
  request?: RunRequest;
  setup?: RunSetup;
  result?: RunResult;
  fault?: Fault;
  /** That of the final point, once it has been drawn. */
  picture?: Picture;
  /** While many starts run. */
  progress?: { done: number; total: number };

  constructor(readonly label: string) {}

  /** From the text of a saved run. */
  static parse(text: string, path: string, label?: string): Run {
    const { rows, ...saved } = parseSavedRun(text, path);
    // For auto, the result names only the first stage.
    const run = new Run(label ?? saved.setup?.method.id ?? saved.result.method);
    run.trace.append(rows);
    return Object.assign(run, saved);
  }

  /** As a saved run. */
  format(): string {
    const { request, setup, result, trace, picture } = this;
    if (!request || !result) throw new InputError('This run has no result to save.');
    return formatSavedRun({ request, setup, result, rows: trace.rows(), picture });
  }

  get ended(): boolean {
    return this.result !== undefined || this.fault !== undefined;
  }

  /** Under a new id, since the panel keeps the rows that it has fetched. */
  replaceTrace(rows: readonly Float64Array[]): void {
    this.id = ++lastId;
    this.trace = TraceBuffer.of(rows);
  }

  view(): RunView {
    const { id, label, setup, result, fault } = this;
    return { id, label, rowCount: this.trace.rowCount, setup, result, fault };
  }
}
