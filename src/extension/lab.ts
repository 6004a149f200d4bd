// Holds the runners, the panel and the sessions together.
import * as vscode from 'vscode';
import type { Analysis, Notice } from '../objective/types.js';
import type { WebviewMessage } from '../protocol/panel.js';
import { logTo } from '../runner/log.js';
import { readStudy } from '../study/file/readStudy.js';
import type { Command } from './commandIds.js';
import type { Analyses } from './editor/analyses.js';
import type { Language } from './editor/fileKind.js';
import type { Helper } from './editor/help/entry.js';
import { FORMULA_HELPER } from './editor/help/formulaHelp.js';
import type { LensProvider } from './editor/lensProvider.js';
import type { Problems } from './editor/problems.js';
import { Drafts } from './panel/drafts.js';
import { Panel } from './panel/panel.js';
import { SourceDiff } from './panel/sourceDiff.js';
import { Stage } from './panel/stage.js';
import { Audits } from './sessions/audits.js';
import { Experiments } from './sessions/experiments.js';
import { Desk } from './sessions/history/desk.js';
import { historyFolder } from './sessions/history/folder.js';
import { History } from './sessions/history/history.js';
import { Queries } from './sessions/queries.js';
import { Runners } from './sessions/runners.js';
import { faultOf } from './sessions/session.js';
import { reportingErrors } from './workspace/errors.js';
import { MethodCatalog } from './workspace/methodCatalog.js';
import { RememberedStarts } from './workspace/startPoints.js';

/** What was made at activation. */
export interface Parts {
  context: vscode.ExtensionContext;
  analyses: Analyses;
  problems: Problems;
  lenses: LensProvider;
}

export interface Handlers {
  commands: Record<Command, (lab: Lab, args: unknown[]) => unknown>;
  receive(lab: Lab, message: WebviewMessage): unknown;
  revive(lab: Lab): Promise<void>;
}

export class Lab implements vscode.Disposable {
  readonly runners: Runners;
  readonly panel: Panel;
  readonly stage: Stage;
  readonly catalog: MethodCatalog;
  readonly experiments: Experiments;
  readonly history: History;
  readonly desk: Desk;
  readonly sourceDiff: SourceDiff;
  readonly audits: Audits;
  readonly queries: Queries;
  readonly drafts: Drafts;
  readonly formulaHelper: Helper = FORMULA_HELPER;
  private readonly log: vscode.LogOutputChannel = vscode.window.createOutputChannel('CG Lab', {
    log: true,
  });
  private readonly warmed: Set<string> = new Set();

  constructor(
    readonly parts: Parts,
    private readonly handlers: Handlers,
  ) {
    const { context, problems, lenses } = parts;
    logTo(this.log);
    this.log.info(
      `CG Lab ${context.extension.packageJSON.version}, VS Code ${vscode.version}, Node ${process.version}, ${process.platform} ${process.arch}`,
    );
    const runners = (this.runners = new Runners(context.asAbsolutePath('dist')));
    this.panel = new Panel(context.extensionUri, {
      received: (message) => void reportingErrors(() => handlers.receive(this, message)),
      hidden: () => this.stage.pageLost(),
      // Work goes on, and its notification can cancel it. "Show panel" brings it back.
      closed: () => this.stage.pageLost(),
    });
    this.desk = new Desk(historyFolder(context));
    const stage = (this.stage = new Stage(this.panel, this.desk));
    this.drafts = new Drafts(runners.parser, this.panel);
    this.catalog = new MethodCatalog(runners.parser, () => this.sendCatalog());
    this.queries = new Queries({
      painter: () => runners.painter,
      trusted: () => vscode.workspace.isTrusted,
    });
    this.audits = new Audits(runners.dist, stage, lenses, this.desk);
    this.history = new History(historyFolder(context), () => {
      if (stage.experiment) stage.changed(stage.experiment);
    });
    this.sourceDiff = new SourceDiff(this.history);
    this.experiments = new Experiments({
      history: this.history,
      solver: {
        run: (...job) => {
          this.queries.abandonReplaced();
          return runners.solver.run(...job);
        },
      },
      pool: { dist: runners.dist },
      starts: new RememberedStarts(context.workspaceState),
      stage,
      problems,
      lenses,
      solved: (experiment) => this.queries.foresee(experiment),
    });
  }

  execute(command: Command, args: unknown[]): Promise<void> {
    this.log.info(`Command: ${command}`);
    return reportingErrors(() => this.handlers.commands[command](this, args));
  }

  /** Takes over the panel that the editor brings back after a reload. */
  async revivePanel(panel: vscode.WebviewPanel): Promise<void> {
    this.panel.adopt(panel);
    void reportingErrors(() => this.revive());
  }

  /** If the panel has shown nothing yet, it shows what it did before the reload. */
  async revive(): Promise<void> {
    if (!this.stage.current) await this.handlers.revive(this);
  }

  sendCatalog(): void {
    this.panel.post({ type: 'catalog', methods: this.catalog.methods });
  }

  /** Parsing is safe in an untrusted workspace: nothing of a formula's text reaches the code that we make. */
  analyzeFormula(text: string, path: string, expression: boolean = false): Promise<Analysis> {
    return this.runners.parser.run('analyzeFormula', { text, path, expression });
  }

  checkStudy(text: string, path: string): Notice[] {
    try {
      readStudy(path, text);
      return [];
    } catch (error) {
      return [faultOf(error)];
    }
  }

  lastResult(path: string, name: string): string | undefined {
    return this.experiments.lastResult(path, name) ?? this.audits.lastResult(path);
  }

  /** Loads our compilers while the user is still reading. Nothing of the user's runs. */
  warmUp(language: Language): void {
    if (language === 'sif') return;
    const compiler = language === 'mathjs' ? language : 'typescript';
    if (this.warmed.has(compiler)) return;
    this.warmed.add(compiler);
    this.runners.solver
      .run('warmUp', { language: compiler })
      .catch(() => this.warmed.delete(compiler));
  }

  dispose(): void {
    this.history.flush();
    for (const part of [
      this.sourceDiff,
      this.stage,
      this.experiments,
      this.audits,
      this.catalog,
      this.drafts,
      this.panel,
      this.runners,
    ])
      part.dispose();
    // The runners report their exits later, and a closed channel throws.
    logTo(undefined);
    this.log.dispose();
  }
}
