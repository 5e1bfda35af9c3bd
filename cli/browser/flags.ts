/** What a headless Chromium needs in order to run WebGPU, with a GPU or without, and with no network. */

/** A headless Chromium leaves the GPU alone unless it is told otherwise. */
export const HARDWARE_GPU_FLAGS: string[] = [
  ...['--enable-gpu', '--enable-unsafe-webgpu'],
  ...(process.platform === 'linux' ? ['--enable-features=Vulkan', '--use-angle=vulkan'] : []),
];

/** Without the Vulkan and ANGLE flags there is an adapter, but the device is lost once it draws to a canvas. */
export const SOFTWARE_GPU_FLAGS: string[] = [
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
  // Debian turns this on, and SwiftShader then compiles shaders to paint each page.
  '--disable-gpu-rasterization',
];

/**
 * Chromium heeds only the last `--disable-features`, so each launcher joins these to its own. The first two load pages for
 * an address bar that nobody sees, which takes half a second for each tab. The others use the network.
 */
export const UNUSED_FEATURES: string[] = [
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'],
  ...['AimEnabled', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints', 'PreconnectToSearch'],
];

/** Keeps Chromium off the network. */
export const QUIET_FLAGS: string[] = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
