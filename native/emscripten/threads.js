// The page's side of a program whose threads all run in workers, and wait there. native/threads/ has theirs.

if (!('$addOnPreRun' in LibraryManager.library)) error('webgpu-wsi: --threads needs Emscripten 4 or later.');
// The others have a constructor, and the page needs memory before the thread of main has run those.
if (MALLOC !== 'dlmalloc') error(`webgpu-wsi: --threads cannot go with -sMALLOC=${MALLOC}. Leave that out.`);

mergeInto(LibraryManager.library, {
  $VulkanWaits__deps: ['$VulkanRequireInternals', '$PThread', 'pthread_self'],
  $VulkanWaits__postset: 'VulkanWaits.prepare();',
  $VulkanWaits: {
    /** The host adds `start` and `serveNow` to this. */
    threads: null,

    prepare: function () {
      if (ENVIRONMENT_IS_PTHREAD) {
        // Emscripten's own lines would stay in the worker's console, and the trap of an abort need not have its reason.
        var toPage = (name) => (text) =>
          postMessage({ cmd: 'callHandler', handler: `webgpu-wsi.${name}`, args: [`${text}`] });
        out = toPage('out');
        err = toPage('err');
        Module['onAbort'] = toPage('abort');
      } else if (globalThis['crossOriginIsolated'] === false) {
        throw new Error(
          'This program has threads, so its page must be cross-origin isolated. Serve the page and its scripts with the headers ' +
            '"Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp".',
        );
      }
    },

    /** The runtime's members that are particular to this way of waiting. `end` ends the program. */
    describe: function (end) {
      VulkanRequireInternals({ '_pthread_self': typeof _pthread_self });
      Module['webgpu-wsi.out'] = out;
      Module['webgpu-wsi.err'] = err;
      Module['webgpu-wsi.abort'] = (reason) => end(new Error(reason || 'A thread has aborted.'));
      return { 'webgpu-wsi.threads': (VulkanWaits.threads = { 'terminate': VulkanWaits.terminate }) };
    },

    terminate: function () {
      PThread.terminateAllThreads();
      // Emscripten's own wait for calls would keep the program's memory alive. On no thread, it does not wait again.
      var page = _pthread_self();
      _pthread_self = () => 0;
      Atomics.notify(new Int32Array(wasmMemory.buffer), page >>> 2);
    },

    // Nothing on the page is ever suspended.
    allowWaits: (call) => call(),
    canWait: () => false,
    pendingMain: () => null,
    pendingConstructors: () => null,
    runExitHandlers: () => void ___funcs_on_exit(),
  },
});
