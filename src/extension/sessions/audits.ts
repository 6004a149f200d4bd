import type { AuditRequest } from '../../audit/types.js';
import type { MethodReference } from '../../objective/types.js';
import { settingIfSet } from '../configuration.js';
import type { LensProvider } from '../editor/lensProvider.js';
import type { Stage } from '../panel/stage.js';
import { editorSources } from '../workspace/sources.js';
import { auditKey, AuditSession } from './auditSession.js';
import type { Desk } from './history/desk.js';
import { summarizeAudit } from './summary.js';

/** The latest audit of each method, whose answer a file's lens shows. */
export class Audits {
  private readonly kept: Map<string, AuditSession> = new Map();

  constructor(
    private readonly dist: string,
    private readonly stage: Stage,
    private readonly lenses: LensProvider,
    private readonly desk: Desk,
  ) {}

  /** After a reload it is made from the kept answer, which it shows a moment later. */
  find(key: string): AuditSession | undefined {
    const stored = this.kept.has(key) ? undefined : this.desk.auditOf(key);
    if (stored) void this.create({ ...stored.request }).restore(stored);
    return this.kept.get(key);
  }

  lastResult(path: string): string | undefined {
    const { result, stale } = this.find(path) ?? {};
    return result && !stale ? summarizeAudit(result) : undefined;
  }

  open(method: MethodReference): AuditSession {
    // Left to itself, the audit ends soon after it has an answer.
    const audit = this.create({ method, seconds: settingIfSet('auditSeconds') });
    this.lenses.refresh();
    return audit;
  }

  dispose(): void {
    for (const audit of this.kept.values()) audit.dispose();
  }

  private create(request: AuditRequest): AuditSession {
    const audit: AuditSession = new AuditSession(request, {
      dist: this.dist,
      sources: editorSources,
      changed: () => this.changed(audit),
      keep: (answer) => this.desk.keepAudit(answer),
    });
    const key = auditKey(request.method);
    this.kept.get(key)?.dispose();
    this.kept.set(key, audit);
    return audit;
  }

  private changed(audit: AuditSession): void {
    this.stage.changed(audit);
    if (!audit.activity()) this.lenses.refresh();
  }
}
