# Finds what a project has of the Vulkan SDK: in the cache, then under VULKAN_SDK, then in the system's folders.

# Sets Vulkan_INCLUDE_DIR and Vulkan_VERSION.
function(_webgpu_wsi_find_headers)
  find_path(Vulkan_INCLUDE_DIR vulkan/vulkan.h
    HINTS "$ENV{VULKAN_SDK}/include" "$ENV{VULKAN_SDK}/Include" PATHS /usr/local/include /usr/include
    NO_CMAKE_FIND_ROOT_PATH)
  set(headers "${Vulkan_INCLUDE_DIR}")
  if(NOT EXISTS "${headers}/vulkan/vulkan_core.h")
    set(Vulkan_INCLUDE_DIR Vulkan_INCLUDE_DIR-NOTFOUND PARENT_SCOPE)
    return()
  endif()
  file(STRINGS "${headers}/vulkan/vulkan_core.h" lines REGEX "^#define VK_HEADER_VERSION")
  string(REGEX REPLACE ".*VK_HEADER_VERSION ([0-9]+).*[( ]([0-9]+), ([0-9]+), VK_HEADER.*" "\\2.\\3.\\1" version "${lines}")
  set(Vulkan_VERSION "${version}" PARENT_SCOPE)

  # The system's folder also has the system's libc, so only what an SDK would have is taken from it.
  if(EXISTS "${headers}/stdio.h")
    set(links "${CMAKE_BINARY_DIR}/webgpu-wsi/sdk-include")
    file(MAKE_DIRECTORY "${links}")
    foreach(name vulkan vk_video vma vk_mem_alloc.h glm volk volk.h volk.c spirv spirv-headers SPIRV-Reflect)
      if(EXISTS "${headers}/${name}")
        file(CREATE_LINK "${headers}/${name}" "${links}/${name}" SYMBOLIC)
      endif()
    endforeach()
    set(Vulkan_INCLUDE_DIR "${links}" PARENT_SCOPE)
  endif()
endfunction()

# Each shader compiler: its program, its target and its variable. They run on the machine that builds, as ever.
set(_wsi_programs glslc glslangValidator dxc)
set(_wsi_targets glslc glslangValidator dxc_exe)
set(_wsi_variables Vulkan_GLSLC_EXECUTABLE Vulkan_GLSLANG_VALIDATOR_EXECUTABLE Vulkan_dxc_EXECUTABLE)

# Sets Vulkan_<component>_FOUND for every component of FindVulkan's.
macro(_webgpu_wsi_find_components)
  foreach(_wsi_program _wsi_target _wsi_variable IN ZIP_LISTS _wsi_programs _wsi_targets _wsi_variables)
    find_program(${_wsi_variable} ${_wsi_program} HINTS "$ENV{VULKAN_SDK}/bin" "$ENV{VULKAN_SDK}/Bin"
      NO_CMAKE_FIND_ROOT_PATH)
    set(Vulkan_${_wsi_program}_FOUND FALSE)
    if(${_wsi_variable})
      set(Vulkan_${_wsi_program}_FOUND TRUE)
    endif()
    set(Vulkan_${_wsi_target}_FOUND ${Vulkan_${_wsi_program}_FOUND})
  endforeach()

  # The SDK's libraries are built for a desktop. volk comes with its source too.
  foreach(_wsi_library glslang shaderc_combined SPIRV-Tools MoltenVK dxc_lib volk)
    set(Vulkan_${_wsi_library}_FOUND FALSE)
  endforeach()
  foreach(_wsi_folder . volk Volk)
    if(EXISTS "${Vulkan_INCLUDE_DIR}/${_wsi_folder}/volk.c")
      get_filename_component(_wsi_volk "${Vulkan_INCLUDE_DIR}/${_wsi_folder}/volk.c" ABSOLUTE)
      set(Vulkan_volk_FOUND TRUE)
    endif()
  endforeach()
endmacro()

# Adds the targets of the components that were found.
function(_webgpu_wsi_add_components)
  foreach(target variable IN ZIP_LISTS _wsi_targets _wsi_variables)
    if(${variable} AND NOT TARGET Vulkan::${target})
      add_executable(Vulkan::${target} IMPORTED)
      set_target_properties(Vulkan::${target} PROPERTIES IMPORTED_LOCATION "${${variable}}")
    endif()
  endforeach()

  list(FIND Vulkan_FIND_COMPONENTS volk at)
  if(at EQUAL -1 OR NOT Vulkan_volk_FOUND)
    return()
  endif()
  set(Vulkan_volk_LIBRARY Vulkan::volk PARENT_SCOPE)
  if(NOT TARGET Vulkan::volk)
    add_library(webgpu_wsi_volk STATIC EXCLUDE_FROM_ALL "${_wsi_volk}")
    if(NOT CMAKE_C_COMPILER_LOADED)
      set_source_files_properties("${_wsi_volk}" PROPERTIES LANGUAGE CXX)
    endif()
    target_compile_options(webgpu_wsi_volk PRIVATE -w)
    target_link_libraries(webgpu_wsi_volk PUBLIC Vulkan::Vulkan)
    add_library(Vulkan::volk ALIAS webgpu_wsi_volk)
  endif()
endfunction()
