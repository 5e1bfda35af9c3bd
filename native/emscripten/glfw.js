// The OpenGL context of a GLFW window. The rest of GLFW is in native/windows/glfw/.

mergeInto(LibraryManager.library, {
  webgpu_wsi_useWebGl__deps: ['$Browser', '$GL'],
  webgpu_wsi_useWebGl: function (width, height, samples, depth, stencil, alpha) {
    var canvas = Module['canvas'];
    // Writing a size clears the canvas, even if it has that size.
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    var attributes = { 'antialias': samples > 1, 'depth': depth > 0, 'stencil': stencil > 0, 'alpha': alpha > 0 };
    if (!Module['ctx']) Browser.createContext(canvas, /* useWebGL */ true, /* setInModule */ true, attributes);
  },
});
