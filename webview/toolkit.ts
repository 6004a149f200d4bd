// The webview UI toolkit is deprecated. Only this module knows it, so that it can be replaced here.
import {
  type Button,
  type Checkbox,
  type Dropdown,
  provideVSCodeDesignSystem,
  type TextField,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';
import { type Attributes, type Child, fill, fillIfChanged, h, setAttributes } from './dom.js';
import { icon, type IconName } from './widgets/icons.js';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeTextField(),
);

export type ButtonElement = HTMLElement & Pick<Button, 'disabled'>;
export type CheckboxElement = HTMLElement & Pick<Checkbox, 'checked'>;
export type TextElement = HTMLElement & Pick<TextField, 'value' | 'placeholder'>;

export interface Choice {
  value: string;
  label: string;
}

export interface Select {
  element: HTMLElement;
  show(choices: readonly Choice[], value: string): void;
}

function create<Type extends HTMLElement>(
  name: string,
  attributes: Attributes,
  ...children: Child[]
): Type {
  const element = document.createElement(`vscode-${name}`) as Type;
  setAttributes(element, attributes);
  fill(element, ...children);
  return element;
}

export function button(
  label: string,
  onclick: () => void,
  attributes: Attributes = {},
): ButtonElement {
  return create('button', { appearance: 'secondary', onclick, ...attributes }, label);
}

export function iconButton(
  name: IconName,
  label: string,
  onclick: () => void,
  attributes: Attributes = {},
): ButtonElement {
  const own = { appearance: 'icon', 'aria-label': label, title: label, onclick };
  return create('button', { ...own, ...attributes }, icon(name));
}

export function textField(label: string, attributes: Attributes): TextElement {
  return create('text-field', { class: 'field', ...attributes }, label);
}

/** `onToggle` hears only the user. The toolkit also reports changes that the program made. */
export function checkbox(
  label: string,
  onToggle: (checked: boolean) => void,
  attributes: Attributes,
): CheckboxElement {
  const box = create<Checkbox>('checkbox', attributes, label);
  const report = (): void => onToggle(box.checked);
  // The toolkit flips the box in handlers of its own, which may come after ours.
  const afterToolkit = (): void => void setTimeout(report);
  box.addEventListener('click', afterToolkit);
  box.addEventListener('keypress', (event) => event.key === ' ' && afterToolkit());
  return box;
}

export function select(label: string, test: string, onChoose: (value: string) => void): Select {
  const dropdown = create<Dropdown>('dropdown', { test, 'aria-label': label });
  let shown = '';
  dropdown.addEventListener('change', () => {
    if (dropdown.value !== shown) onChoose((shown = dropdown.value));
  });
  return {
    element: h('div', { class: 'field' }, h('span', { class: 'label' }, label), dropdown),
    show(choices, value) {
      shown = value;
      fillIfChanged(dropdown, choices, () =>
        choices.map((choice) =>
          create('option', { value: choice.value, selected: choice.value === value }, choice.label),
        ),
      );
      if (choices.some((choice) => choice.value === dropdown.value)) dropdown.value = value;
    },
  };
}
