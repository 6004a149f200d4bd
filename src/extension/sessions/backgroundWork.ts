import type { Fault } from '../../protocol/run.js';
import { faultOf } from './session.js';

/** Long work that can be cancelled and started again, and that keeps its fault. */
export class BackgroundWork {
  fault?: Fault;
  private controller?: AbortController;

  constructor(private readonly changed: () => void) {}

  get isRunning(): boolean {
    return this.controller !== undefined;
  }

  /** Does nothing if it is running already. */
  async run(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    if (this.controller) return;
    const { signal } = (this.controller = new AbortController());
    this.fault = undefined;
    this.changed();
    try {
      await work(signal);
    } catch (error) {
      this.fault = signal.aborted ? { message: 'Cancelled.' } : faultOf(error);
    }
    this.controller = undefined;
    this.changed();
  }

  cancel(): void {
    this.controller?.abort();
  }
}
