// Brings back the page that the panel showed before a reload. Nothing of the user's runs.
import { existsSync } from 'node:fs';
import { savedExperiment } from '../commands/functions.js';
import { newStudySession } from '../commands/studies.js';
import type { Lab } from '../lab.js';
import type { Bookmark } from '../sessions/history/desk.js';
import type { Session } from '../sessions/session.js';

export async function revive(lab: Lab): Promise<void> {
  const { front } = lab.desk;
  const session = front && (await sessionAt(lab, front));
  // The user may have begun something else meanwhile.
  if (session && !lab.stage.current) lab.stage.show(session, { quietly: true });
}

/** Undefined if what it showed is gone. */
async function sessionAt(lab: Lab, bookmark: Bookmark): Promise<Session | undefined> {
  switch (bookmark.kind) {
    case 'run': {
      const kept = lab.history.find(bookmark.id);
      return kept && lab.experiments.revive(kept);
    }
    case 'savedRun':
      return existsSync(bookmark.path) ? savedExperiment(lab, bookmark.path) : undefined;
    case 'audit':
      return lab.audits.find(bookmark.method);
    case 'study': {
      const session = newStudySession(lab);
      return (await session.restore(bookmark)) ? session : undefined;
    }
  }
}
