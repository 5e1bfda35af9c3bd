// What the C of a program with Asyncify calls.

mergeInto(LibraryManager.library, {
  webgpu_wsi_exit__deps: ['$VulkanLife'],
  webgpu_wsi_exit: function (code, isImmediate) {
    VulkanLife.exit(code, isImmediate);
  },
});
