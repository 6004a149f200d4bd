/** Work rests for this many times as long as it took, which leaves the page free for the user. */
const REST_FACTOR = 3;

/** Returns a function that asks for `work`. Requests that come together are served once. */
export function throttled(work: () => void): () => void {
  let pending = false;
  let readyAt = 0;
  const serve = (): void => {
    pending = false;
    const began = performance.now();
    work();
    const ended = performance.now();
    readyAt = ended + Math.min(REST_FACTOR * (ended - began), 1000);
  };
  return () => {
    if (pending) return;
    pending = true;
    setTimeout(serve, Math.max(0, readyAt - performance.now()));
  };
}

/** The answer to the newest of a run of slow questions. Those overtaken meanwhile are not asked. */
export class Latest<Answer> {
  answer?: Answer;
  refusal?: string;
  private key?: string;
  private next?: () => Promise<Answer>;
  private busy = false;

  constructor(private readonly onSettled: () => void) {}

  /** Does nothing if `key` is that of the last question. */
  ask(key: unknown, question: () => Promise<Answer>): void {
    const text = JSON.stringify(key);
    if (text === this.key) return;
    this.key = text;
    this.answer = this.refusal = undefined;
    this.next = question;
    if (!this.busy) void this.work();
  }

  private async work(): Promise<void> {
    this.busy = true;
    while (this.next) {
      const question = this.next;
      this.next = undefined;
      const [outcome] = await Promise.allSettled([question()]);
      if (this.next) continue;
      if (outcome.status === 'fulfilled') this.answer = outcome.value;
      else this.refusal = (outcome.reason as Error).message;
    }
    this.busy = false;
    this.onSettled();
  }
}
