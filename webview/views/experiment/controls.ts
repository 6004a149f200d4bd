import type { MethodInfo } from '../../../src/engine/methods/types.js';
import { ownSearchOf, SEARCH_DEFAULTS } from '../../../src/engine/resolveSettings.js';
import {
  FIRST_STEP_RULES,
  OWN,
  RESTART_RULES,
  type SolverSettings,
} from '../../../src/engine/settings.js';
import { isAuto, ownOptionsIn } from '../../../src/protocol/autoSettings.js';
import type { Controls } from '../../../src/protocol/panel.js';
import { fill, fillIfChanged, h, link, type Part, toolbar } from '../../dom.js';
import { formatExactly } from '../../format.js';
import { memory, remember, send } from '../../host.js';
import { checkbox, type Choice, select, type TextElement, textField } from '../../toolkit.js';
import { MethodPicker } from '../../widgets/methodPicker.js';
import { note } from '../../widgets/notice.js';
import { methodFormula, methodNotes } from './methodCard.js';
import type { ExperimentModel } from './model.js';
import { StartFields } from './startFields.js';

const NUMBERS = {
  tolerance: 'Tolerance',
  c1: 'c1',
  c2: 'c2',
  armijoMu: 'Armijo μ',
  backtrack: 'Backtracking',
  relaxation: 'Relaxation',
  inertia: 'Inertia',
  sufficientDescent: 'Descent constant',
  maxIterations: 'Max iterations',
  maxEvaluations: 'Max evaluations',
  timeout: 'Time limit (s)',
} satisfies Partial<Record<keyof SolverSettings, string>>;
type NumberName = keyof typeof NUMBERS;
const NUMBER_NAMES = Object.keys(NUMBERS) as NumberName[];
const OF_A_SEARCH: readonly NumberName[] = ['c1', 'c2', 'armijoMu', 'backtrack'];
const OF_A_SYSTEM: readonly NumberName[] = ['relaxation', 'inertia'];

const asText = (value: number | string | undefined): string =>
  typeof value === 'number' ? formatExactly(value) : (value ?? '');

/** The controls of a run. An empty field stands for the default, which it shows greyed. */
export class ControlsForm implements Part<ExperimentModel> {
  readonly element: HTMLElement;
  private model?: ExperimentModel;
  /** The controls as the editor last had them. Typing is kept until they change. */
  private loaded?: string;
  private readonly fields: Map<string, TextElement> = new Map();
  private readonly startFields = new StartFields(this.field('start', 'Start'));
  private readonly picker = new MethodPicker('Method', 'method', (method) =>
    this.changeMethod(method),
  );
  private readonly search = select('Line search', 'line-search', (lineSearch) =>
    this.change({
      lineSearch,
      c1: undefined,
      c2: undefined,
      armijoMu: undefined,
      backtrack: undefined,
    }),
  );
  private readonly restart = select('Restart', 'restart', (restart) => this.change({ restart }));
  private readonly norm = select('Norm', 'norm', (norm) => this.change({ norm }));
  private readonly scale = checkbox(
    'Scale by the start',
    (scale) => this.change({ scale: scale || undefined }),
    { test: 'scale' },
  );
  /** Whether the method is accelerated unless it is told otherwise. */
  private acceleratesByDefault = false;
  private readonly accelerate = checkbox(
    'Accelerate',
    (on) => this.change({ accelerate: on === this.acceleratesByDefault ? undefined : on }),
    { test: 'accelerate' },
  );
  /** What the source says. The control is set only where it says otherwise. */
  private maximizesByDefault = false;
  private readonly maximize = checkbox(
    'Maximize',
    (on) => this.model?.run({ maximize: on === this.maximizesByDefault ? undefined : on }),
    { test: 'maximize' },
  );
  private readonly changed: HTMLElement = h('p', { class: 'hint', test: 'changed' });
  private readonly rerun = checkbox(
    'Run again on save',
    (enabled) => send({ type: 'rerunOnSave', enabled }),
    { test: 'rerun-on-save' },
  );
  private readonly parameters: HTMLElement = h('div', { class: 'contents' });
  private readonly problem: HTMLElement = h(
    'div',
    { class: 'fields' },
    Object.assign(this.field('bounds', 'Bounds'), {
      title: 'In place of @bounds, like k >= 0, 0 < p < 1',
    }),
    this.field('starts', 'Number of starts'),
    this.field('seed', 'Seed'),
  );
  private readonly formula: HTMLElement = h('div', { class: 'method-formula' });
  private readonly notes: HTMLElement = h('div');
  private readonly complaint: HTMLElement = h('div', { role: 'alert' });

  constructor() {
    const [tolerance, ...numbers] = NUMBER_NAMES.map((name) => this.field(name, NUMBERS[name]));
    tolerance.title =
      'Stop when the gradient is this small. Without it, auto stops when the point is right.';
    const firstStep = this.field('firstStep', 'First step');
    firstStep.title = `A number, or ${FIRST_STEP_RULES.join(', ')}`;
    const more = h(
      'details',
      {
        test: 'settings',
        open: memory.settingsOpen,
        ontoggle: () => remember({ settingsOpen: more.open }),
      },
      h('summary', {}, 'Method and search settings'),
      h(
        'div',
        { class: 'stack' },
        this.formula,
        this.notes,
        h(
          'div',
          { class: 'fields' },
          this.parameters,
          this.search.element,
          this.restart.element,
          firstStep,
          ...numbers,
          this.norm.element,
        ),
        this.problem,
        toolbar(this.maximize, this.scale, this.accelerate, this.rerun),
      ),
    );
    const onkeydown = (event: KeyboardEvent): unknown =>
      event.key === 'Enter' &&
      ([...this.fields.values()].includes(event.target as TextElement) ||
        this.startFields.has(event.target)) &&
      this.model?.run();
    this.element = h(
      'div',
      { class: 'stack tight controls', onkeydown },
      h(
        'div',
        { class: 'fields main' },
        this.picker.element,
        this.get('start'),
        this.field('n', 'n'),
        tolerance,
      ),
      this.complaint,
      this.changed,
      this.startFields.element,
      more,
    );
  }

  update(model: ExperimentModel): void {
    this.model = model;
    const { view, methods, terms } = model;
    const {
      controls,
      run: { setup },
    } = view;
    const { settings } = controls;
    const method = methods.find(({ id }) => id === controls.method) ?? setup?.method;
    this.picker.show(methods, controls.method ?? '');
    fillIfChanged(this.formula, method, () => (method ? methodFormula(method) : []));
    fillIfChanged(this.notes, method, () => (method ? methodNotes(method) : []));
    fillIfChanged(this.parameters, method?.parameters, () => this.parameterFields(method));

    const key = JSON.stringify([controls, method?.parameters]);
    if (model.isNewFunction || key !== this.loaded) this.load(controls, method);
    this.loaded = key;

    const ownSearch = ownSearchOf(method ?? { kind: terms.methods, defaults: {} });
    const choices = (ids: readonly string[], usual: string): Choice[] => [
      { value: '', label: `${usual} (default)` },
      ...[...ids, ...(usual === OWN ? [OWN] : [])].map((id) => ({ value: id, label: id })),
    ];
    this.search.show(choices(terms.searches, ownSearch), settings.lineSearch ?? '');
    this.restart.show(
      choices(RESTART_RULES, method?.defaults.restart ?? 'none'),
      settings.restart ?? '',
    );
    this.norm.show(
      [
        { value: 'inf', label: 'largest entry' },
        { value: '2', label: 'Euclidean' },
      ],
      settings.norm ?? 'inf',
    );
    this.scale.checked = settings.scale ?? false;
    this.scale.hidden = !terms.hasValue;
    this.acceleratesByDefault = method?.defaults.accelerate ?? false;
    this.accelerate.checked = settings.accelerate ?? this.acceleratesByDefault;
    this.accelerate.hidden = !terms.hasValue;
    for (const name of OF_A_SYSTEM) this.get(name).hidden = terms.hasValue;
    this.rerun.checked = view.rerunOnSave;
    this.maximizesByDefault =
      controls.maximize === undefined ? !!setup?.maximize : !controls.maximize;
    this.maximize.checked = controls.maximize ?? this.maximizesByDefault;
    this.maximize.hidden = !terms.hasValue;
    this.changed.hidden = view.changed.length === 0;
    fillIfChanged(this.changed, view.changed, () => [
      `Changed from the defaults: ${view.changed.join(', ')}. `,
      link('Reset', () => send({ type: 'resetControls' }), {
        test: 'reset-controls',
        title: 'Runs with the default settings',
      }),
    ]);

    for (const name of OF_A_SEARCH)
      this.get(name).hidden = SEARCH_DEFAULTS[settings.lineSearch ?? ownSearch][name] === undefined;
    if (!setup && model.isNewFunction) this.forgetSetup();
    if (!setup) return;
    this.startFields.update(setup, view.run.id);
    for (const name of [...NUMBER_NAMES, 'firstStep'] as const)
      this.get(name).placeholder =
        asText(setup.settings[name]) || (name === 'sufficientDescent' ? 'the claim' : 'none');
    if (setup.stopsOnVerdict) this.get('tolerance').placeholder = 'none';
    this.problem.hidden = !terms.hasValue;
    this.get('starts').placeholder = String(setup.starts?.count ?? 1);
    this.get('n').placeholder = String(setup.n);
    const first = Array.from({ length: Math.min(setup.n, 12) }, (_, i) =>
      Number(setup.start[i % setup.start.length].toPrecision(6)),
    );
    this.get('start').placeholder = first.join(', ') + (setup.n > 12 ? ', …' : '');
  }

  /** Undefined, with a complaint on the page, if a field does not hold a number. */
  read(): Controls | undefined {
    const { method, maximize, settings } = (this.model as ExperimentModel).view.controls;
    const wrong = this.startFields.complaints();
    const number = (name: string): number | undefined => {
      const field = this.get(name);
      const text = field.value.trim().replace('−', '-');
      if (text === '' || field.hidden) return undefined;
      if (!Number.isFinite(Number(text)))
        wrong.push(`${field.textContent} must be a number, like 0.5 or 1e-6, and not "${text}".`);
      return Number(text);
    };
    const parameters = [...this.fields.keys()]
      .filter((name) => name.startsWith('parameter '))
      .map((name) => [name.slice('parameter '.length), number(name)]);
    const rule = FIRST_STEP_RULES.find((name) => name === this.get('firstStep').value.trim());
    const controls: Controls = {
      method,
      maximize,
      start: this.get('start').value,
      n: number('n'),
      bounds: this.get('bounds').value,
      starts: number('starts'),
      seed: number('seed'),
      settings: {
        ...settings,
        ...Object.fromEntries(NUMBER_NAMES.map((name) => [name, number(name)])),
        firstStep: rule ?? number('firstStep'),
        parameters: Object.fromEntries(parameters.filter(([, value]) => value !== undefined)),
      },
    };
    fill(this.complaint, ...wrong.map((text) => note('error', {}, text)));
    return wrong.length > 0 ? undefined : controls;
  }

  private forgetSetup(): void {
    for (const name of ['start', 'n', 'starts']) this.get(name).placeholder = '';
    this.startFields.forget();
  }

  private get(name: string): TextElement {
    return this.fields.get(name) as TextElement;
  }

  private field(name: string, label: string): TextElement {
    const field = textField(label, { test: `field-${name.replace(' ', '-')}` });
    this.fields.set(name, field);
    return field;
  }

  private parameterFields(method?: MethodInfo): TextElement[] {
    for (const name of [...this.fields.keys()])
      if (name.startsWith('parameter ')) this.fields.delete(name);
    return (method?.parameters ?? []).map(({ name, default: usual }) =>
      Object.assign(this.field(`parameter ${name}`, name), { placeholder: asText(usual) }),
    );
  }

  private load({ start, n, bounds, starts, seed, settings }: Controls, method?: MethodInfo): void {
    this.get('start').value = start ?? '';
    for (const [name, value] of Object.entries({ n, bounds, starts, seed }))
      this.get(name).value = asText(value);
    for (const name of [...NUMBER_NAMES, 'firstStep'] as const)
      this.get(name).value = asText(settings[name]);
    for (const { name } of method?.parameters ?? [])
      this.get(`parameter ${name}`).value = asText(settings.parameters?.[name]);
    fill(this.complaint);
  }

  /** An empty choice is the default. */
  private change(changes: Record<string, string | boolean | undefined>, method?: string): void {
    const typed = this.read();
    const settings = {
      ...typed?.settings,
      ...Object.fromEntries(
        Object.entries(changes).map(([name, value]) => [name, value === '' ? undefined : value]),
      ),
    };
    if (typed) this.model?.run({ settings, method: method ?? typed.method });
  }

  /** A method starts with its own parameters, search and restart, and auto with all of its own. */
  private changeMethod(method: string): void {
    const own = [
      'parameters',
      'lineSearch',
      'restart',
      'firstStep',
      'accelerate',
      ...OF_A_SEARCH,
      ...OF_A_SYSTEM,
    ];
    if (isAuto(method)) own.push(...ownOptionsIn(this.read()?.settings ?? {}));
    this.change(Object.fromEntries(own.map((name) => [name, undefined])), method);
  }
}
