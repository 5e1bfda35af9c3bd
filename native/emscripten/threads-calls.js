// What native/threads/ calls on the page.

mergeInto(LibraryManager.library, {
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
