import type { HostMessage, PanelQueries, TabId, WebviewMessage } from '../src/protocol/panel.js';
import { fromWire, toWire } from '../src/protocol/wire.js';
import type { Metric } from '../src/report/results/types.js';

/** What the panel keeps while it is hidden or reloaded. The editor keeps the runs. */
interface Memory {
  tab?: TabId;
  settingsOpen?: boolean;

  chosen?: { runId: number; iteration: number };

  studyTab?: string;
  /** The title of the reproduction on show, if the study is one. */
  paper?: string;
  metric?: Metric;
  baseline?: string;
}

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): Memory | undefined;
  setState(state: Memory): void;
};

type Reply = Extract<HostMessage, { type: 'reply' | 'refusal' }>;
export type News = Exclude<HostMessage, Reply>;

const editor = acquireVsCodeApi();
const waiting = new Map<number, (reply: Reply) => void>();
// Replies to the page as it was before a reload must not match the questions of this one.
let nextQueryId = Date.now();

/** Whether the user has touched this page. Until then, a restored run must not call their code. */
let isPrompted = false;

export const memory: Readonly<Memory> = editor.getState() ?? {};

export function remember(changes: Memory): void {
  editor.setState(Object.assign(memory, changes));
}

export function send(message: WebviewMessage): void {
  editor.postMessage(toWire(message));
}

/** No question waits for ever. The pictures call the user's function, and may take long. */
const PATIENCE_MS = { rows: 3000, line: 600_000, surface: 600_000, picture: 600_000 };

/** Rejects with the editor's reason if it refuses. */
export function query<Name extends keyof PanelQueries>(
  name: Name,
  ask: PanelQueries[Name]['ask'],
): Promise<PanelQueries[Name]['answer']> {
  const id = nextQueryId++;
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => waiting.get(id)?.({ type: 'refusal', id, message: 'The editor did not answer.' }),
      PATIENCE_MS[name],
    );
    waiting.set(id, (reply) => {
      clearTimeout(timer);
      waiting.delete(id);
      if (reply.type === 'reply') resolve(reply.answer as PanelQueries[Name]['answer']);
      else reject(new Error(reply.message));
    });
    send({ type: 'query', id, name, ask, isPrompted } as WebviewMessage);
  });
}

export function connect(onNews: (news: News) => void): void {
  window.addEventListener('message', (event) => {
    const message = fromWire<HostMessage>(event.data);
    if (message.type === 'reply' || message.type === 'refusal') {
      waiting.get(message.id)?.(message);
    } else {
      onNews(message);
    }
  });
  for (const type of ['pointerdown', 'keydown'])
    window.addEventListener(type, () => (isPrompted = true), { capture: true });
  send({ type: 'ready' });
}
