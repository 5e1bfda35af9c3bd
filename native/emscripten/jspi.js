// Waits through JSPI. The host's imports suspend by themselves, but only below a call that WebAssembly.promising has
// made. Emscripten calls main in that way, and jspi.s hands over the other functions that may wait.

mergeInto(LibraryManager.library, {
  $VulkanWaits__deps: ['$Asyncify'],
  $VulkanWaits: {
    constructors: null,
    exitHandlers: 0,

    start: function (pointer, argument) {
      return VulkanWaits.allowWaits(() => WebAssembly['promising'](wasmTable.get(pointer))(argument));
    },

    /** How many promising calls have yet to end, less those that are in a wait of Emscripten's own. */
    running: 0,

    count: function (change, call) {
      var undo = () => (VulkanWaits.running -= change);
      var result;
      VulkanWaits.running += change;
      try {
        return (result = call());
      } finally {
        if (result instanceof Promise) result.then(undo, undo);
        else undo();
      }
    },

    allowWaits: function (call) {
      return VulkanWaits.count(1, call);
    },

    /** Any other code that runs is a callback, which JSPI cannot suspend. */
    canWait: function () {
      return VulkanWaits.running > 0;
    },

    /** The host has its own suspender, so this only begins to count Emscripten's waits. */
    describe: function () {
      var handleAsync = Asyncify.handleAsync;
      Asyncify.handleAsync = (start) => VulkanWaits.count(-1, () => handleAsync(start));
      return {};
    },

    pendingMain: function (result) {
      return result;
    },

    pendingConstructors: function () {
      return VulkanWaits.constructors;
    },

    runExitHandlers: function () {
      return VulkanWaits.start(VulkanWaits.exitHandlers, 0);
    },
  },

  webgpu_wsi_start__deps: ['$VulkanWaits'],
  webgpu_wsi_start: function (constructors, exitHandlers) {
    VulkanWaits.exitHandlers = exitHandlers;
    VulkanWaits.constructors = VulkanWaits.start(constructors, 0);
  },

  // The caller traps. Under -fwasm-exceptions, an exception would run the destructors of every local on its way out.
  webgpu_wsi_exit__deps: ['$VulkanLife'],
  webgpu_wsi_exit: function (code, isImmediate) {
    try {
      VulkanLife.exit(code, isImmediate);
    } catch (error) {
      if (!(error instanceof ExitStatus)) throw error;
    }
  },

  webgpu_wsi_emscripten_set_main_loop_arg__deps: [
    ...['$VulkanWaits', '$VulkanLife', 'emscripten_set_main_loop'],
    ...ifInLibrary('$addFunction'),
  ],
  webgpu_wsi_emscripten_set_main_loop_arg: function (iterate, argument, rate, isInfinite) {
    var isBusy = false;
    var iterateIfIdle = () => {
      if (isBusy) return;
      isBusy = true;
      VulkanLife.after(VulkanWaits.start(iterate, argument), () => (isBusy = false));
    };
    _emscripten_set_main_loop(addFunction(iterateIfIdle, 'v'), rate, isInfinite);
  },

  webgpu_wsi_emscripten_set_main_loop__deps: ['webgpu_wsi_emscripten_set_main_loop_arg'],
  webgpu_wsi_emscripten_set_main_loop: function (iterate, rate, isInfinite) {
    _webgpu_wsi_emscripten_set_main_loop_arg(iterate, 0, rate, isInfinite);
  },
});
