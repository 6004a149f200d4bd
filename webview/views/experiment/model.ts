import type { MethodInfo } from '../../../src/engine/methods/types.js';
import type { Controls, ExperimentView, RunView } from '../../../src/protocol/panel.js';
import type { Trace, Traces } from '../../trace.js';
import type { Terms } from './terms.js';

/** What each part of an experiment's page is shown, and what it can ask for. */
export interface ExperimentModel {
  view: ExperimentView;
  trace: Trace;
  traces: Traces;
  /** Those that suit this function or system. */
  methods: MethodInfo[];
  terms: Terms;
  isBusy: boolean;
  /** Set in the first update after another function was shown. */
  isNewFunction: boolean;
  /** The iteration that the user has picked. */
  chosen?: number;
  /** Set while the picked iteration's chart has yet to be brought into view. */
  revealsChosen: boolean;
  choose(iteration: number, how?: 'showTrace' | 'stay'): void;
  /** Runs again with the header's controls, and these changes to them. */
  run(changes?: Partial<Controls>, rivals?: string[]): void;
  refresh(): void;
}

export function hasEnded({ result, fault }: RunView): boolean {
  return result !== undefined || fault !== undefined;
}

export function normLabel({ view, terms }: ExperimentModel): string {
  return `‖${terms.vector}‖${view.run.setup?.settings.norm === '2' ? '₂' : '∞'}`;
}

export const ITERATIONS = { title: 'iteration', whole: true } as const;
