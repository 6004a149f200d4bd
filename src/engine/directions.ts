import { DirectionChecks } from './checks/directionChecks.js';
import { createRule } from './methods/rule.js';
import type {
  DirectionFacts,
  DirectionRule,
  Iterate,
  Method,
  Restart,
  Site,
} from './methods/types.js';
import { parametersFor } from './resolveSettings.js';
import { restartsOf } from './restarts.js';
import { OWN } from './settings.js';
import { COLUMN, RESTART_REASONS, type RestartReason } from './trace.js';
import type { ResolvedSettings } from './types.js';
import { type Products, steepestDescent } from './vectors.js';

/** After a change of the free variables, a formula's direction is kept if it has this −g·d/‖g‖². */
const LEAST_RATIO_AFTER_TURN = 0.1;

/** What the line search found out about the step just taken. */
export interface StepFacts {
  metConditions: boolean;
  /** How far f was from a parabola along it, relative to its bend. */
  misfit: number;
}

/** The direction of a run: its method's formula, the restarts, and one descent test after both. */
export class Directions {
  readonly facts: DirectionFacts = { gd: NaN, dd: NaN, dy: NaN, beta: NaN, termLength: NaN };
  readonly checks: DirectionChecks;
  /** Whether d is −g. */
  isSteepest = true;
  /** Whether the method scales its directions, so that a step of 1 is a fair guess. */
  readonly isScaled: boolean;

  private readonly rule: DirectionRule;
  private readonly restartTests: ReturnType<Restart['create']>[];
  private sinceRestart = 0;
  private zoutendijk = 0;

  constructor(
    method: Method,
    settings: ResolvedSettings,
    readonly d: Float64Array,
    private readonly site?: Site,
  ) {
    const n = d.length;
    this.rule = createRule(method, n, settings.parameters, site);
    this.isScaled = 'createRule' in method && (method.isScaled ?? true);
    this.checks = new DirectionChecks(method, settings);
    const rules = restartsOf(method, settings.restart);
    this.restartTests = rules.map((rule) => rule.create(n, parametersFor(rule, method, settings)));
  }

  /** Forms the direction at a new point, and describes it in that point's row. */
  advance(at: Iterate & { scalars: Products }, row: Float64Array, step: StepFacts): void {
    const { g, scalars: s } = at;
    const reason =
      s.k === 0
        ? this.begin()
        : (this.scheduledRestart(at, step) ?? this.follow(at, row, step.metConditions));
    if (reason) this.restart(g, s, row, reason);
    else this.isSteepest = false;
    const { gd, dd } = this.facts;
    row[COLUMN.zoutendijk] = this.zoutendijk += gd * (gd / dd);
    row[COLUMN.cosine] = -gd / (Math.sqrt(dd) * Math.sqrt(s.gg));
  }

  restart(g: Float64Array, { gMax }: Products, row: Float64Array, reason: RestartReason): void {
    steepestDescent(g, gMax, this.d, this.facts);
    this.rule.forget();
    this.sinceRestart = 0;
    this.isSteepest = true;
    row[COLUMN.restart] = RESTART_REASONS.indexOf(reason);
  }

  private begin(): RestartReason | undefined {
    const { rule, facts } = this;
    if (!rule.first) return 'none';
    rule.first(this.d, facts);
    this.site?.bounds?.confine(this.d, facts);
    if (facts.dd === 0) return 'none';
    return facts.gd < 0 && Number.isFinite(facts.gd + facts.dd) ? undefined : 'not-finite';
  }

  private scheduledRestart(at: Iterate, { misfit }: StepFacts): RestartReason | undefined {
    const facts = { sinceRestart: ++this.sinceRestart, misfit };
    for (const test of this.restartTests) {
      const reason = test(at, facts);
      if (!reason) continue;
      this.rule.skip?.(at);
      return typeof reason === 'string' ? reason : OWN;
    }
    return undefined;
  }

  private follow(
    { g, p, x, scalars: s }: Iterate,
    row: Float64Array,
    stepWasSound: boolean,
  ): RestartReason | undefined {
    const { facts } = this;
    this.rule.next(g, p, this.d, s, facts, x);
    row[COLUMN.beta] = facts.beta;
    // No claim speaks of a direction that the bounds have changed, so it need only descend.
    const bounds = this.site?.bounds;
    if (bounds && (bounds.confine(this.d, facts) || bounds.hasTurned)) {
      const least = this.isScaled ? 0 : LEAST_RATIO_AFTER_TURN * s.gg;
      return -facts.gd > least && Number.isFinite(facts.gd + facts.dd) ? undefined : 'bounds';
    }
    if (!Number.isFinite(facts.gd / s.gg) || !Number.isFinite(facts.dd + s.gg)) return 'not-finite';
    return this.checks.check(row, s, facts, stepWasSound) && facts.dd > 0
      ? undefined
      : 'not-descent';
  }
}
