import { methodNameOf } from '../../objective/references.js';
import type { MethodReference } from '../../objective/types.js';
import type { AuditView } from '../../protocol/panel.js';
import { Runner } from '../../runner/runner.js';
import type { AuditProgress, AuditRequest, AuditResult } from '../../audit/types.js';
import { BackgroundWork } from './backgroundWork.js';
import type { Bookmark, KeptAudit } from './history/desk.js';
import type { Activity, Session } from './session.js';
import { SourceWatch, type Sources } from './sourceWatch.js';

interface AuditHost {
  dist: string;
  sources: Sources;
  changed(): void;
  keep(audit: KeptAudit): void;
}

/** A file's path, or a built-in method's id. */
export function auditKey(method: MethodReference): string {
  return typeof method === 'string' ? method : method.path;
}

/** An audit, in a process of its own, so that other runs need not wait for it. */
export class AuditSession implements Session {
  result?: AuditResult;
  private progress: AuditProgress = { runs: 0, fraction: 0 };
  private readonly work: BackgroundWork = new BackgroundWork(() => this.host.changed());

  private watch?: SourceWatch;

  constructor(
    readonly request: AuditRequest,
    private readonly host: AuditHost,
  ) {}

  get title(): string {
    const { method } = this.request;
    return typeof method === 'string' ? method : methodNameOf(method.path);
  }

  get stale(): string | undefined {
    return this.watch?.change;
  }

  /** Shows a kept answer, once it is known whether it is out of date. */
  async restore({ result, stamps }: KeptAudit): Promise<void> {
    this.watch = new SourceWatch(this.host.sources, () => this.host.changed());
    await this.watch.resume(stamps);
    if (!this.work.isRunning) this.result = result;
    this.host.changed();
  }

  /** For a method that claims nothing, and cannot be searched without a claim. */
  startWithPlainDescent(): Promise<void> {
    this.request.settings = { sufficientDescent: 0 };
    return this.start();
  }

  /** Each start takes the next seed, so that searching again tries other runs. */
  start(): Promise<void> {
    return this.work.run(async (signal) => {
      const runner = new Runner(this.host.dist);
      this.readMethod();
      this.request.seed = (this.request.seed ?? 0) + 1;
      [this.result, this.progress] = [undefined, { runs: 0, fraction: 0 }];
      try {
        this.result = await runner.run('audit', this.request, {
          signal,
          onEvent: (event) => {
            if (event.type !== 'audit') return;
            this.progress = event.progress;
            this.host.changed();
          },
        });
        const { request, result } = this;
        const stamps = (await this.watch?.stamps()) ?? [];
        this.host.keep({
          method: auditKey(request.method),
          request: { ...request },
          result,
          stamps,
        });
      } finally {
        await runner.dispose();
      }
    });
  }

  view(): AuditView {
    const { title, result, stale, work } = this;
    return {
      kind: 'audit',
      title,
      result,
      stale,
      fault: work.fault,
      progress: work.isRunning ? this.progress : undefined,
    };
  }

  bookmark(): Bookmark {
    return { kind: 'audit', method: auditKey(this.request.method) };
  }

  activity(): Activity | undefined {
    const { runs, fraction } = this.progress;
    return this.work.isRunning
      ? { title: `Auditing ${this.title}`, detail: `${runs} runs`, fraction }
      : undefined;
  }

  cancel(): void {
    this.work.cancel();
  }

  /** Its answer lives on in the lens, so its file is still watched. */
  leave(): void {
    this.cancel();
  }

  dispose(): void {
    this.cancel();
    this.watch?.dispose();
  }

  /** Takes a method file's text as it is now, and watches for edits. */
  private readMethod(): void {
    const { method } = this.request;
    if (typeof method === 'string') return;
    this.watch?.dispose();
    this.watch = new SourceWatch(this.host.sources, () => this.host.changed());
    this.watch.add([method.path]);
    this.request.method = { ...method, text: this.watch.unsaved[method.path] };
  }
}
