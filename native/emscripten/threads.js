// The page's side of a program whose threads all run in workers, and wait there. native/threads/ has theirs.

if (!('$addOnPreRun' in LibraryManager.library)) error('webgpu-wsi: --threads needs Emscripten 4 or later.');
// The others have a constructor, and the page needs memory before the thread of main has run those.
if (MALLOC !== 'dlmalloc') error(`webgpu-wsi: --threads cannot go with -sMALLOC=${MALLOC}. Leave that out.`);

mergeInto(LibraryManager.library, {
  $VulkanWaits__deps: ['$PThread', 'pthread_self'],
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

    /** The runtime's members that are particular to this way of waiting. */
    describe: function () {
      Module['webgpu-wsi.out'] = out;
      Module['webgpu-wsi.err'] = err;
      Module['webgpu-wsi.abort'] = (reason) => VulkanHost.end(new Error(reason || 'A thread has aborted.'));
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

  webgpu_wsi_startServing__deps: ['$VulkanHost'],
  webgpu_wsi_startServing: function (mailbox) {
    VulkanHost.get();
    VulkanWaits.threads['start'](mailbox);
  },

  webgpu_wsi_serveNow__deps: ['$VulkanWaits'],
  webgpu_wsi_serveNow: function (call) {
    VulkanWaits.threads['serveNow'](call);
  },

  webgpu_wsi_exitOnPage__deps: ['$VulkanLife', '$callUserCallback'],
  webgpu_wsi_exitOnPage__proxy: 'async',
  webgpu_wsi_exitOnPage: function (code, isImmediate) {
    var exit = () => VulkanLife.exit(code, !!isImmediate);
    if (!PThread.currentProxiedOperationCallerThread) exit();
    // Flushing may have to wait for another thread's write, which the queue that this call is in would hold back.
    else Promise.resolve().then(() => callUserCallback(exit));
  },

  webgpu_wsi_write__proxy: 'sync',
});
