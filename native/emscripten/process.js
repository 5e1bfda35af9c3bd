// Gives a program what the player has for it: a canvas, arguments, an environment and output.
// The usual members of Module would not do, as a program's INCOMING_MODULE_JS_API may leave them out.

/** With these the player hands over the files that it has fetched and checked, so they count whatever that list has. */
const PLAYER_HOOKS = ['instantiateWasm', 'locateFile'];
requireInternal('expectToReceiveOnModule', typeof expectToReceiveOnModule === 'function');
const isListed = expectToReceiveOnModule;
expectToReceiveOnModule = (name) => PLAYER_HOOKS.includes(name) || isListed(name);

/** What `run` and `pack` need to know of the module. cli/site/program.ts reads it from the module's text. */
const BUILD = {
  name: TARGET_BASENAME,
  hasWasmFile: !SINGLE_FILE,
  isModule: !!EXPORT_ES6,
  hasWasmFs: !!WASMFS,
  hasThreads: hasThreads(),
  needsJspi: ASYNCIFY === 2,
};

// Emscripten's library of threads has been read by now, so it is too late to have it take the script's address in that way.
if (BUILD.hasThreads && !isListed('mainScriptUrlOrBlob')) {
  const library = LibraryManager.library;
  requireInternal('$PThread__postset', typeof library.$PThread__postset === 'string');
  library.$PThread__postset = `VulkanWorkers();${library.$PThread__postset}`;
  library.$PThread__deps.push('$VulkanWorkers');
}

mergeInto(LibraryManager.library, {
  $VulkanWorkers__deps: ['$VulkanRequireInternals'],
  $VulkanWorkers: function () {
    var script = Module['webgpu-wsi.process'] && Module['mainScriptUrlOrBlob'];
    if (!script) return;
    VulkanRequireInternals({ 'PThread.allocateUnusedWorker': typeof PThread.allocateUnusedWorker });
    PThread.allocateUnusedWorker = () =>
      PThread.unusedWorkers.push(new Worker(script, { 'type': 'module', 'name': 'em-pthread' }));
  },

  $VulkanBuild: `="webgpu-wsi.build(${encodeURIComponent(JSON.stringify(BUILD)).replace(/[()']/g, escape)})"`,

  $VulkanProcess__deps: ['$ENV'],
  $VulkanProcess: {
    /** The `EmscriptenProcess` of src/player/runtime/emscripten.ts. Other pages have none. */
    get: function () {
      return Module['webgpu-wsi.process'];
    },

    /** @suppress {undefinedVars} */
    start: function () {
      var given = VulkanProcess.get();
      if (!given) return;
      Module['canvas'] = given['canvas'];
      Object.assign(ENV, given['environment']);
      // SDL finds its canvas by this selector, and a guest's has no id.
      if (typeof specialHTMLTargets !== 'undefined') specialHTMLTargets['#canvas'] = given['canvas'];
    },

    argumentsOr: function (args) {
      return VulkanProcess.get() ? VulkanProcess.get()['args'].slice() : args;
    },

    end: function (ending) {
      if (VulkanProcess.get()) VulkanProcess.get()['end'](ending);
    },
  },

  // wrapped.s offers each write here first. Emscripten would turn the bytes into lines of text.
  webgpu_wsi_write__deps: ['$VulkanProcess'],
  webgpu_wsi_write: function (file, vectors, count, written) {
    return !!VulkanProcess.get() && VulkanProcess.get()['write'](wasmMemory, file, vectors, count, written);
  },

  // Only JSPI can fail to suspend where the host expects that it can.
  webgpu_wsi_canSuspend__deps: ['$VulkanProcess'],
  webgpu_wsi_canSuspend: BUILD.needsJspi
    ? "=VulkanProcess.get() ? VulkanProcess.get()['canSuspend'] : () => 1"
    : '=() => 1',
});
