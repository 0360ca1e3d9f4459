import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point one way: each layer may use only the layers listed for it. */
const layers = {
  registry: [],
  crawler: ['registry'],
  site: ['registry'],
  client: ['registry', 'crawler'],
  cli: ['registry', 'crawler', 'site', 'client'],
};
const folders = [...Object.keys(layers), 'sample', 'bench', 'test'];

const importDirections = Object.entries(layers).map(([layer, allowed]) => {
  const barred = folders.filter((folder) => folder !== layer && !allowed.includes(folder));
  const regex = `^([.][.]\\x2f)+(${barred.join('|')})\\x2f`;
  const message = `${layer}/ may import from: ${allowed.join(', ') || 'no other layer'}.`;
  return {
    files: [`${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex}/]`, message },
      ],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', '_site', '.sample', '.bench', 'test/fixtures'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { 'no-unused-vars': ['error', { ignoreRestSiblings: true }] },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-unused-vars': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
    },
  },
  importDirections,
  {
    files: ['registry/**', 'crawler/**', 'site/**', 'client/**'],
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['env', 'argv', 'stdout', 'stderr', 'exit'].map((property) => ({
          object: 'process',
          property,
          message: 'Only cli/ reads the environment or prints: take an option instead.',
        })),
      ],
    },
  },
);
