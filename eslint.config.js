import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src may import only from those before it. */
const LAYERS = [
  ...['formula', 'schema', 'physics', 'case', 'kernels', 'numerics', 'analysis', 'solvers', 'store', 'run'],
  ...['validation', 'figure', 'service', 'bench', 'cli', 'main', 'preload', 'renderer'],
];
/** These run in the window too. */
const WITHOUT_NODE = ['formula', 'schema', 'physics', 'case', 'analysis', 'renderer'];

const layerRules = LAYERS.map((layer, index) => {
  const patterns = [];
  const above = LAYERS.slice(index + 1);
  if (above.length)
    patterns.push({ regex: `^(\\.\\./)+(${above.join('|')})(/|$)`, message: 'Imports point down the layers.' });
  if (WITHOUT_NODE.includes(layer)) patterns.push({ group: ['node:*'], message: 'This layer runs in the window too.' });
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default typescript.config(
  { ignores: ['out', 'dist', 'native/**/build'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser }, parserOptions: { parser: typescript.parser } },
    rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error', 'vue/no-v-html': 'error' },
  },
  {
    files: ['src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layerRules,
);
