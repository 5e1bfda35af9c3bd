import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** All that the library takes from Emscripten, while it links and when the module runs. */
const EMSCRIPTEN = `
  mergeInto LibraryManager DEFAULT_LIBRARY_FUNCS_TO_INCLUDE EXIT_RUNTIME HAS_MAIN MALLOC error
  expectToReceiveOnModule TARGET_BASENAME SINGLE_FILE EXPORT_ES6 WASMFS ASYNCIFY PATH_FS UTF8ToString mmapAlloc specialHTMLTargets JSEvents
  PThread ENVIRONMENT_IS_PTHREAD out err
  Module Asyncify Browser ENV FS ABORT EXITSTATUS ExitStatus quit_ wasmMemory wasmTable
  abort addFunction addOnPreRun callUserCallback handleException runtimeKeepalivePop runtimeKeepalivePush
  _pthread_self _malloc _free ___funcs_on_exit _emscripten_force_exit _emscripten_set_main_loop
`
  .trim()
  .split(/\s+/);
/** The files of the glue in their order, each with the names that it defines. A file sees only its own and those before it. */
const GLUE = {
  library: ['ifInLibrary', 'hasThreads', 'requireInternal', 'VulkanIsThread', 'VulkanRequireInternals'],
  process: ['VulkanBuild', 'VulkanProcess'],
  '{files,glfw,sdl3}': ['VulkanFiles'],
  '{asyncify,jspi,threads}': ['VulkanWaits'],
  life: ['VulkanLife'],
  host: ['VulkanAbi', 'VulkanHost', 'VulkanWatchWorkers'],
  '*-calls': ['_webgpu_wsi_emscripten_set_main_loop_arg'],
};
const DOM = ['window', 'document', 'screen', 'matchMedia', 'getComputedStyle', 'requestAnimationFrame'];

export default [
  { ignores: ['dist', 'build', 'native/lib'] },
  js.configs.recommended,
  ...tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node, ...globals.mocha } } },
  {
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]:not(:has(SpreadElement))',
          message: 'Declare each variable on a line of its own.',
        },
      ],
    },
  },
  {
    files: ['**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  ...Object.keys(GLUE).map((files, index) => ({
    files: [`native/emscripten/${files}.js`],
    languageOptions: {
      sourceType: 'script',
      globals: Object.fromEntries(
        [EMSCRIPTEN, ...Object.values(GLUE).slice(0, index + 1)].flat().map((name) => [name, 'writable']),
      ),
    },
    rules: { 'no-redeclare': 'off' },
  })),
  { files: ['test/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },
  { files: ['src/{base,pacing,swapchain,surface,color}/**'], rules: { 'no-restricted-globals': ['error', ...DOM] } },
];
