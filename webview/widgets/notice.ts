import { isInFile, type SourceLocation } from '../../src/engine/inputError.js';
import type { Notice } from '../../src/objective/types.js';
import { type Attributes, type Child, h, link } from '../dom.js';
import { baseName } from '../format.js';
import { send } from '../host.js';
import { icon } from './icons.js';

export type Tone = 'pass' | 'info' | 'question' | 'warning' | 'error' | 'running';

export function sourceLink(location: SourceLocation): HTMLElement {
  return link(
    `${baseName(location.file)}:${location.line}`,
    () => send({ type: 'reveal', location }),
    { test: 'source-link', title: `${location.file}:${location.line}:${location.column}` },
  );
}

/** The message, and a link to its place. */
export function noticeText({ message, location }: Notice): Child[] {
  return isInFile(location) ? [message, ' ', sourceLink(location)] : [message];
}

/** A line of text behind an icon, so that colour is not all that tells its tone. */
export function note(tone: Tone, attributes: Attributes, ...children: Child[]): HTMLElement {
  return h('div', { class: `note ${tone}`, ...attributes }, icon(tone), h('div', {}, ...children));
}

export function faultNote(fault: Notice): HTMLElement {
  return note('error', { test: 'fault' }, ...noticeText(fault));
}

/** Says that what follows no longer describes the user's files, and offers to bring it up to date. */
export function staleNote(cause: string, test: string, renew: () => void): HTMLElement {
  const again = link('Bring up to date', renew, { test: 'renew' });
  return note('warning', { test }, h('b', {}, 'Out of date: '), `${cause} `, again);
}

export function badge(text: string, tone: Tone, title?: string): HTMLElement {
  return h('span', { class: `badge ${tone}`, title }, text);
}
