// One iteration in three dimensions: which states the hypotheses admit, and the ratio in each.
import { constantsOf, LINE_SEARCHES, searchFor } from '../../engine/lineSearch/index.js';
import type { Line, LineSearch, SearchConstants } from '../../engine/lineSearch/types.js';
import type { Coefficients, Iterate, Restart, SpanMethod } from '../../engine/methods/types.js';
import { resolveSettings } from '../../engine/resolveSettings.js';
import { POWELL_THRESHOLD, RESTARTS, restartsOf } from '../../engine/restarts.js';
import { OWN, type SolverSettings } from '../../engine/settings.js';
import type { ResolvedSettings, Trial } from '../../engine/types.js';
import { dot, emptyProducts, formProducts, type Products } from '../../engine/vectors.js';
import { signed } from './evolve.js';

/** It keeps a state just inside each condition, so that rounding does not decide. */
const INSIDE = 1 - 1e-9;
/** The ratio is formed again from inner products that are off by this share, to expose rounding. */
const NUDGE = 1e-12;

/** The values of g·d/|p·d| that each search allows, where not all are. */
const SLOPES: Partial<Record<ResolvedSettings['lineSearch'], 'both' | 'below' | 'none'>> = {
  'strong-wolfe': 'both',
  'weak-wolfe': 'below',
  'approximate-wolfe': 'below',
  'zhang-hager': 'below',
  exact: 'none',
};

export class Rules implements Iterate {
  readonly p: Float64Array = new Float64Array(3);
  readonly d: Float64Array = new Float64Array(3);
  readonly g: Float64Array = new Float64Array(3);
  readonly x: Float64Array = new Float64Array(3);
  /** The caller sets alpha, k, n, f, fPrev and restarted. */
  readonly scalars: Products = emptyProducts();
  /** Those of the last ratio. */
  readonly coefficients: Coefficients = { g: NaN, d: NaN, y: NaN };
  readonly settings: ResolvedSettings;
  private readonly constants: SearchConstants;
  private readonly search?: LineSearch;
  private readonly restarts: ReturnType<Restart['create']>[];
  private readonly hasPowell: boolean;
  private readonly step: Trial = { alpha: NaN, value: NaN, slope: NaN };
  private readonly line: Line;

  constructor(
    readonly method: SpanMethod,
    given: SolverSettings,
    /** The variables of a chain. */
    readonly n: number = 3,
  ) {
    const settings = (this.settings = resolveSettings(method, given));
    const constants = (this.constants = constantsOf(settings));
    Object.assign(this.scalars, { n, c1: constants.c1, c2: constants.c2 });
    // A system's search speaks of F at its trial point, and so says nothing of the next F.
    if (method.kind === 'minimization')
      this.search = searchFor(LINE_SEARCHES, { method, settings }, 3);
    const rules = restartsOf(method, settings.restart);
    this.restarts = rules.map((rule) => rule.create(n, settings.parameters));
    this.hasPowell = rules.includes(RESTARTS.powell[0]);
    const taken = (): Trial => this.step;
    this.line = {
      ...{ noise: 0, curvature: 0, leastStep: 0, trials: [], probe: taken, evaluate: taken },
      origin: { alpha: 0, value: NaN, slope: NaN },
      atLastTrial: () => this,
    };
  }

  /** From 0…1 to g·d/|p·d|, which is at most `most` in size. */
  slopeAt(z: number, most: number): number {
    const c2 = INSIDE * this.constants.c2;
    switch (SLOPES[this.settings.lineSearch]) {
      case 'both':
        return c2 * (2 * z - 1);
      case 'below':
        return z < 0.5 ? c2 * (2 * z - 1) : signed(z, 0.1, most);
      case 'none':
        return 0;
      case undefined:
        return signed(z, 0.1, most);
    }
  }

  /** From 0…1 to the decrease of f over α|p·d|. */
  decreaseAt(z: number, most: number): number {
    if (this.settings.lineSearch === OWN) return signed(z, 1e-3, most);
    return 1.001 * (this.constants.c1 || 1e-9) + signed(0.5 + z / 2, 1e-3, most);
  }

  /**
   * Sets g from its slope along d, and its parts in and out of the plane of p and d, as multiples of
   * ‖p‖. If Powell's test would fire, the part that p does not see grows until it does not.
   */
  placeGradient(slope: number, within: number, beyond: number, isPlanar: boolean): void {
    const { p, d, g } = this;
    const pp = dot(p, p);
    const pd = dot(p, d);
    const dd = dot(d, d);
    // a is the part of p across d, or any direction across d if there is none.
    let a0 = p[0] - (pd / dd) * d[0];
    let a1 = p[1] - (pd / dd) * d[1];
    let a2 = p[2] - (pd / dd) * d[2];
    const isParallel = a0 * a0 + a1 * a1 + a2 * a2 < 1e-24 * pp;
    if (isParallel) {
      a0 = d[0] || d[1] ? -d[1] : 1;
      a1 = d[0];
      a2 = 0;
    }
    const unit = 1 / Math.sqrt(a0 * a0 + a1 * a1 + a2 * a2);
    const along = (slope * Math.abs(pd)) / dd;
    let u = within * Math.sqrt(pp);
    let v = isPlanar ? 0 : beyond * Math.sqrt(pp);
    if (this.hasPowell) {
      const gp = along * pd + u * unit * (a0 * p[0] + a1 * p[1] + a2 * p[2]);
      const lack = Math.abs(gp) / (INSIDE * POWELL_THRESHOLD) - along * along * dd - u * u - v * v;
      if (lack > 0 && !isPlanar) v = Math.sqrt(v * v + lack);
      else if (lack > 0 && isParallel) u = Math.sqrt(u * u + lack);
    }
    const inPlane = u * unit;
    const across = (v * unit) / Math.sqrt(dd);
    g[0] = along * d[0] + inPlane * a0 + across * (d[1] * a2 - d[2] * a1);
    g[1] = along * d[1] + inPlane * a1 + across * (d[2] * a0 - d[0] * a2);
    g[2] = along * d[2] + inPlane * a2 + across * (d[0] * a1 - d[1] * a0);
  }

  /** −g·d⁺/‖g‖² in the present state. NaN if the step is not allowed, or a restart rule fires. */
  ratio(sinceRestart: number): number {
    const { p, d, g, x, scalars: s, step, line, search, constants } = this;
    formProducts(g, p, d, x, s);
    s.pp = dot(p, p);
    s.dp = line.origin.slope = dot(d, p);
    s.dd = dot(d, d);
    line.origin.value = s.fPrev;
    step.alpha = s.alpha;
    step.value = s.f;
    // A slope right on the limit could fall on either side of it in a replay.
    step.slope = s.gd * (1 + 1e-11);
    if (search?.decrease?.holds(step, line, constants) === false) return NaN;
    if (search?.curvature?.holds(step, line, constants) === false) return NaN;
    const facts = { sinceRestart, misfit: Infinity };
    if (this.restarts.some((fires) => fires(this, facts))) return NaN;
    return this.ratioFrom(s, this.coefficients);
  }

  /** How far rounding may have moved the last ratio. Infinite if the formula left the range of doubles. */
  doubtOf(ratio: number): number {
    const { method, scalars, settings } = this;
    if (method.staysInRange?.(scalars, settings.parameters) === false) return Infinity;
    const { coefficients: c } = this;
    const terms = Math.abs(c.d * scalars.gd) + Math.abs(c.y * scalars.gy);
    let doubt = 100 * Number.EPSILON * (Math.abs(c.g) + terms / scalars.gg);
    // Any two products move apart in one of these patterns.
    for (let bit = 1; bit < 16; bit *= 2) {
      const factor = (place: number): number => (place & bit ? 1 + NUDGE : 1 - NUDGE);
      const nudged = { ...scalars };
      nudged.gg *= factor(1);
      nudged.gd *= factor(2);
      nudged.gy *= factor(3);
      nudged.gp *= factor(4);
      nudged.dd *= factor(5);
      nudged.dy *= factor(6);
      nudged.dp *= factor(7);
      nudged.yy *= factor(8);
      nudged.py *= factor(9);
      nudged.pp *= factor(10);
      doubt = Math.max(doubt, Math.abs(this.ratioFrom(nudged, { g: 0, d: 0, y: 0 }) - ratio));
    }
    return doubt;
  }

  private ratioFrom(s: Products, c: Coefficients): number {
    this.method.coefficients(s, this.settings.parameters, c);
    const ratio = -(c.g + (c.d * s.gd + c.y * s.gy) / s.gg);
    return Number.isFinite(ratio) ? ratio : NaN;
  }
}
