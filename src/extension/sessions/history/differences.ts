import { basename } from 'node:path';
import { brief } from '../../../engine/wording.js';
import type { Controls } from '../../../protocol/panel.js';
import type { Stamp } from '../sourceWatch.js';
import type { Entry } from './entry.js';

const MAX_VALUE_CHARACTERS = 40;

/** The names that the panel's fields have, where they are not those of the code. */
const WORDS: Readonly<Record<string, string>> = {
  starts: 'number of starts',
  sufficientDescent: 'descent constant',
  armijoMu: 'Armijo μ',
  backtrack: 'backtracking',
  timeout: 'time limit',
};

type Settings = Map<string, string>;

/** What sets a run apart from the one before, in words. */
export function differences(before: Entry, after: Entry): string[] {
  const [was, is] = [before, after].map(({ controls }) => settingsOf(controls));
  const settings = namesThatDiffer(was, is).map(
    (name) => `${name}: ${shortened(was.get(name))} → ${shortened(is.get(name))}`,
  );
  const files = changedFiles(before, after).map(({ path }) => `${basename(path)} changed`);
  return [...settings, ...files];
}

export function changedControls(usual: Controls, chosen: Controls): string[] {
  return namesThatDiffer(settingsOf(usual), settingsOf(chosen)).sort();
}

export function changedFiles(before: Entry, after: Entry): Stamp[] {
  return after.stamps.filter(({ path, stamp }) =>
    before.stamps.some((other) => other.path === path && other.stamp !== stamp),
  );
}

function namesThatDiffer(was: Settings, is: Settings): string[] {
  return [...new Set([...was.keys(), ...is.keys()])].filter(
    (name) => was.get(name) !== is.get(name),
  );
}

function settingsOf({ settings, ...general }: Controls): Settings {
  const { parameters = {}, ...search } = settings;
  const named = Object.entries<unknown>({ ...general, ...search, pathAxes: undefined }).map(
    ([name, value]): [string, unknown] => [WORDS[name] ?? spaced(name), value],
  );
  return new Map(
    [...named, ...Object.entries(parameters)]
      .filter(([, value]) => value !== undefined && value !== '')
      .map(([name, value]) => [name, textOf(value)]),
  );
}

function spaced(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

function textOf(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  return typeof value === 'number' ? brief(value, 15) : String(value);
}

function shortened(value: string = 'default'): string {
  return value.length > MAX_VALUE_CHARACTERS ? `${value.slice(0, MAX_VALUE_CHARACTERS)}…` : value;
}
