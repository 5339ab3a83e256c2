import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

// From the top down: a layer imports only from those after it.
const layers = [
  'cli',
  'index',
  'report',
  'advice',
  'orders',
  'analysis',
  'experiment',
  'execution',
  'simulation',
  'rules',
  'ranking',
  'exact',
  'bandit',
  'random',
  'model',
  'input',
  'text',
];

const importsGoDown = layers.slice(1).map((layer, above) => ({
  files: [`src/${layer}/**/*.ts`, `src/${layer}.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\.?/)+(${layers.slice(0, above + 1).join('|')})(/|\\.js$)`,
            message: `${layer} may import only from the layers below it: see docs/code.md.`,
          },
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ['dist', 'coverage', '.python'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,cts}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  importsGoDown,
);
