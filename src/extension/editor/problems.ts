import * as vscode from 'vscode';
import { isInFile } from '../../engine/inputError.js';
import type { Notice } from '../../objective/types.js';
import { rangeOf, uriOf } from './documents.js';

export interface Findings {
  errors: readonly Notice[];
  warnings?: readonly Notice[];
}

/** Our entries in the Problems view. What both the analysis and a run found is listed once. */
export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('cglab');
  private readonly findings = new Map<object, Findings>();

  /** Replaces all that this owner has reported. A notice that has no place is left out. */
  set(owner: object, findings: Findings): void {
    if (findings.errors.length === 0 && !findings.warnings?.length) return this.clear(owner);
    this.findings.set(owner, findings);
    this.publish();
  }

  clear(owner: object): void {
    if (this.findings.delete(owner)) this.publish();
  }

  dispose(): void {
    this.collection.dispose();
  }

  private publish(): void {
    const entries = new Map<string, [vscode.Uri, vscode.Diagnostic[]]>();
    const add = ({ message, location }: Notice, severity: vscode.DiagnosticSeverity): void => {
      if (!isInFile(location)) return;
      const uri = uriOf(location.file);
      const diagnostic = new vscode.Diagnostic(rangeOf(location), message, severity);
      diagnostic.source = 'CG Lab';
      entries.set(`${uri} ${location.line} ${message}`, [uri, [diagnostic]]);
    };
    for (const { errors, warnings = [] } of this.findings.values()) {
      for (const warning of warnings) add(warning, vscode.DiagnosticSeverity.Warning);
      for (const error of errors) add(error, vscode.DiagnosticSeverity.Error);
    }
    this.collection.clear();
    this.collection.set([...entries.values()]);
  }
}
