// Waits through Emscripten's Asyncify, so that they mix with the program's own, such as emscripten_sleep.

mergeInto(LibraryManager.library, {
  $VulkanWaits__deps: ['$VulkanRequireInternals', '$Asyncify', '$callUserCallback', 'malloc', 'free'],
  $VulkanWaits: {
    /** Asyncify allocates a stack for each wait, and does not check the result. This holds room for it in between. */
    reserve: 0,

    /** How many calls are on the stack whose callers do not mind a wait: main, and those of Emscripten's event loop. */
    depth: 0,

    allowWaits: function (call) {
      VulkanWaits.depth++;
      try {
        return call();
      } finally {
        VulkanWaits.depth--;
      }
    },

    /** A function that the page calls must not begin to wait unasked, since the page would get its result too early. */
    canWait: function () {
      return VulkanWaits.depth > 0 && !Asyncify.currData;
    },

    holdReserve: function () {
      var headerSize = 12;
      if (!VulkanWaits.reserve) VulkanWaits.reserve = _malloc(headerSize + Asyncify.StackSize);
    },

    /** The runtime's members that are particular to this way of waiting. */
    describe: function () {
      VulkanRequireInternals({
        'callUserCallback': typeof callUserCallback,
        'Asyncify.allocateData': typeof Asyncify.allocateData,
      });
      var callBack = callUserCallback;
      callUserCallback = (...args) => VulkanWaits.allowWaits(() => callBack(...args));
      var allocateData = Asyncify.allocateData;
      Asyncify.allocateData = () => {
        _free(VulkanWaits.reserve);
        VulkanWaits.reserve = 0;
        return allocateData();
      };
      return { 'suspender': { 'suspend': VulkanWaits.suspend, 'replay': VulkanWaits.replay } };
    },

    suspend: function (answer) {
      if (!VulkanWaits.reserve) throw new Error('The program has no memory left in which to wait.');
      Asyncify.handleSleep((wakeUp) =>
        answer.then((value) => callUserCallback(() => VulkanWaits.resume(wakeUp, value))),
      );
    },

    resume: function (wakeUp, value) {
      wakeUp(value);
      // Emscripten 3 would exit a second time.
      if (ABORT) throw 'unwind';
    },

    /** Every command begins with this. */
    replay: function () {
      var answer = Asyncify.state === Asyncify.State.Rewinding ? Asyncify.handleSleep(null) : undefined;
      VulkanWaits.holdReserve();
      return answer;
    },

    /** The promise of the latest call into the program, if that is in a wait. */
    pendingMain: function () {
      return Asyncify.currData ? Asyncify.whenDone() : null;
    },

    pendingConstructors: function () {
      return VulkanWaits.pendingMain();
    },

    runExitHandlers: function () {
      VulkanWaits.exitHandlers();
      return VulkanWaits.pendingMain();
    },

    exitHandlers: EXIT_RUNTIME ? () => ___funcs_on_exit() : null,
  },
});
