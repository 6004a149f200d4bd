import { basename } from 'node:path';
import type { Stamp } from '../sourceWatch.js';
import type { Entry } from './entry.js';

const MAX_VALUE_CHARACTERS = 40;

/** What sets a run apart from the one before, in words. */
export function differences(before: Entry, after: Entry): string[] {
  const [was, is] = [settingsOf(before), settingsOf(after)];
  const settings = [...new Set([...was.keys(), ...is.keys()])]
    .filter((name) => was.get(name) !== is.get(name))
    .map((name) => `${name}: ${shortened(was.get(name))} → ${shortened(is.get(name))}`);
  const files = changedFiles(before, after).map(({ path }) => `${basename(path)} changed`);
  return [...settings, ...files];
}

export function changedFiles(before: Entry, after: Entry): Stamp[] {
  return after.stamps.filter(({ path, stamp }) =>
    before.stamps.some((other) => other.path === path && other.stamp !== stamp),
  );
}

function settingsOf({ controls, subject }: Entry): Map<string, string> {
  const { settings, ...general } = controls;
  const { parameters, ...search } = settings;
  // The target holds the size of a SIF problem.
  const all = { ...subject.target, ...general, ...search, ...parameters, pathAxes: undefined };
  return new Map(
    Object.entries<unknown>(all)
      .filter(([, value]) => value !== undefined && value !== '')
      .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

function shortened(value: string = 'default'): string {
  return value.length > MAX_VALUE_CHARACTERS ? `${value.slice(0, MAX_VALUE_CHARACTERS)}…` : value;
}
