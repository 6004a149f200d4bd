import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Each layer, and the layers that it may import. Imports point one way, down to the engine. */
const LAYERS = {
  engine: [],
  objective: ['engine'],
  problems: ['engine', 'objective'],
  study: ['engine', 'objective', 'problems', 'protocol'],
  protocol: ['engine', 'objective', 'study'],
  runner: ['engine', 'objective', 'problems', 'study', 'protocol'],
  cli: ['engine', 'objective', 'problems', 'study', 'protocol', 'runner'],
  extension: ['engine', 'objective', 'problems', 'study', 'protocol', 'runner'],
};

const NO_VSCODE = { regex: '^vscode$', message: 'Only src/extension imports vscode.' };
const NO_PACKAGES = {
  regex: '^[^.]',
  message: 'The engine imports no package and nothing of Node.',
};
const NO_NODE = { regex: '^node:', message: 'The panel runs in a browser.' };
const NO_TOOLKIT = {
  regex: '^@vscode/webview-ui-toolkit',
  message: 'The toolkit is deprecated: only webview/toolkit.ts imports it.',
};
const NO_HOST = { regex: '/src/(runner|extension|cli)/', message: 'The panel speaks by messages.' };

const restrict = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const forbidden = Object.keys(LAYERS).filter((name) => name !== layer && !allowed.includes(name));
  return restrict(
    [`src/${layer}/**`],
    [
      {
        regex: `^(\\.\\./)+(${forbidden.join('|')}|webview)/`,
        message: `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
      },
      ...(layer === 'extension' ? [] : [NO_VSCODE]),
      ...(layer === 'engine' ? [NO_PACKAGES] : []),
    ],
  );
});

export default tseslint.config(
  { ignores: ['dist', '.cache', 'test/**/fixtures', '**/*.generated.*'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['src/**/*.ts', 'webview/**/*.ts', 'scripts/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  ...layerRules,
  restrict(['webview/**'], [NO_VSCODE, NO_NODE, NO_HOST, NO_TOOLKIT]),
  restrict(['webview/toolkit.ts'], [NO_VSCODE, NO_NODE, NO_HOST]),
);
