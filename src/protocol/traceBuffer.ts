import { COLUMN, TRACE_WIDTH, type TraceColumn } from '../engine/trace.js';

/** The rows of one run, as they arrive. */
export class TraceBuffer {
  private values: Float64Array = new Float64Array(0);
  private length = 0;

  get rowCount(): number {
    return this.length / TRACE_WIDTH;
  }

  /** NaN outside the rows. */
  at(row: number, column: TraceColumn): number {
    const offset = row * TRACE_WIDTH + COLUMN[column];
    return offset >= 0 && offset < this.length ? this.values[offset] : NaN;
  }

  static of(parts: readonly Float64Array[]): TraceBuffer {
    const buffer = new TraceBuffer();
    for (const rows of parts) buffer.append(rows);
    return buffer;
  }

  append(rows: Float64Array): void {
    const needed = this.length + rows.length;
    if (needed > this.values.length) {
      const grown = new Float64Array(Math.max(needed, 2 * this.values.length));
      grown.set(this.values);
      this.values = grown;
    }
    this.values.set(rows, this.length);
    this.length = needed;
  }

  /** A copy: posting a view of the array would send the whole of its buffer. */
  rows(from: number = 0, to: number = this.rowCount): Float64Array {
    return this.values.subarray(0, this.length).slice(from * TRACE_WIDTH, to * TRACE_WIDTH);
  }
}
