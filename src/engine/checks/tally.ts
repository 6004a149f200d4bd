import { CHECK_IDS, type CheckId } from '../trace.js';
import type { CheckSummary } from '../types.js';

/** The running account of one condition. */
export class Tally {
  readonly summary: CheckSummary;
  private readonly bit: number;

  /** `worstIs` says at which end the checked quantity is bad. */
  constructor(
    id: CheckId,
    condition: string,
    private readonly worstIs: 'least' | 'greatest',
    claim?: CheckSummary['claim'],
  ) {
    this.bit = 1 << CHECK_IDS.indexOf(id);
    this.summary = {
      id,
      condition,
      checked: 0,
      violations: 0,
      firstViolation: null,
      worst: null,
      worstIteration: null,
      ...(claim && { claim }),
    };
  }

  /** Returns the bit to set in the trace's `violations`. */
  record(iteration: number, quantity: number, isViolated: boolean): number {
    const { summary } = this;
    summary.checked++;
    // Once there is a violation, the worst is the worst violation.
    const competes = isViolated || summary.violations === 0;
    const isFirstViolation = isViolated && summary.violations === 0;
    const isWorse =
      summary.worst === null ||
      (this.worstIs === 'least' ? quantity < summary.worst : quantity > summary.worst);
    if (competes && (isWorse || isFirstViolation) && Number.isFinite(quantity)) {
      summary.worst = quantity;
      summary.worstIteration = iteration;
    }
    if (!isViolated) return 0;
    summary.violations++;
    summary.firstViolation ??= iteration;
    return this.bit;
  }
}
