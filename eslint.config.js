import js from '@eslint/js';
import globals from 'globals';

const MARKUP = 'Set text, never markup: ids and names come from users.';

export default [
  js.configs.recommended,
  {
    languageOptions: {globals: {...globals.browser, d3: 'readonly'}},
    rules: {
      'eqeqeq': 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-var': 'error',
      'prefer-const': ['error', {destructuring: 'all'}],
      'no-restricted-properties': ['error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'html'].map(property => ({property, message: MARKUP}))],
    },
  },
];
