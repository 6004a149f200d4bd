import { suggestion } from '../../../engine/wording.js';
import type { Notice } from '../../../objective/types.js';
import type { FormulaDocument } from '../document.js';
import { type Statement, visit } from '../syntax/tree.js';

/** The letters that papers use for the constants of the Wolfe conditions. */
const WOLFE_LETTERS: ReadonlyMap<string, string> = new Map([
  ...['sigma', 'σ', 'sigma2'].map((name) => [name, 'c2'] as const),
  ...['delta', 'δ', 'rho', 'ρ', 'sigma1'].map((name) => [name, 'c1'] as const),
]);
const SETTING_ONLY: ReadonlyMap<string, string> = new Map([
  ...['decrease', 'curvature'].map((name) => [name, 'with lineSearch = "own"'] as const),
  ...['relaxation', 'inertia'].map(
    (name) => [name, 'in a method for systems, as with lineSearch = "eq-min"'] as const,
  ),
  ['accelerate', 'as accelerate = true'],
]);
const RUN_SETTINGS: readonly string[] = [
  'tolerance',
  'max iterations',
  'max evaluations',
  'max trials',
  'timeout',
  'backtrack',
];

/**
 * A warning for each definition of a method file that neither its rule nor its `settings` lead to.
 * A misspelt setting is refused: the method would run under another search or claim than was meant.
 */
export function unusedNames(
  { definitions, source }: FormulaDocument,
  rule: Statement,
  settings: readonly string[],
): Notice[] {
  const used = new Set([rule.name as string, ...settings]);
  for (const name of used) {
    const { body, parameters = [] } = definitions.get(name) ?? {};
    if (!body) continue;
    visit(body, (node) => {
      if ((node.kind === 'name' || node.kind === 'call') && !parameters.includes(node.name))
        used.add(node.name);
    });
  }
  const mentioned = new Set<string>();
  for (const { body } of definitions.values())
    visit(body, (node) => 'name' in node && mentioned.add(node.name));
  const unset = [...settings, 'direction', 'beta'].filter((name) => !definitions.has(name));
  return [...definitions].flatMap(([name, { at, body }]) => {
    if (used.has(name)) return [];
    const near = suggestion(
      name,
      unset.filter((setting) => setting.length > 2),
    );
    if (!mentioned.has(name) && (near || body.kind === 'string'))
      throw source.fault(`${name} is not a setting, and nothing uses it.${near}`, at);
    const message = `${name} is defined but ${rule.name} never uses it, so it has no effect.${near || hintFor(name)}`;
    return [{ message, location: source.locate(at) }];
  });
}

function hintFor(name: string): string {
  const condition = SETTING_ONLY.get(name);
  if (condition) return ` It is a setting only ${condition}.`;
  const plain = (text: string): string => text.toLowerCase().replace(/[ _]/g, '');
  const typed = plain(name);
  const constant = /^c[12]$/.test(typed) ? typed : WOLFE_LETTERS.get(typed);
  if (constant) return ` For the line search's constant, write ${constant}.`;
  const isOfRun = RUN_SETTINGS.some(
    (option) =>
      (typed.length >= 3 && plain(option).startsWith(typed)) || suggestion(typed, [plain(option)]),
  );
  return isOfRun ? ' That belongs to the settings of a run or a study, not to a method.' : '';
}
