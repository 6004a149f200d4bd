import type { JobEvent } from '../../protocol/jobs.js';
import type { SharedState } from '../sharedState.js';

/** How a job reaches the world outside its thread. */
export interface JobContext {
  emit(event: JobEvent): void;
  shared: SharedState;
}
