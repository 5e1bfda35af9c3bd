// What jspi.s and the wrapped functions of a program with JSPI call.

mergeInto(LibraryManager.library, {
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
