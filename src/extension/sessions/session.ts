import { InputError } from '../../engine/inputError.js';
import type { View } from '../../protocol/panel.js';
import type { Fault } from '../../protocol/run.js';
import { log } from '../../runner/log.js';
import { JobAborted } from '../../runner/runner.js';
import type { Bookmark } from './history/desk.js';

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
  /** How to come back to it after a reload. */
  bookmark(): Bookmark | undefined;
  cancel(): void;
  /** The panel has moved on, and Back will not return here. */
  leave(): void;
}

/** What to tell the user. An error that is not the input's fault also goes to the log, with its stack. */
export function faultOf(error: unknown): Fault {
  if (!(error instanceof InputError)) {
    if (!(error instanceof JobAborted))
      log.error((error instanceof Error && error.stack) || String(error));
    return { message: error instanceof Error ? error.message : String(error) };
  }
  return { message: error.message, location: error.location, code: error.code };
}
