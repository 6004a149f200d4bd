import * as vscode from 'vscode';

/** Whether the user's text may be run. If not, the user is told how to allow it. */
export function mayRun(): boolean {
  if (vscode.workspace.isTrusted) return true;
  const message = 'CG Lab runs nothing in Restricted Mode. Trust this workspace to go on.';
  void vscode.window.showWarningMessage(message, 'Manage Workspace Trust').then((choice) => {
    if (choice) void vscode.commands.executeCommand('workbench.trust.manage');
  });
  return false;
}
