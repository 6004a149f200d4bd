export const COMMANDS = [
  'optimize',
  'compare',
  'optimizeExpression',
  'optimizeAtSize',
  'openProblem',
  'openCutestProblem',
  'newMethod',
  'benchmarkMethod',
  'auditMethod',
  'runApplication',
  'runStudy',
  'reproducePaper',
  'openResults',
  'openRun',
  'cancel',
  'showPanel',
  'openExamples',
] as const;
export type Command = (typeof COMMANDS)[number];

export function commandId(command: Command): string {
  return `cglab.${command}`;
}

export const PANEL_TYPE = 'cglab.panel';
