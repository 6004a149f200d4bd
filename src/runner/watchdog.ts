import type { Abort } from '../protocol/runner.js';
import {
  GRACE_SECONDS,
  isOverMemory,
  LOADING_SECONDS,
  outOfMemoryMessage,
  SILENCE_SECONDS,
} from './limits.js';

const ENDLESS = 'Look for a loop that never ends';

const now = (): number => performance.now() / 1000;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Decides when one job has to be ended from outside. */
export class Watchdog {
  private readonly began: number = now();
  private readonly processorAtStart: number = processorSeconds();
  private loadedAt?: number;
  private cancelledAt?: number;
  private pulse = 0;
  private pulsedAt: number = this.began;

  constructor(private readonly timeout: number | undefined) {}

  get isLoaded(): boolean {
    return this.loadedAt !== undefined;
  }

  loaded(): void {
    this.loadedAt = this.pulsedAt = now();
  }

  cancelled(): void {
    this.cancelledAt ??= now();
  }

  verdict(pulse: number): Abort | undefined {
    if (pulse !== this.pulse) [this.pulse, this.pulsedAt] = [pulse, now()];
    if (isOverMemory()) return { status: 'error', message: outOfMemoryMessage() };
    if (this.cancelledAt !== undefined && now() > this.cancelledAt + GRACE_SECONDS) {
      return { status: 'cancelled', message: `Cancelled ${this.stage()}.` };
    }
    if (this.timeout === undefined) {
      if (now() < this.pulsedAt + SILENCE_SECONDS) return undefined;
      return {
        status: 'timeout',
        message: `Stopped after ${SILENCE_SECONDS} s ${this.stage()}. ${ENDLESS}, or set a longer time limit.`,
      };
    }
    if (!this.isPast(this.timeout)) return undefined;
    return {
      status: 'timeout',
      message: `The time limit of ${this.timeout} s ran out ${this.stage()}. ${ENDLESS}, or raise the limit.`,
    };
  }

  private isPast(timeout: number): boolean {
    if (this.loadedAt !== undefined) return now() > this.loadedAt + timeout + GRACE_SECONDS;
    // A busy machine loads slowly, and that is no reason to blame the user's code.
    const allowed = timeout + LOADING_SECONDS;
    const elapsed = now() - this.began;
    const used = processorSeconds() - this.processorAtStart;
    return Math.min(elapsed, used) > allowed || elapsed > allowed + SILENCE_SECONDS;
  }

  private stage(): string {
    return this.isLoaded
      ? 'in a call of the function that had not returned'
      : 'while the function was being loaded and tried at its start point';
  }
}
