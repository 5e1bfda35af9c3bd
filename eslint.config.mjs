import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCircles } from './tools/lint/no-import-circles.mjs';

/** Forbids imports of these folders of `src/`. */
const without = (...folders) => ({
  'no-restricted-imports': ['error', { patterns: folders.map((folder) => `**/${folder}/*`) }],
});
const OUTER = ['validation', 'presenter', 'platforms', 'testing'];
const ABOVE_SURFACE = [...OUTER, 'api', 'display', 'canvas'];
const DOM = ['window', 'document', 'screen', 'matchMedia', 'getComputedStyle', 'requestAnimationFrame'];

export default [
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node, ...globals.mocha } } },
  {
    files: ['**/*.ts'],
    plugins: { project: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'project/no-import-circles': 'error',
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },

  // Imports run one way, from `api/` inward.
  { files: ['src/api/**'], rules: without(...OUTER) },
  { files: ['src/display/**'], rules: without(...OUTER, 'api') },
  { files: ['src/canvas/**'], rules: without(...OUTER, 'api', 'display') },
  { files: ['src/{surface,color}/**'], rules: without(...ABOVE_SURFACE) },
  { files: ['src/device/**'], rules: without(...ABOVE_SURFACE, 'surface', 'color', 'swapchain') },
  { files: ['src/{base,swapchain}/**'], rules: without(...ABOVE_SURFACE, 'surface', 'color', 'device') },
  { files: ['src/{platforms,testing}/**'], rules: without('validation') },
  { files: ['src/presenter/**'], rules: { 'no-restricted-imports': ['error', { patterns: ['../*/*'] }] } },
  { files: ['src/{base,swapchain,surface,color}/**'], rules: { 'no-restricted-globals': ['error', ...DOM] } },
];
