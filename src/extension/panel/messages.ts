// What the panel asks of the editor.
import * as vscode from 'vscode';
import { auditToLatex } from '../../audit/latex.js';
import { InputError } from '../../engine/inputError.js';
import { fileOf } from '../../objective/targets.js';
import type { Target } from '../../objective/types.js';
import type { KeptRunAction, PanelQuery, WebviewMessage } from '../../protocol/panel.js';
import type { RunRequest } from '../../protocol/run.js';
import { traceToCsv } from '../../runner/traceCsv.js';
import { EXPORT_EXTENSIONS, exportReport } from '../../report/export/index.js';
import { buildReport } from '../../report/index.js';
import { findProblem } from '../../sources/collection/index.js';
import { galleryIn } from '../../study/applications/pictures.js';
import { commandId } from '../commandIds.js';
import { showNewFormula } from '../commands/newFiles.js';
import { chooseResults } from '../commands/studies.js';
import { homeFolder, uriOf } from '../editor/documents.js';
import { writeAnswer } from '../editor/writeAnswer.js';
import type { Lab } from '../lab.js';
import { AuditSession } from '../sessions/auditSession.js';
import { controlsFor } from '../sessions/request.js';
import { faultOf } from '../sessions/session.js';
import { StudySession } from '../sessions/studySession.js';
import type { Subject } from '../sessions/subject.js';
import { reveal, saveAs } from '../workspace/files.js';
import { mayRun } from '../workspace/trust.js';
import type { Focus } from './stage.js';

export async function receive(lab: Lab, message: WebviewMessage): Promise<unknown> {
  const { stage } = lab;
  const { current, experiment } = stage;
  const study = current instanceof StudySession ? current : undefined;
  const audit = current instanceof AuditSession ? current : undefined;
  switch (message.type) {
    case 'ready':
      lab.sendCatalog();
      lab.catalog.follow();
      lab.drafts.refresh();
      return stage.pageLoaded();
    case 'query':
      return answer(lab, message);
    case 'run':
    case 'compare':
      // Tables alone are only read again.
      if (study && !study.folder) return study.start();
      if (!mayRun()) return undefined;
      lab.queries.abandon();
      if (!experiment || !message.controls) return (study ?? audit)?.start();
      return experiment.adjust(message.controls, message.type === 'compare' ? message.methods : []);
    case 'resetControls':
      if (!experiment || !mayRun()) return undefined;
      lab.queries.abandon();
      return lab.experiments.reset(experiment);
    case 'supply': {
      const path = experiment && fileOf(experiment.subject.target);
      if (path) return lab.execute('optimizeAtSize', [uriOf(path)]);
      return mayRun() && audit?.startWithPlainDescent();
    }
    case 'keptRun':
      return actOnKeptRun(lab, message.id, message.action);
    case 'cancel':
      return current?.cancel();
    case 'back':
      return stage.back();
    case 'rerunOnSave':
      if (experiment) experiment.rerunOnSave = message.enabled;
      return experiment && stage.changed(experiment);
    case 'reveal':
      return reveal(message.location);
    case 'copy':
      await vscode.env.clipboard.writeText(message.text);
      return vscode.window.setStatusBarMessage('Copied.', 3000);
    case 'writeAnswer':
      return (
        experiment &&
        writeAnswer(lab.parts.analyses, experiment.subject.target, experiment.run, message.place)
      );
    case 'command':
      return vscode.commands.executeCommand(commandId(message.id));
    case 'saveFile':
      return saveAs(message.name, () => message.content);
    case 'saveRun': {
      const { run } = experiment ?? {};
      return run?.result && saveAs(`${run.setup?.name ?? 'run'}.cgrun.json`, () => run.format());
    }
    case 'exportTrace': {
      const { run } = experiment ?? {};
      return (
        run &&
        saveAs(`${run.setup?.name ?? 'run'}-trace.csv`, () => traceToCsv(run.trace.rows(), run))
      );
    }
    case 'exportReport': {
      if (!study) return undefined;
      const report = buildReport(study.results, message);
      const part =
        message.format === 'svg' || message.format === 'pgfplots'
          ? `-${message.profile}-profile`
          : '';
      return saveAs(`${report.title}${part}.${EXPORT_EXTENSIONS[message.format]}`, () =>
        exportReport(report, message.format, message),
      );
    }
    case 'addResults':
      return study?.addTables(await chooseResults());
    case 'openPictures':
      if (!study?.folder) return undefined;
      return vscode.commands.executeCommand(
        'markdown.showPreview',
        vscode.Uri.file(galleryIn(study.folder)),
      );
    case 'openCell': {
      if (!study || !mayRun()) return undefined;
      const { row } = message;
      const focus: Focus = { tab: row.claimViolations ? 'checks' : 'trace' };
      return replay(lab, row.problem, await study.requestFor(row), focus);
    }
    case 'replayCounterexample':
      return audit && replayCounterexample(lab, audit, message.on);
    case 'openConstructed': {
      const constructed = audit?.result?.constructed;
      return constructed && showNewFormula(constructed.formula);
    }
    case 'exportAudit': {
      const result = audit?.result;
      return result && saveAs(`${result.method}-audit.tex`, () => auditToLatex(result));
    }
  }
}

function actOnKeptRun(lab: Lab, id: string, action: KeptRunAction): unknown {
  const kept = lab.history.get(id);
  switch (action) {
    case 'overlay':
    case 'hide':
      return lab.history.overlay(kept, action === 'overlay');
    case 'pin':
    case 'unpin':
      return lab.history.pin(kept, action === 'pin');
    case 'restore':
      lab.queries.abandon();
      return lab.stage.experiment?.restore(kept);
    case 'forget':
      return lab.history.forget(kept);
    case 'diff':
      return lab.sourceDiff.show(kept);
  }
}

async function replayCounterexample(
  lab: Lab,
  { result, request, stale }: AuditSession,
  on: 'constructed' | 'problem',
): Promise<void> {
  if (stale) throw new InputError(`${stale} Choose "Search again" to audit it as it is now.`);
  const constructed = on === 'constructed' ? result?.constructed : undefined;
  const found = constructed ?? result?.counterexample;
  if (!found) return;
  const { problem, n, start, settings, iteration } = found;
  const target: Target = constructed
    ? { kind: 'expression', text: constructed.formula }
    : { kind: 'problem', id: problem };
  await replay(
    lab,
    constructed ? 'counterexample' : problem,
    { target, n, start, settings, method: request.method },
    { tab: 'checks', iteration },
  );
}

async function answer(lab: Lab, query: PanelQuery): Promise<void> {
  const { id } = query;
  try {
    lab.panel.post({
      type: 'reply',
      id,
      answer: await lab.queries.answer(lab.stage.experiment, query),
    });
  } catch (error) {
    lab.panel.post({ type: 'refusal', id, message: faultOf(error).message });
  }
}

async function kindOfTarget(lab: Lab, target: Target): Promise<Subject['kind']> {
  switch (target.kind) {
    case 'problem':
      return findProblem(target.id).kind;
    case 'expression': {
      const { definitions } = await lab.analyzeFormula(target.text, homeFolder(), true);
      return definitions[0]?.kind === 'system' ? 'system' : 'objective';
    }
    case 'file':
      return 'objective';
  }
}

/** Runs one run of a study or an audit again, to show its trace. Back returns from it. */
async function replay(lab: Lab, title: string, request: RunRequest, focus: Focus): Promise<void> {
  if (!mayRun()) return;
  const { target } = request;
  const kind = await kindOfTarget(lab, target);
  const { cwd, fallbackFolder } = request;
  const folders = cwd === undefined ? undefined : { cwd, fallbackFolder };
  const experiment = lab.experiments.open({ target, kind, title, folders });
  lab.stage.show(experiment, { from: lab.stage.current, focus });
  await experiment.start(controlsFor(request, homeFolder()));
}
