import type { Target } from '../../objective/types.js';

/** What an experiment is about. A file's text is not part of it: each run reads that afresh. */
export interface Subject {
  target: Target;
  kind: 'objective' | 'system';
  title: string;
  /** The number of variables, where the signature fixes it. */
  size?: number;
}

/** The same for the same function, whatever its text is now. */
export function keyOf(target: Target): string {
  if (target.kind === 'file') return JSON.stringify(['file', target.path, target.name ?? '']);
  return JSON.stringify([target.kind, target.kind === 'problem' ? target.id : target.text]);
}

/** The file that a target was taken from, if any. */
export function fileOf(target: Target): string | undefined {
  if (target.kind === 'expression') return target.origin?.file;
  return target.kind === 'file' ? target.path : undefined;
}
