# Makes find_package(glfw3) and the target glfw mean webgpu-wsi's GLFW, with Emscripten's header.

include(FindPackageHandleStandardArgs)
if(NOT TARGET Vulkan::Vulkan)
  find_package(Vulkan QUIET CONFIG PATHS "${CMAKE_CURRENT_LIST_DIR}" NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
endif()
set(glfw3_LIBRARY glfw3_LIBRARY-NOTFOUND)
if(EMSCRIPTEN AND TARGET Vulkan::Vulkan AND (NOT glfw3_FIND_VERSION OR glfw3_FIND_VERSION_MAJOR EQUAL 3))
  set(glfw3_LIBRARY glfw)
endif()
set(glfw3_NOT_FOUND_MESSAGE "GLFW 3's header comes with Emscripten alone, and needs Khronos's headers too.")
find_package_handle_standard_args(glfw3 REQUIRED_VARS glfw3_LIBRARY REASON_FAILURE_MESSAGE "${glfw3_NOT_FOUND_MESSAGE}")

if(glfw3_FOUND AND NOT TARGET glfw)
  add_library(glfw INTERFACE IMPORTED)
  set_target_properties(glfw PROPERTIES INTERFACE_LINK_LIBRARIES Vulkan::Vulkan)
endif()
