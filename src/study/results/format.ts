import Papa from 'papaparse';
import type { ResultRow } from '../types.js';
import { protectText } from './cellText.js';
import { READABLE_COLUMNS, RESULT_COLUMNS, type Column } from './columns.js';

/** The first line of results.csv, without its line end. */
export const RESULTS_HEADER: string = RESULT_COLUMNS.join(',');

/** One line of results.csv, without its line end. No cell holds a line break. */
export function formatResultLine(row: ResultRow): string {
  return formatLine(row, RESULT_COLUMNS);
}

/** A whole file. */
export function formatResults(rows: readonly ResultRow[]): string {
  const columns = rows.some((row) => row.cost !== undefined) ? READABLE_COLUMNS : RESULT_COLUMNS;
  return [columns.join(','), ...rows.map((row) => formatLine(row, columns)), ''].join('\n');
}

function formatLine(row: ResultRow, columns: readonly Column[]): string {
  const cells = columns.map((column) => {
    const value = row[column];
    return typeof value === 'string' ? protectText(value) : String(value ?? '');
  });
  // A spreadsheet that splits at semicolons must not find a formula after one.
  return Papa.unparse([cells], { quotes: cells.map((cell) => cell.includes(';')) });
}
