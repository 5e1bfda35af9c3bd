/** Imports run one way, type imports counted. */

/** The folders of the WSI core, each of which imports only those before it. */
const CORE = 'registry base pacing physical swapchain device color surface canvas display api'.split(' ');
/** The layers of the driver, likewise. */
const GRAPHICS = 'common spirv kernels memory resources descriptors pipelines recording meta passes commands queries'
  .split(' ')
  .map((folder) => `graphics/${folder}/`)
  .concat('graphics/(command-table|device-driver|driver)\\.', 'graphics/api/', 'graphics/index\\.');
/** What stands on the core. */
const OUTER = ['(presenter|platforms|testing|validation)/', 'dispatch/', ...GRAPHICS, 'wasm/', 'files/', 'player/'];

const ORDER = [...CORE.map((folder) => `${folder}/`), 'index\\.', ...OUTER];

export default {
  forbidden: [
    { name: 'no-circle', from: {}, to: { circular: true } },
    ...ORDER.slice(0, -1).map((layer, at) => ({
      name: 'one-way',
      from: { path: `^src/${layer}` },
      to: { path: `^src/(${ORDER.slice(at + 1).join('|')})` },
    })),
    {
      name: 'host-without-graphics',
      comment: "A host that does not draw must not bundle the driver, so it takes only the driver's types.",
      from: { path: '^src/wasm/' },
      to: { path: '^src/graphics/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'scheduler-alone',
      comment: 'The scheduler and the pacer know no device.',
      from: { path: '^src/(swapchain|pacing)/' },
      to: { path: '^src/physical/' },
    },
    {
      name: 'presenter-on-public-api',
      comment: 'Beside the public API, it has only what a loop with no swapchain needs to be paced.',
      from: { path: '^src/presenter/' },
      to: {
        path: '^src/.+/',
        pathNot:
          '^src/(presenter/|base/|pacing/|physical/swapchain-formats|swapchain/frame-clock|canvas/canvas-host|device/gpu-waits)',
      },
    },
    {
      name: 'optional-entry-point',
      comment: 'Only the player, which bundles the validation layer, imports one of these.',
      from: { path: '^src/([^/]+)/', pathNot: '^src/player/' },
      to: { path: '^src/(presenter|testing|validation)/', pathNot: '^src/$1/' },
    },
  ].map((rule) => ({ severity: 'error', ...rule })),
  options: { tsPreCompilationDeps: true, includeOnly: '^(src|cli|tools|demo|examples)/' },
};
