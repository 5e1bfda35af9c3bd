// Gives a program what the page of `webgpu-wsi run` has for it: a canvas, arguments, an environment, files and output.
// The usual members of Module would not do, as a program's INCOMING_MODULE_JS_API may leave them out.

mergeInto(LibraryManager.library, {
  $VulkanProcess__deps: ['$ENV'],
  $VulkanProcess: {
    /** The `Process` of cli/page/process.ts. Other pages have none. */
    given: null,

    /** @suppress {undefinedVars} */
    start: function () {
      var given = (VulkanProcess.given = Module['webgpu-wsi.process']);
      if (!given) return;
      Module['canvas'] = given['canvas'];
      Object.assign(ENV, given['environment']);
      // A program that opens no file has no file system.
      if (typeof FS === 'undefined') return;
      for (var folder of given['folders']) FS.createPath('/', folder, true, true);
      for (var file of given['files'])
        FS.createDataFile('/', file['mount'], file['bytes'], true, true, /* canOwn */ true);
    },

    argumentsOr: function (args) {
      return VulkanProcess.given ? VulkanProcess.given['args'].slice() : args;
    },

    end: function (ending) {
      if (VulkanProcess.given) VulkanProcess.given['end'](ending);
    },
  },

  // wrapped.s offers each write here first. Emscripten would turn the bytes into lines of text.
  webgpu_wsi_write__deps: ['$VulkanProcess'],
  webgpu_wsi_write: function (file, vectors, count, written) {
    return !!VulkanProcess.given && VulkanProcess.given['write'](wasmMemory, file, vectors, count, written);
  },
});
