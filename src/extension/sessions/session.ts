import { InputError } from '../../engine/inputError.js';
import type { View } from '../../protocol/panel.js';
import type { Fault } from '../../protocol/run.js';

/** Work under way, as the progress indicator shows it. */
export interface Activity {
  title: string;
  detail: string;
  fraction?: number;
}

/** Something that the panel can show: an experiment on one function, a study or an audit. */
export interface Session {
  view(): View;
  /** Undefined when nothing is running. */
  activity(): Activity | undefined;
  cancel(): void;
  /** The panel has moved on, and Back will not return here. */
  leave(): void;
}

export function faultOf(error: unknown): Fault {
  if (!(error instanceof InputError)) {
    return { message: error instanceof Error ? error.message : String(error) };
  }
  return { message: error.message, location: error.location, code: error.code };
}
