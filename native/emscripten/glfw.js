// GLFW's Vulkan calls, which Emscripten's GLFW lacks, and event calls that let the page's events in.

addVulkanImports({
  glfwGetRequiredInstanceExtensions: ['ii', 'windowExtensions'],
  glfwCreateWindowSurface: ['iiiii', 'createWindowSurface'],
  glfwGetInstanceProcAddress: ['iii', 'vkGetInstanceProcAddr'],
  glfwPollEvents: ['v', 'pumpEvents'],
  glfwWaitEvents: ['v', 'awaitEvents'],
  glfwWaitEventsTimeout: ['vd', 'awaitEvents'],
});

mergeInto(LibraryManager.library, {
  glfwVulkanSupported: function () {
    return navigator['gpu'] ? 1 : 0;
  },
  glfwGetPhysicalDevicePresentationSupport__sig: 'iiii',
  glfwGetPhysicalDevicePresentationSupport: function (instance, physicalDevice, queueFamily) {
    return queueFamily === 0 ? 1 : 0;
  },
});
