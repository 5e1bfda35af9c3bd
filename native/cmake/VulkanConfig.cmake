# Makes find_package(Vulkan) mean webgpu-wsi, under Emscripten or a WASI toolchain. Its targets, variables and components
# are those of CMake's FindVulkan. WEBGPU_WSI_OPTIONS is a list of options of `webgpu-wsi flags`, without their dashes.

include(FindPackageHandleStandardArgs)
include("${CMAKE_CURRENT_LIST_DIR}/flags.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/sdk.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/xcb.cmake")
get_filename_component(_wsi_native "${CMAKE_CURRENT_LIST_DIR}/.." REALPATH)
if(NOT glfw3_DIR)
  set(glfw3_DIR "${CMAKE_CURRENT_LIST_DIR}" CACHE PATH "The folder with the package glfw3" FORCE)
endif()

find_program(WEBGPU_WSI_NODE node NO_CMAKE_FIND_ROOT_PATH)
_webgpu_wsi_find_headers()
_webgpu_wsi_find_components()
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  set(Vulkan_LIBRARY Vulkan::Vulkan)
else()
  set(Vulkan_LIBRARY Vulkan_LIBRARY-NOTFOUND)
endif()

# CMake's own module lets this word of old projects pass.
list(REMOVE_ITEM Vulkan_FIND_COMPONENTS FATAL_ERROR)
set(Vulkan_NOT_FOUND_MESSAGE "webgpu-wsi needs a wasm32 toolchain and node. It takes Khronos's headers and the shader \
compilers from VULKAN_SDK, or else from the system. Of the SDK's libraries, only volk can be linked into WebAssembly.")
find_package_handle_standard_args(Vulkan
  REQUIRED_VARS Vulkan_INCLUDE_DIR Vulkan_LIBRARY WEBGPU_WSI_NODE
  VERSION_VAR Vulkan_VERSION HANDLE_VERSION_RANGE HANDLE_COMPONENTS
  REASON_FAILURE_MESSAGE "${Vulkan_NOT_FOUND_MESSAGE}")
if(NOT Vulkan_FOUND)
  # Under CMAKE_FIND_PACKAGE_PREFER_CONFIG, CMake's own module is tried next, and would take the name for a file.
  if(NOT TARGET Vulkan::Vulkan)
    set(Vulkan_LIBRARY OFF)
  endif()
  return()
endif()

set(Vulkan_INCLUDE_DIRS "${Vulkan_INCLUDE_DIR}" "${_wsi_native}/include")
set(Vulkan_LIBRARIES Vulkan::Vulkan)
list(FIND WEBGPU_WSI_OPTIONS xcb _wsi_xcb_at)
if(NOT _wsi_xcb_at EQUAL -1)
  _webgpu_wsi_offer_xcb()
  list(APPEND Vulkan_INCLUDE_DIRS "${XCB_INCLUDE_DIR}")
  set(XCB_DIR "${CMAKE_CURRENT_LIST_DIR}" CACHE PATH "The folder with the package XCB" FORCE)
endif()
if(NOT TARGET Vulkan::Headers)
  _webgpu_wsi_flags(_wsi_flags --cflags)
  add_library(Vulkan::Headers INTERFACE IMPORTED)
  set_target_properties(Vulkan::Headers PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${Vulkan_INCLUDE_DIRS}" INTERFACE_COMPILE_OPTIONS "${_wsi_flags}")
  # Every source must have the same handles, also one whose target takes only Vulkan_INCLUDE_DIRS.
  # So must one that takes only XCB's headers have the flags with which those compile.
  # And no object that was compiled without threads can be linked with them.
  if(";${WEBGPU_WSI_OPTIONS};" MATCHES ";(desktop|xcb|threads);")
    add_compile_options(${_wsi_flags})
  endif()
endif()
if(NOT TARGET Vulkan::Vulkan)
  # As libraries, the flags come after the program's own, and get through a static library under any policy.
  _webgpu_wsi_link_items(_wsi_flags)
  add_library(Vulkan::Vulkan INTERFACE IMPORTED)
  set_target_properties(Vulkan::Vulkan PROPERTIES INTERFACE_LINK_LIBRARIES "Vulkan::Headers;${_wsi_flags}")
endif()
_webgpu_wsi_add_components()
