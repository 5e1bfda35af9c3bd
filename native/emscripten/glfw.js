// GLFW's Vulkan calls, which Emscripten's GLFW lacks.

addVulkanImports({
  glfwGetRequiredInstanceExtensions: 'windowExtensions',
  glfwCreateWindowSurface: 'createWindowSurface',
  glfwGetInstanceProcAddress: 'vkGetInstanceProcAddr',
});

mergeInto(LibraryManager.library, {
  glfwVulkanSupported: function () {
    return navigator['gpu'] ? 1 : 0;
  },
  glfwGetPhysicalDevicePresentationSupport: function (instance, physicalDevice, queueFamily) {
    return queueFamily === 0 ? 1 : 0;
  },
});
