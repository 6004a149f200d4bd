import { createHash } from 'node:crypto';

/** A short hash of source text. Line ends do not count, as a checkout may change them. */
export function fingerprintOf(text: string): string {
  return createHash('sha256').update(text.replace(/\r\n?/g, '\n')).digest('hex').slice(0, 16);
}
