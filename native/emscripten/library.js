// Connects a module to the host that it is given as `vulkan`. Emscripten runs this file while it links, and copies
// the text of each function into the module. commands.js and glfw.js come after it.

/** Adds functions that pass their arguments on to the host. Each has its signature, or that and the host's name. */
function addVulkanImports(imports) {
  for (const [name, row] of Object.entries(imports)) {
    const [signature, target = name] = [row].flat();
    const parameters = [...signature.slice(1)].map((_, index) => `a${index}`).join(', ');
    mergeInto(LibraryManager.library, {
      [name]: eval(`(function(${parameters}) { return VulkanHost.imports['${target}'](${parameters}); })`),
      [`${name}__sig`]: signature,
      [`${name}__deps`]: ['$VulkanHost'],
    });
  }
}

mergeInto(LibraryManager.library, {
  $VulkanHost__deps: ['$Asyncify', '$callUserCallback', 'malloc', 'free'],
  $VulkanHost__postset: 'VulkanHost.prepare();',
  $VulkanHost: {
    imports: null,

    prepare: function () {
      var host = Module['vulkan'];
      var attach = host && host[Symbol.for('webgpu-wsi.attach')];
      if (!attach) throw new Error('Pass the module a host: createModule({ vulkan: await createHost({ canvas }) }).');
      VulkanHost.imports = host['imports']['vulkan'];
      // Before the constructors, which may call Vulkan.
      addOnPreRun(function () {
        var runtime = {
          memory: wasmMemory,
          table: wasmTable,
          malloc: (size) => _malloc(size),
          free: (address) => _free(address),
          suspender: { suspend: VulkanHost.suspend, replay: VulkanHost.replay },
          onEnd: VulkanHost.onEnd,
        };
        var end = attach(runtime, Module['canvas']);
        // Every exit and every uncaught error passes through here. So does a main that leaves callbacks behind.
        var quit = quit_;
        quit_ = function (status, reason) {
          if (ABORT || !(reason instanceof ExitStatus)) end(reason);
          quit(status, reason);
        };
      });
    },

    suspend: function (answer) {
      Asyncify.handleSleep((wakeUp) =>
        answer.then((value) => callUserCallback(() => VulkanHost.resume(wakeUp, value))),
      );
    },

    resume: function (wakeUp, value) {
      // Asyncify would drop what main returns after a wait.
      var handlers = {
        resolve: (code) => (EXITSTATUS = code || 0),
        reject: (error) => {
          throw error;
        },
      };
      Asyncify.asyncPromiseHandlers = Asyncify.asyncPromiseHandlers || handlers;
      wakeUp(value);
      if (Asyncify.asyncPromiseHandlers === handlers) Asyncify.asyncPromiseHandlers = null;
    },

    replay: function () {
      return Asyncify.state === Asyncify.State.Rewinding ? Asyncify.handleSleep(null) : undefined;
    },

    onEnd: function (reason) {
      if (ABORT) return;
      try {
        abort((reason && reason.message) || reason);
      } catch (error) {
        // abort has told onAbort and the console, and throws only to leave the program, which is not running.
        if (!ABORT) throw error;
      }
    },
  },
});

// wrapped.s calls these in place of libc's. Emscripten's own sleep would spin, and block the page.
addVulkanImports({
  webgpu_wsi_dlopen: ['iii', 'dlopen'],
  webgpu_wsi_dlsym: ['iii', 'dlsym'],
  webgpu_wsi_dlclose: ['ii', 'dlclose'],
  webgpu_wsi_dlerror: ['i', 'dlerror'],
  webgpu_wsi_emscripten_thread_sleep: ['vd', 'sleep'],
});
