import { TRACE_WIDTH } from '../engine/trace.js';
import { MAX_TRACE_ROWS } from './limits.js';

const RING_ROWS = 65_536;
/** Copying a longer point at each iteration would slow the solve. */
const MAX_KEPT_VARIABLES = 1024;

// Places among the counters.
const STOP = 0;
const PULSE = 1;
const TRACING = 2;
const WRITTEN = 3;
const TAKEN = 4;
/** 0 before the first row. */
const POINT_LENGTH = 5;
const COUNTERS = 6;

/**
 * Memory shared by the thread that solves and the one that watches it. The solver never yields, so
 * messages could not reach it, and rows left here outlive a call that never returns.
 */
export class SharedState {
  private readonly counters: Int32Array;
  private readonly latestRow: Float64Array;
  private readonly latestPoint: Float64Array;
  private readonly ring: Float64Array;

  constructor(
    readonly buffer: SharedArrayBuffer = new SharedArrayBuffer(
      4 * COUNTERS + 8 * (TRACE_WIDTH + MAX_KEPT_VARIABLES + RING_ROWS * TRACE_WIDTH),
    ),
  ) {
    this.counters = new Int32Array(buffer, 0, COUNTERS);
    const numbers = new Float64Array(buffer, 4 * COUNTERS);
    this.latestRow = numbers.subarray(0, TRACE_WIDTH);
    this.latestPoint = numbers.subarray(TRACE_WIDTH, TRACE_WIDTH + MAX_KEPT_VARIABLES);
    this.ring = numbers.subarray(TRACE_WIDTH + MAX_KEPT_VARIABLES);
  }

  /** For the solver: shows that it is alive, and tells whether it should stop. */
  poll(): boolean {
    this.counters[PULSE]++;
    return Atomics.load(this.counters, STOP) === 1;
  }

  /** For the solver. It waits if the ring is full. */
  writeRow(row: Float64Array, x: Float64Array): void {
    const { counters } = this;
    this.latestRow.set(row);
    if (x.length <= MAX_KEPT_VARIABLES) this.latestPoint.set(x);
    counters[POINT_LENGTH] = x.length;

    const written = counters[WRITTEN];
    if (counters[TRACING] === 0 || written >= MAX_TRACE_ROWS) return;
    const full = written - RING_ROWS;
    while (Atomics.load(counters, TAKEN) === full) Atomics.wait(counters, TAKEN, full);
    this.ring.set(row, (written % RING_ROWS) * TRACE_WIDTH);
    Atomics.store(counters, WRITTEN, written + 1);
  }

  reset(tracing: boolean): void {
    this.counters.fill(0);
    Atomics.store(this.counters, TRACING, Number(tracing));
  }

  requestStop(): void {
    Atomics.store(this.counters, STOP, 1);
  }

  /** It changes as long as the user's function keeps returning. */
  get pulse(): number {
    return Atomics.load(this.counters, PULSE);
  }

  /** The rows written since the last call. */
  takeRows(): Float64Array {
    const taken = this.counters[TAKEN];
    const written = Atomics.load(this.counters, WRITTEN);
    const rows = new Float64Array((written - taken) * TRACE_WIDTH);
    const offset = (taken % RING_ROWS) * TRACE_WIDTH;
    const beforeWrap = this.ring.subarray(offset, offset + rows.length);
    rows.set(beforeWrap);
    rows.set(this.ring.subarray(0, rows.length - beforeWrap.length), beforeWrap.length);
    Atomics.store(this.counters, TAKEN, written);
    Atomics.notify(this.counters, TAKEN);
    return rows;
  }

  /** How far the solver had come. */
  latest(): { lastRow?: Float64Array; x?: Float64Array } {
    const n = Atomics.load(this.counters, POINT_LENGTH);
    if (n === 0) return {};
    const x = n <= MAX_KEPT_VARIABLES ? this.latestPoint.slice(0, n) : undefined;
    return { lastRow: this.latestRow.slice(), x };
  }
}
