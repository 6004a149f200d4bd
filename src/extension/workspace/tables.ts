// Opens tables of results, and asks where one does not explain itself.
import * as vscode from 'vscode';
import { AmbiguousTable, type Answers } from '../../report/results/answers.js';
import { readerFor } from '../../report/results/index.js';
import type { ResultSet } from '../../report/results/types.js';
import { loadResults } from '../../study/folder/loadResults.js';
import { plain } from './errors.js';

/** Undefined if the user leaves a question unanswered. Each file has answers of its own. */
export async function openTables(paths: string[]): Promise<ResultSet | undefined> {
  const given = new Map<string, Answers>();
  for (;;) {
    try {
      return loadResults(paths, await readerFor(paths, (path) => given.get(path) ?? {}));
    } catch (error) {
      if (!(error instanceof AmbiguousTable)) throw error;
      // The place in a workbook ends in the name of the sheet.
      const path = error.location!.file.replace(/(\.xls[xm]) \[.*\]$/i, '$1');
      const answers = await ask(error, given.get(path) ?? {});
      if (!answers) return undefined;
      given.set(path, answers);
    }
  }
}

async function ask(
  { doubt, question }: AmbiguousTable,
  answers: Answers,
): Promise<Answers | undefined> {
  const options = { title: plain(doubt), ignoreFocusOut: true };
  const withColumn = (heading: string, meaning: string): Answers => ({
    ...answers,
    columns: { ...answers.columns, [heading]: meaning },
  });
  switch (question.kind) {
    case 'solved': {
      const placeHolder = 'Tick the values that mean success, or none to leave the column out';
      const values = await vscode.window.showQuickPick(question.values, {
        ...options,
        placeHolder,
        canPickMany: true,
      });
      if (values?.length === 0) return withColumn(question.heading, 'ignore');
      return values && { ...answers, solved: { ...answers.solved, [question.heading]: values } };
    }
    case 'column': {
      const placeHolder = `The column that holds "${question.meaning}"`;
      const heading = await vscode.window.showQuickPick(question.headings, {
        ...options,
        placeHolder,
      });
      return heading ? withColumn(heading, question.meaning) : undefined;
    }
    case 'cells': {
      const cells = await vscode.window.showInputBox({ ...options, placeHolder: 'NI/NF/CPU' });
      return cells ? { ...answers, cells } : undefined;
    }
    case 'sheet': {
      const sheet = await vscode.window.showQuickPick(question.names, options);
      return sheet ? { ...answers, sheet } : undefined;
    }
  }
}
