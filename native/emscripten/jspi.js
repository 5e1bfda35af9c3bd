// Waits through JSPI. The host's imports suspend by themselves, but only below a call that WebAssembly.promising has
// made. Emscripten calls main in that way, and jspi.s hands over the other functions that may wait.

mergeInto(LibraryManager.library, {
  $VulkanWaits__deps: ['$VulkanRequireInternals', '$Asyncify'],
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
      VulkanRequireInternals({ 'Asyncify.handleAsync': typeof Asyncify.handleAsync });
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
});
