// Connects a module to the host that it is given as `vulkan`.

/* exported addVulkanImports */

/** Adds imports, each with the name of the host's function for it. No JavaScript stands between the two. */
function addVulkanImports(imports) {
  for (const [name, target] of Object.entries(imports)) {
    mergeInto(LibraryManager.library, {
      // A module that only reads files needs no host.
      [name]: `=${target === 'readFile' ? '!VulkanProcess.get() ? () => -1 : ' : ''}VulkanHost.get()['imports']['vulkan']['${target}']`,
      [`${name}__deps`]: ['$VulkanHost', '$VulkanProcess'],
    });
  }
}

// A program that calls no command still starts and ends as any other.
DEFAULT_LIBRARY_FUNCS_TO_INCLUDE.push('$VulkanHost');

mergeInto(LibraryManager.library, {
  /** Ends the program at an error in one of its workers. */
  $VulkanWatchWorkers__deps: ['$VulkanRequireInternals'],
  $VulkanWatchWorkers: hasThreads()
    ? function () {
        VulkanRequireInternals({ 'PThread.loadWasmModuleToWorker': typeof PThread.loadWasmModuleToWorker });
        var load = PThread.loadWasmModuleToWorker;
        var watch = (worker) => {
          worker.onerror = (event) => {
            event.preventDefault();
            var text = event.message ? event.message.replace(/^Uncaught /, '') : "A thread's script has not loaded.";
            VulkanHost.end(new Error(text));
          };
        };
        PThread.loadWasmModuleToWorker = (worker, ...rest) => {
          var loading = load(worker, ...rest);
          watch(worker);
          return loading;
        };
        PThread.unusedWorkers.forEach(watch);
      }
    : function () {},

  $VulkanHost__deps: [
    ...[
      '$VulkanAbi',
      '$VulkanBuild',
      '$VulkanIsThread',
      '$VulkanWaits',
      '$VulkanWatchWorkers',
      '$VulkanLife',
      '$VulkanProcess',
      '$VulkanRequireInternals',
      'malloc',
      'free',
    ],
    ...ifInLibrary('$addOnPreRun', '$wasmMemory', '$wasmTable', '$ExitStatus'),
  ],
  $VulkanHost__postset: 'addOnPreRun(VulkanHost.attach);',
  $VulkanHost: {
    get: function () {
      var host = Module['vulkan'];
      if (host && host[Symbol.for('webgpu-wsi.attach')]) return host;
      if (VulkanIsThread) {
        // A worker has no host, but threads that leave Vulkan alone can run.
        var refusal = (_, name) => () => {
          throw new Error(`A thread has called ${name}. Build the program with the flags of --threads.`);
        };
        return { 'imports': { 'vulkan': new Proxy({}, { get: refusal }) } };
      }
      throw new Error('Pass the module a host: createModule({ vulkan: await createHost({ canvas }) }).');
    },

    /** Runs before the constructors, which may call Vulkan. */
    attach: function () {
      // A module that calls no command needs no host.
      if (!Module['vulkan']) return;
      var runtime = {
        'abi': VulkanAbi,
        'build': VulkanBuild,
        'memory': wasmMemory,
        'table': wasmTable,
        'malloc': (size) => _malloc(size),
        'free': (address) => _free(address),
        'canWait': VulkanWaits.canWait,
        'onEnd': VulkanHost.onEnd,
      };
      Object.assign(
        runtime,
        VulkanWaits.describe((reason) => VulkanHost.end(reason)),
      );
      VulkanWatchWorkers();
      VulkanProcess.start();
      var attachment = VulkanHost.get()[Symbol.for('webgpu-wsi.attach')](runtime, Module['canvas']);
      VulkanHost.end = attachment['end'];
      VulkanHost.isGuest = attachment['isGuest'];
      // Every exit and every uncaught error passes through here. So does a main that leaves callbacks behind.
      VulkanRequireInternals({ 'quit_': typeof quit_ });
      var quit = quit_;
      quit_ = function (status, reason) {
        var isExit = reason instanceof ExitStatus;
        // The trap with which an ended program leaves its stack is no news.
        if (VulkanHost.hasEnded && !isExit) return;
        if (ABORT || !isExit) VulkanHost.end(reason);
        quit(status, reason);
      };
    },

    /** Ends the program, for a reason. */
    end: null,
    hasEnded: false,
    isGuest: false,

    /** @suppress {undefinedVars} */
    onEnd: function (reason) {
      VulkanHost.hasEnded = true;
      VulkanProcess.end(reason instanceof ExitStatus ? { 'code': EXITSTATUS } : { 'error': reason });
      // Emscripten does this only at an exit. A listener on the window would keep the program alive, and call into it.
      if (typeof JSEvents !== 'undefined') JSEvents.removeAllEventListeners();
      if (ABORT) return;
      // The page has asked for this end, so nothing is printed about it.
      if (reason && reason.name === 'AbortError') err = () => {};
      try {
        abort((reason && reason.message) || reason);
      } catch (error) {
        // abort has told onAbort and the console, and throws only to leave the program, which is not running.
        if (!ABORT) throw error;
      }
    },
  },

  // SDL names the page through this.
  emscripten_set_window_title__deps: ['$VulkanHost', ...ifInLibrary('$UTF8ToString')],
  emscripten_set_window_title: function (title) {
    if (!VulkanHost.isGuest) document.title = UTF8ToString(title);
  },
});
