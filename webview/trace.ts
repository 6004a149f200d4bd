import { CHECK_IDS, type CheckId, type TraceColumn } from '../src/engine/trace.js';
import type { RunView } from '../src/protocol/panel.js';
import { TraceBuffer } from '../src/protocol/traceBuffer.js';
import type { Series } from '../src/report/chart/plot.js';
import { query } from './host.js';

const ROWS_PER_QUERY = 20_000;
const RETRY_MS = 200;

/** The rows of a run, fetched from the editor in ranges as they come to exist. */
export class Trace {
  private readonly buffer: TraceBuffer = new TraceBuffer();
  private isFetching = false;

  constructor(readonly runId: number) {}

  get count(): number {
    return this.buffer.rowCount;
  }

  /** What a chart of it depends on. */
  get version(): number[] {
    return [this.runId, this.count];
  }

  at(row: number, column: TraceColumn): number {
    return this.buffer.at(row, column);
  }

  violationsAt(row: number): CheckId[] {
    const ids = CHECK_IDS.filter((_, bit) => this.at(row, 'violations') & (1 << bit));
    // A claim of g·d < 0 fails together with descent, and that is one failure.
    const isRepeated = ids.includes('sufficient-descent') && this.at(row, 'descentBound') === 0;
    return ids.filter((id) => !isRepeated || id !== 'descent');
  }

  rowsWhere(test: (row: number) => unknown): number[] {
    const rows: number[] = [];
    for (let row = 0; row < this.count; row++) if (test(row)) rows.push(row);
    return rows;
  }

  least(column: TraceColumn): number {
    let least = Infinity;
    for (let row = 0; row < this.count; row++)
      if (this.at(row, column) < least) least = this.at(row, column);
    return least;
  }

  /** The least f, or with `sign` −1 the greatest, times that sign. */
  bestHeight(sign: number): number {
    let best = Infinity;
    for (let row = 0; row < this.count; row++)
      if (sign * this.at(row, 'f') < best) best = sign * this.at(row, 'f');
    return best;
  }

  line(
    label: string,
    y: TraceColumn | ((row: number) => number),
    more: Partial<Series> = {},
  ): Series {
    return {
      label,
      look: 'line',
      count: this.count,
      x: (row) => row,
      y: typeof y === 'string' ? (row) => this.at(row, y) : y,
      ...more,
    };
  }

  catchUp(rowCount: number, onRows: () => void): void {
    if (this.isFetching || this.count >= rowCount) return;
    this.isFetching = true;
    query('rows', { runId: this.runId, from: this.count, to: this.count + ROWS_PER_QUERY }).then(
      (rows) => {
        this.buffer.append(rows);
        this.isFetching = false;
        onRows();
      },
      // If the run has been replaced, the next drawing drops this trace. If not, it asks again.
      () => {
        this.isFetching = false;
        setTimeout(onRows, RETRY_MS);
      },
    );
  }
}

/** Marks on some points of a line. */
export function marksOn(
  line: Series,
  rows: readonly number[],
  label: string,
  look: Series['look'],
): Series {
  return { label, look, count: rows.length, x: (i) => line.x(rows[i]), y: (i) => line.y(rows[i]) };
}

/** The traces of the runs that are shown. */
export class Traces {
  private traces: Map<number, Trace> = new Map();

  keepUp(runs: readonly RunView[], onRows: () => void): void {
    this.traces = new Map(runs.map(({ id }) => [id, this.traces.get(id) ?? new Trace(id)]));
    for (const { id, rowCount } of runs) this.of(id).catchUp(rowCount, onRows);
  }

  of(runId: number): Trace {
    return this.traces.get(runId) as Trace;
  }
}
