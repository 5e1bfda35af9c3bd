# Makes find_package(Vulkan) and Vulkan::Vulkan mean webgpu-wsi, under Emscripten or a WASI toolchain.
# Khronos's headers are looked for in Vulkan_INCLUDE_DIR, then in $VULKAN_SDK/include, then in the system's folders.

get_filename_component(_wsi_native "${CMAKE_CURRENT_LIST_DIR}/.." REALPATH)
find_path(Vulkan_INCLUDE_DIR vulkan/vulkan.h
  HINTS "$ENV{VULKAN_SDK}/include" "$ENV{VULKAN_SDK}/Include" PATHS /usr/local/include /usr/include
  NO_CMAKE_FIND_ROOT_PATH)
find_program(WEBGPU_WSI_NODE node NO_CMAKE_FIND_ROOT_PATH)
if(NOT Vulkan_INCLUDE_DIR OR NOT WEBGPU_WSI_NODE OR NOT CMAKE_SIZEOF_VOID_P EQUAL 4)
  set(Vulkan_FOUND FALSE)
  set(Vulkan_NOT_FOUND_MESSAGE "webgpu-wsi needs a wasm32 toolchain, node, and Khronos's headers: set VULKAN_SDK.")
  return()
endif()

# The system's include folder also has the system's libc, so only Vulkan's folders are taken from it.
set(_wsi_headers "${CMAKE_BINARY_DIR}/webgpu-wsi/include")
file(COPY "${Vulkan_INCLUDE_DIR}/vulkan/" DESTINATION "${_wsi_headers}/vulkan")
if(EXISTS "${Vulkan_INCLUDE_DIR}/vk_video")
  file(COPY "${Vulkan_INCLUDE_DIR}/vk_video/" DESTINATION "${_wsi_headers}/vk_video")
endif()
set(Vulkan_INCLUDE_DIRS "${_wsi_headers}" "${_wsi_native}/include")
set(Vulkan_INCLUDE_DIR "${_wsi_headers}")

file(STRINGS "${_wsi_headers}/vulkan/vulkan_core.h" _wsi_version REGEX "^#define VK_HEADER_VERSION")
string(REGEX REPLACE ".*VK_HEADER_VERSION ([0-9]+).*\\(0, ([0-9]+), ([0-9]+),.*" "\\2.\\3.\\1" Vulkan_VERSION "${_wsi_version}")

if(EMSCRIPTEN)
  set(_wsi_toolchain emscripten)
else()
  set(_wsi_toolchain wasi)
  set(_wsi_compile_options "-isystem${_wsi_native}/wasi/include")
endif()
execute_process(
  COMMAND "${WEBGPU_WSI_NODE}" "${_wsi_native}/../dist/cli.js" flags ${_wsi_toolchain} --list
  OUTPUT_VARIABLE _wsi_flags OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "\n" ";" _wsi_flags "${_wsi_flags}")

if(NOT TARGET Vulkan::Headers)
  add_library(Vulkan::Headers INTERFACE IMPORTED)
  set_target_properties(Vulkan::Headers PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${Vulkan_INCLUDE_DIRS}" INTERFACE_COMPILE_OPTIONS "${_wsi_compile_options}")
endif()
if(NOT TARGET Vulkan::Vulkan)
  # As libraries, the flags come after the program's objects, and in their order.
  add_library(Vulkan::Vulkan INTERFACE IMPORTED)
  set_target_properties(Vulkan::Vulkan PROPERTIES INTERFACE_LINK_LIBRARIES "Vulkan::Headers;${_wsi_flags}")
endif()
set(Vulkan_LIBRARY Vulkan::Vulkan)
set(Vulkan_LIBRARIES Vulkan::Vulkan)

# Shaders are compiled on the machine that builds, as ever.
foreach(_wsi_tool glslc glslangValidator)
  set(_wsi_path Vulkan_GLSLC_EXECUTABLE)
  if(_wsi_tool STREQUAL glslangValidator)
    set(_wsi_path Vulkan_GLSLANG_VALIDATOR_EXECUTABLE)
  endif()
  find_program(${_wsi_path} ${_wsi_tool} HINTS "$ENV{VULKAN_SDK}/bin" NO_CMAKE_FIND_ROOT_PATH)
  if(${_wsi_path} AND NOT TARGET Vulkan::${_wsi_tool})
    add_executable(Vulkan::${_wsi_tool} IMPORTED)
    set_target_properties(Vulkan::${_wsi_tool} PROPERTIES IMPORTED_LOCATION "${${_wsi_path}}")
  endif()
endforeach()
set(Vulkan_FOUND TRUE)
