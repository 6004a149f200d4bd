import { Runner } from '../../runner/runner.js';

export type JobRunner = Pick<Runner, 'run'>;

const IDLE_MS = 15 * 60_000;

/** A runner whose process starts with its first job, and ends after a long time without one. */
export class IdleRunner implements JobRunner {
  private runner?: Runner;
  private jobs = 0;
  private timer?: NodeJS.Timeout;
  private disposed = false;

  constructor(private readonly dist: string) {}

  get busy(): boolean {
    return this.jobs > 0;
  }

  readonly run: Runner['run'] = async (...job) => {
    if (this.disposed) throw new Error('CG Lab has shut down.');
    clearTimeout(this.timer);
    this.jobs++;
    try {
      return await (this.runner ??= new Runner(this.dist)).run(...job);
    } finally {
      if (--this.jobs === 0) this.timer = setTimeout(() => this.stop(), IDLE_MS).unref();
    }
  };

  dispose(): void {
    this.disposed = true;
    this.stop();
  }

  private stop(): void {
    void this.runner?.dispose();
    this.runner = undefined;
  }
}

/** One process for each kind of work, so that none waits behind another. */
export class Runners {
  readonly solver: IdleRunner;
  /** Parses formulas as one types. It never runs the user's code. */
  readonly parser: IdleRunner;
  private readonly spare: IdleRunner;

  constructor(readonly dist: string) {
    this.solver = new IdleRunner(dist);
    this.parser = new IdleRunner(dist);
    this.spare = new IdleRunner(dist);
  }

  /** For the panel's pictures. The solver is already warm, so it is used when it is free. */
  get painter(): JobRunner {
    return this.solver.busy ? this.spare : this.solver;
  }

  dispose(): void {
    for (const runner of [this.solver, this.parser, this.spare]) runner.dispose();
  }
}
