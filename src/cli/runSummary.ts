import type { CheckSummary, ResolvedSettings } from '../engine/types.js';
import { brief } from '../engine/wording.js';
import type { FinishedRun, RunResult } from '../protocol/run.js';
import { formatColumns, formatNotice, formatVector } from './output.js';

export function runJson({ setup, result }: FinishedRun): Record<string, unknown> {
  const { f, gradientNorm, location, warnings, ...rest } = result;
  return {
    ...rest,
    message: formatNotice({ message: result.message, location }),
    ...(setup?.kind === 'system' ? { residualNorm: gradientNorm } : { f, gradientNorm }),
    gradientSource: result.gradientSource ?? null,
    warnings: warnings.map(formatNotice),
    variables: setup?.variables,
    formula: setup?.mathematics?.tex,
    settings: setup?.settings,
  };
}

export function runText({ setup, result }: FinishedRun): string {
  if (!setup) return formatNotice(result);
  const { settings } = setup;
  const norm = settings.norm === 'inf' ? '∞' : '₂';
  const size = brief(result.gradientNorm, 3);
  const ofKind =
    setup.kind === 'system'
      ? [
          [`‖F‖${norm}`, size],
          ['evaluations', `${result.functionEvaluations} of F`],
        ]
      : [
          ['f', brief(result.f, 12)],
          [`‖g‖${norm}`, size],
          ['evaluations', `${result.functionEvaluations} of f, ${result.gradientEvaluations} of g`],
          ['gradient', describeGradient(result)],
        ];
  const facts = [
    [setup.kind === 'system' ? 'system' : 'function', `${setup.name}, n = ${setup.n}`],
    ['method', describeMethodUsed(result.method, settings)],
    ...(result.x.length > 0 ? [['x', formatVector(result.x, setup.variables)]] : []),
    ...ofKind,
    ['iterations', `${result.iterations} in ${brief(result.seconds, 2)} s`],
  ];
  const checks = result.checks.filter(({ checked }) => checked > 0).map(describeCheck);
  const parts = [formatNotice(result), formatColumns(facts, '  ')];
  if (checks.length > 0) parts.push(`Checks\n${formatColumns(checks, '  ')}`);
  return parts.join('\n\n');
}

export function describeGradient({
  gradientSource,
  gradientPath,
}: Pick<RunResult, 'gradientSource' | 'gradientPath'>): string {
  if (gradientSource !== 'automatic' || !gradientPath) return gradientSource ?? 'unknown';
  if (gradientPath.kind === 'adjoint') return 'automatic, by generated adjoint code';
  const { obstacle } = gradientPath;
  return `automatic, by the general tape${obstacle ? ` (${formatNotice(obstacle)})` : ''}`;
}

function describeMethodUsed(id: string, settings: ResolvedSettings): string {
  const parameters = Object.entries(settings.parameters).map(([name, value]) => `${name}=${value}`);
  const restart = settings.restart === 'none' ? [] : [`${settings.restart} restarts`];
  const method = parameters.length > 0 ? `${id} (${parameters.join(', ')})` : id;
  return [method, `${settings.lineSearch} search`, ...restart].join(', ');
}

function describeCheck(check: CheckSummary): string[] {
  const { id, checked, violations, firstViolation, worst, claim, condition } = check;
  if (violations === 0) return [id, `no violation in ${checked}`, condition];
  const atWorst = worst === null ? '' : `, worst ${brief(worst, 4)}`;
  const outside = claim?.withinHypotheses === false ? " (outside the claim's hypotheses)" : '';
  return [
    id,
    `VIOLATED in ${violations} of ${checked}`,
    `${condition}: first at iteration ${firstViolation}${atWorst}${outside}`,
  ];
}
