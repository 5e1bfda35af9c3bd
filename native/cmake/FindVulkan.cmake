# With this folder in CMAKE_MODULE_PATH, this takes the place of CMake's own FindVulkan.
include("${CMAKE_CURRENT_LIST_DIR}/VulkanConfig.cmake")
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Vulkan
  REQUIRED_VARS Vulkan_INCLUDE_DIR Vulkan_LIBRARY
  VERSION_VAR Vulkan_VERSION
  REASON_FAILURE_MESSAGE "${Vulkan_NOT_FOUND_MESSAGE}")
