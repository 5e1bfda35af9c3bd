// What the other files share. Emscripten runs each while it links, and copies the text of each function into the module.
// Closure renames any key without quotes, and the optimiser of Emscripten 3 breaks destructuring and does not know `?.`
// or `??`. Each file uses only those before it in eslint.config.mjs.

/* exported ifInLibrary, requireInternal */

/** Fails the link unless this Emscripten has something of its own that the glue replaces. */
function requireInternal(name, isThere) {
  if (!isThere)
    error(`webgpu-wsi: This Emscripten has no ${name}, which the glue replaces. See docs/c.md for versions.`);
}

/** Those of the names that are in this Emscripten's library. In other versions they are part of every module. */
function ifInLibrary(...names) {
  return names.filter((name) => name in LibraryManager.library);
}

function hasThreads() {
  return '$PThread' in LibraryManager.library;
}

mergeInto(LibraryManager.library, {
  $VulkanIsThread: hasThreads() ? '=ENVIRONMENT_IS_PTHREAD' : '=false',

  /** As `requireInternal`, for the functions that exist only once the module runs. It takes the `typeof` of each. */
  $VulkanRequireInternals: function (types) {
    var missing = Object.keys(types).filter((name) => types[name] !== 'function');
    if (!missing.length) return;
    throw new Error(
      `The Emscripten that built this program has no ${missing.join(' or ')}, which webgpu-wsi replaces. See docs/c.md for versions.`,
    );
  },
});
