import * as vscode from 'vscode';
import type { Session } from '../sessions/session.js';
import { plain } from '../workspace/errors.js';

/** Most runs are over by then, and a notification would only flash. */
const DELAY_MS = 1500;
const REFRESH_MS = 250;

/** A notification with Cancel for each session that is at work. */
export class ProgressIndicator {
  private readonly followed = new Set<Session>();

  follow(session: Session): void {
    if (this.followed.has(session) || !session.activity()) return;
    this.followed.add(session);
    setTimeout(() => void this.show(session), DELAY_MS);
  }

  private async show(session: Session): Promise<void> {
    const first = session.activity();
    if (first) {
      const location = vscode.ProgressLocation.Notification;
      const options = { location, title: plain(first.title), cancellable: true };
      await vscode.window.withProgress(options, async (progress, token) => {
        token.onCancellationRequested(() => session.cancel());
        let percent = 0;
        for (let now = session.activity(); now && !token.isCancellationRequested;) {
          const increment = now.fraction === undefined ? undefined : 100 * now.fraction - percent;
          percent += increment ?? 0;
          progress.report({ message: plain(now.detail), increment });
          await new Promise((resolve) => setTimeout(resolve, REFRESH_MS));
          now = session.activity();
        }
      });
    }
    this.followed.delete(session);
    this.follow(session);
  }
}
