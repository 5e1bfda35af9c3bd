# Asks `webgpu-wsi flags` for the toolchain's flags, so that they are stated in one place.

# Sets `result` to the flags for WEBGPU_WSI_OPTIONS and any further arguments.
function(_webgpu_wsi_flags result)
  set(toolchain wasi)
  if(EMSCRIPTEN)
    set(toolchain emscripten)
  endif()
  set(options ${WEBGPU_WSI_OPTIONS})
  list(TRANSFORM options PREPEND --)
  execute_process(
    COMMAND "${WEBGPU_WSI_NODE}" "${_wsi_native}/../dist/cli.js" flags ${toolchain} --list ${options} ${ARGN}
    OUTPUT_VARIABLE flags OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_VARIABLE complaint RESULT_VARIABLE status)
  if(status)
    message(FATAL_ERROR "WEBGPU_WSI_OPTIONS is \"${WEBGPU_WSI_OPTIONS}\". ${complaint}")
  endif()
  string(REPLACE "\n" ";" flags "${flags}")
  set(${result} "${flags}" PARENT_SCOPE)
endfunction()

# The same for linking. Among libraries, CMake quotes a path that stands alone, but not one within a flag.
function(_webgpu_wsi_link_items result)
  _webgpu_wsi_flags(flags)
  list(TRANSFORM flags REPLACE "^(-I|-L|-isystem|-include|--js-library=)(.+)$" "\\1\"\\2\"")
  set(${result} "${flags}" PARENT_SCOPE)
endfunction()
