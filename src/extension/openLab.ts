// The part of the extension that loads on first use: the lab, and what its commands and messages do.
import {
  openRun,
  optimize,
  optimizeAtSize,
  optimizeExpression,
  showPanel,
} from './commands/functions.js';
import { newMethod, openExamples, openProblem } from './commands/newFiles.js';
import {
  auditMethod,
  benchmarkMethod,
  openResults,
  reproducePaper,
  runApplication,
  runStudyFile,
} from './commands/studies.js';
import { type Handlers, Lab, type Parts } from './lab.js';
import { receive } from './panel/messages.js';
import { revive } from './panel/revive.js';
import { resolve } from 'node:path';
import { preferSifFolder } from '../sources/sif/folder.js';
import { openCutestProblem } from './commands/sif.js';
import { setting } from './configuration.js';
import { homeFolder } from './editor/documents.js';

const HANDLERS: Handlers['commands'] = {
  optimize,
  compare: (lab, args) => optimize(lab, args, true),
  optimizeExpression,
  optimizeAtSize,
  openProblem,
  openCutestProblem,
  newMethod,
  runApplication,
  benchmarkMethod,
  auditMethod,
  runStudy: runStudyFile,
  reproducePaper,
  openResults,
  openRun,
  cancel: ({ stage }) => stage.busy.forEach((session) => session.cancel()),
  showPanel,
  openExamples,
};

export function openLab(parts: Parts): Lab {
  preferSifFolder(() => setting('sifFolder') && resolve(homeFolder(), setting('sifFolder')));
  return new Lab(parts, { commands: HANDLERS, receive, revive });
}
