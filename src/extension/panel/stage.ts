import * as vscode from 'vscode';
import type { HostMessage } from '../../protocol/panel.js';
import { Experiment } from '../sessions/experiment.js';
import type { Desk } from '../sessions/history/desk.js';
import type { Run } from '../sessions/run.js';
import type { Session } from '../sessions/session.js';
import type { Panel } from './panel.js';
import { ProgressIndicator } from './progress.js';

export type Focus = Omit<Extract<HostMessage, { type: 'focus' }>, 'type'>;

const VIEW_INTERVAL_MS = 30;

/**
 * Which session the panel shows. Beneath it lie those that Back returns to: the one from which it
 * was opened, and the studies and audits that are still running.
 */
export class Stage {
  private sessions: Session[] = [];
  private readonly progress = new ProgressIndicator();
  private timer?: NodeJS.Timeout;
  private viewIsDue = false;
  private running = false;
  private turn = 0;
  /** Kept until a page has loaded, since the message may have gone to none. */
  private focus?: Focus;
  private pageIsLive = false;

  constructor(
    private readonly panel: Panel,
    private readonly desk: Pick<Desk, 'front'>,
  ) {}

  get current(): Session | undefined {
    return this.sessions.at(-1);
  }

  get experiment(): Experiment | undefined {
    return this.current instanceof Experiment ? this.current : undefined;
  }

  get busy(): Session[] {
    return this.sessions.filter((session) => session.activity());
  }

  show(session: Session, options: { from?: Session; focus?: Focus; quietly?: boolean } = {}): void {
    const stays = (other: Session): boolean =>
      other === options.from || (!(other instanceof Experiment) && other.activity() !== undefined);
    const others = this.sessions.filter((other) => other !== session);
    this.sessions = [...others.filter(stays), session];
    for (const other of others) if (!this.sessions.includes(other)) other.leave();
    this.focus = options.focus;
    this.turn++;
    if (!options.quietly) this.panel.reveal();
    this.changed(session);
  }

  back(): void {
    if (this.sessions.length < 2) return;
    const left = this.sessions.pop();
    this.focus = undefined;
    this.turn++;
    left?.leave();
    this.changed(this.sessions[this.sessions.length - 1]);
  }

  changed(session: Session): void {
    this.progress.follow(session);
    if (this.running !== this.busy.length > 0) {
      this.running = !this.running;
      void vscode.commands.executeCommand('setContext', 'cglab.running', this.running);
    }
    if (session !== this.current) return;
    this.viewIsDue = true;
    this.timer ??= setTimeout(() => this.tick());
  }

  progressed(session: Session, { id, trace }: Run): void {
    if (session !== this.current) return;
    this.panel.post({ type: 'progress', runId: id, rowCount: trace.rowCount });
  }

  pageLoaded(): void {
    this.pageIsLive = true;
    this.postView();
  }

  pageLost(): void {
    this.pageIsLive = false;
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const session of this.sessions.splice(0)) session.leave();
  }

  private tick(): void {
    this.timer = this.viewIsDue ? setTimeout(() => this.tick(), VIEW_INTERVAL_MS) : undefined;
    if (!this.viewIsDue) return;
    this.postView();
    this.desk.front = this.current?.bookmark();
  }

  private postView(): void {
    this.viewIsDue = false;
    const view = this.current?.view() ?? { kind: 'empty' };
    this.panel.post({ type: 'view', view, canGoBack: this.sessions.length > 1, turn: this.turn });
    if (!this.focus || !this.pageIsLive) return;
    this.panel.post({ type: 'focus', ...this.focus });
    this.focus = undefined;
  }
}
