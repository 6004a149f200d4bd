import { Stop } from '../budget.js';
import { type Evaluated, ProjectionChecks } from '../checks/projectionChecks.js';
import { constantsOf } from '../lineSearch/index.js';
import type { Run } from '../run.js';
import { COLUMN } from '../trace.js';
import type { Iteration, Status, System, Trial } from '../types.js';
import { dot, formProducts, normFrom, normOf, stepFrom } from '../vectors.js';

/** ‖F‖ need not fall at each step, but a run that sets no record for this long is going nowhere. */
const PATIENCE = 1000;
const SOUND_STEP = { metConditions: true, misfit: Infinity };

/** Solodov and Svaiter's iteration: find z along d, then project x onto the plane that z defines. */
export class Projection {
  readonly checks: ProjectionChecks;
  current: Evaluated;
  residualNorm = NaN;
  private other: Evaluated;
  private z: Evaluated;
  /** The direction of the last step, kept only for a watcher. */
  private readonly lastDirection: Float64Array;
  private trials: Trial[] = [];

  constructor(
    private readonly run: Run,
    private readonly system: System,
    start: Float64Array,
    root?: Float64Array,
  ) {
    const point = (): Evaluated => ({ x: run.arena.take(), residual: run.arena.take() });
    [this.current, this.other, this.z] = [point(), point(), point()];
    this.current.x.set(start);
    this.lastDirection = new Float64Array(run.isWatched ? start.length : 0);
    this.checks = new ProjectionChecks(root);
  }

  iterate(): Status {
    const { run } = this;
    const { settings, directions, products, row } = run;
    this.evaluate(this.current);
    this.settle();
    let [lowest, lastGain] = [this.residualNorm, 0];
    for (;;) {
      const status = this.endingAt(lastGain);
      if (!status)
        directions.advance(this.current.residual, this.other.residual, products, row, SOUND_STEP);
      run.publishRow(this.current.x, this.lastStep);
      if (status) return status;

      let step = this.search();
      if (!step && !directions.isSteepest) {
        directions.restart(this.current.residual, products, row, 'search-failed');
        step = this.search();
      }
      if (!step) return 'stalled';
      const isRoot = normOf(this.z.residual, settings.norm) <= settings.tolerance;
      const violations = isRoot ? this.acceptRoot() : this.project(step);
      if (violations === undefined) return 'stalled';

      run.leavePoint();
      [this.current, this.other] = [this.other, this.current];
      products.alpha = step.alpha;
      products.k++;
      this.settle();
      row[COLUMN.alpha] = step.alpha;
      row[COLUMN.slopeBefore] = products.dp;
      row[COLUMN.slopeAfter] = -step.value;
      row[COLUMN.violations] = violations;
      if (run.isWatched) this.lastDirection.set(directions.d);
      if (this.residualNorm < lowest) [lowest, lastGain] = [this.residualNorm, run.iterations];
    }
  }

  private endingAt(lastGain: number): Status | undefined {
    const { settings, iterations } = this.run;
    if (!Number.isFinite(this.residualNorm)) return 'non-finite';
    if (this.residualNorm <= settings.tolerance) return 'converged';
    if (iterations >= settings.maxIterations) return 'max-iterations';
    return iterations - lastGain > PATIENCE ? 'stalled' : undefined;
  }

  /** Backtracks until −F(z)·d ≥ σαm. That left side is a trial's `value`. */
  private search(): Trial | undefined {
    const { settings, directions } = this.run;
    const { c1: sigma, backtrack, maxTrials } = constantsOf(settings);
    const { z, current } = this;
    const { dd, gd } = directions.facts;
    this.trials = [];
    for (
      let alpha = settings.firstStep as number;
      this.trials.length < maxTrials;
      alpha *= backtrack
    ) {
      stepFrom(current.x, alpha, directions.d, z.x);
      this.evaluate(z);
      const trial = { alpha, value: -dot(z.residual, directions.d), slope: NaN };
      this.trials.push(trial);
      if (!Number.isFinite(trial.value)) continue;
      const length = normOf(z.residual, '2');
      const measure =
        settings.lineSearch === 'eq-step'
          ? dd
          : settings.lineSearch === 'eq-residual'
            ? length * dd
            : Math.min(dd, length * dd, -gd);
      if (trial.value >= sigma * alpha * measure) return trial;
      if (normOf(z.residual, settings.norm) <= settings.tolerance) return trial;
    }
    return undefined;
  }

  private acceptRoot(): number {
    [this.other, this.z] = [this.z, this.other];
    return this.checks.checkMonotonicity(this.run.iterations + 1, this.current, this.other);
  }

  /** Puts the next point into `other`, and returns the violations on the way there. */
  private project({ alpha, value }: Trial): number | undefined {
    const { current, other, z, checks, run } = this;
    const iteration = run.iterations + 1;
    const length = normOf(z.residual, '2');
    let distance = (alpha * (value / length)) / length;
    // A shorter move still nears every root, so one that leaves the domain of F is halved.
    for (let tries = 0; tries < run.settings.maxTrials; tries++, distance /= 2) {
      stepFrom(current.x, -distance, z.residual, other.x);
      this.evaluate(other);
      if (!Number.isFinite(normOf(other.residual, 'inf'))) continue;
      return (
        checks.checkSeparation(iteration, value / length / Math.sqrt(run.directions.facts.dd)) |
        checks.checkMonotonicity(iteration, current, z) |
        checks.checkFejer(iteration, current.x, other.x)
      );
    }
    return undefined;
  }

  private settle(): void {
    const { run, current, other } = this;
    formProducts(current.residual, other.residual, run.directions.d, current.x, run.products);
    this.residualNorm = normFrom(run.products, current.residual, run.settings.norm);
    run.beginRow(NaN, this.residualNorm);
  }

  private evaluate({ x, residual }: Evaluated): void {
    this.run.budget.spend(false);
    try {
      this.system(x, residual);
    } catch (error) {
      throw new Stop('error', { error, x: x.slice() });
    }
  }

  private readonly lastStep: Iteration['lastStep'] = () => ({
    from: this.other.x,
    direction: this.lastDirection,
    trials: this.trials,
  });
}
