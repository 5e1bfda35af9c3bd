# With this folder in CMAKE_MODULE_PATH, this takes the place of CMake's own FindVulkan.
include("${CMAKE_CURRENT_LIST_DIR}/VulkanConfig.cmake")
