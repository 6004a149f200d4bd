import type { ResolvedSettings, Status } from './types.js';

/** Unwinds a run from inside a line search. It never leaves the engine. */
export class Stop {
  constructor(
    readonly status: Status,
    readonly thrown?: { error: unknown; x: Float64Array },
  ) {}
}

/** Counts evaluations, and stops the run at its limits. */
export class Budget {
  functionEvaluations = 0;
  gradientEvaluations = 0;
  private readonly began: number = performance.now();

  constructor(
    private readonly settings: ResolvedSettings,
    private readonly shouldStop?: () => boolean,
  ) {}

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  /** Call it before each evaluation. The first is always allowed, so that a result has a value. */
  spend(withGradient: boolean): void {
    const { maxEvaluations, timeout } = this.settings;
    if (this.functionEvaluations > 0) {
      if (this.shouldStop?.()) throw new Stop('cancelled');
      if (this.functionEvaluations >= (maxEvaluations ?? Infinity))
        throw new Stop('max-evaluations');
      if (timeout !== undefined && this.seconds > timeout) throw new Stop('timeout');
    }
    this.functionEvaluations++;
    if (withGradient) this.gradientEvaluations++;
  }
}

/** The Stop behind an ended run. Anything else that was thrown is passed on. */
export function stopOf(run: () => Status): Stop {
  try {
    return new Stop(run());
  } catch (error) {
    if (error instanceof Stop) return error;
    throw error;
  }
}
