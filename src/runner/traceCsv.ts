import {
  CHECK_IDS,
  RESTART_REASONS,
  TRACE_COLUMNS,
  TRACE_WIDTH,
  type TraceColumn,
} from '../engine/trace.js';
import type { RunSetup } from '../protocol/run.js';

/** One line for each iteration. What does not apply is empty; restarts and violations are named. */
export function traceToCsv(rows: Float64Array, kind: RunSetup['kind'] = 'objective'): string {
  const header = TRACE_COLUMNS.map((name) =>
    kind === 'system' && name === 'gradientNorm' ? 'residualNorm' : name,
  );
  const lines = [header.join(',')];
  for (let at = 0; at < rows.length; at += TRACE_WIDTH) {
    lines.push(TRACE_COLUMNS.map((name, column) => cell(name, rows[at + column])).join(','));
  }
  return `${lines.join('\n')}\n`;
}

function cell(column: TraceColumn, value: number): string {
  if (Number.isNaN(value)) return '';
  if (column === 'restart') return value === 0 ? '' : RESTART_REASONS[value];
  if (column === 'violations') return CHECK_IDS.filter((_, bit) => value & (1 << bit)).join(' ');
  return String(value);
}
