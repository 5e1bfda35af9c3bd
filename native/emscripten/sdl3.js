// SDL 3 sets Module.requestFullscreen. With assertions on, Emscripten has made that a getter which aborts.

DEFAULT_LIBRARY_FUNCS_TO_INCLUDE.push('$VulkanSdl3');

mergeInto(LibraryManager.library, {
  $VulkanSdl3__deps: ifInLibrary('$addOnPreRun'),
  $VulkanSdl3__postset: 'addOnPreRun(VulkanSdl3);',
  $VulkanSdl3: function () {
    var descriptor = Object.getOwnPropertyDescriptor(Module, 'requestFullscreen');
    if (descriptor && descriptor.get) delete Module['requestFullscreen'];
  },
});
