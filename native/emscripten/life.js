// Gives a program the life that C promises: constructors, then main, then exit handlers, any of which may wait.
// Emscripten calls each in turn as if it had finished, so callMain and exitRuntime are held back until it has.

mergeInto(LibraryManager.library, {
  $VulkanLife__deps: [
    ...['$VulkanWaits', '$VulkanProcess', '$VulkanRequireInternals', '$callUserCallback', 'emscripten_force_exit'],
    ...['$runtimeKeepalivePush', '$runtimeKeepalivePop', '$handleException'],
  ],
  $VulkanLife__postset: [
    HAS_MAIN
      ? "VulkanRequireInternals({ 'callMain': typeof callMain }); callMain = VulkanLife.wrapMain(callMain);"
      : '',
    EXIT_RUNTIME
      ? "VulkanRequireInternals({ 'exitRuntime': typeof exitRuntime }); exitRuntime = VulkanLife.wrapExit(exitRuntime);"
      : '',
  ].join(''),
  $VulkanLife: {
    /** The exit handlers have been started. */
    isExiting: false,
    /** The program has called _Exit, which runs no handlers and flushes nothing. */
    isImmediate: false,

    /** Keeps the runtime alive while a call into the program is pending, and then goes on with its result. */
    after: function (pending, next) {
      var finish = (step) => {
        runtimeKeepalivePop();
        callUserCallback(step);
      };
      runtimeKeepalivePush();
      pending.then(
        (result) => ABORT || finish(() => next(result)),
        (error) => (ABORT ? handleException(error) : finish(() => handleException(error))),
      );
    },

    wrapMain: function (callMain) {
      var start = (args) => {
        var result = VulkanWaits.allowWaits(() => callMain(VulkanProcess.argumentsOr(args)));
        var main = !VulkanLife.isExiting && VulkanWaits.pendingMain(result);
        // Once nothing else keeps the runtime alive, callUserCallback exits with this.
        if (main) VulkanLife.after(main, (code) => (EXITSTATUS = code || 0));
        return result;
      };
      return (args) => {
        var constructors = VulkanWaits.pendingConstructors();
        return constructors ? VulkanLife.after(constructors, () => start(args)) : start(args);
      };
    },

    wrapExit: function (exitRuntime) {
      var exitAfterHandlers = () => {
        VulkanRequireInternals({ '___funcs_on_exit': typeof ___funcs_on_exit });
        // libc keeps the handlers' lock for good, so a second call would never return while another thread lives.
        ___funcs_on_exit = () => {};
        exitRuntime();
      };
      return () => {
        if (VulkanLife.isExiting) return VulkanLife.isImmediate || exitAfterHandlers();
        VulkanLife.isExiting = true;
        var code = EXITSTATUS;
        var handlers = VulkanWaits.runExitHandlers();
        if (!handlers) return exitAfterHandlers();
        VulkanLife.after(handlers, () => VulkanLife.exit(code, false));
        // Emscripten's word for leaving the stack without an error.
        throw 'unwind';
      };
    },

    /** Ends the program, even if it has a main loop or is called back during a wait. */
    exit: function (code, isImmediate) {
      VulkanLife.isExiting = true;
      VulkanLife.isImmediate = isImmediate;
      _emscripten_force_exit(code);
    },
  },
});
