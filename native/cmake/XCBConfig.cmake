# Makes find_package(XCB) mean webgpu-wsi's, with the variables and the target that the usual find modules have.

include(FindPackageHandleStandardArgs)
if(NOT TARGET Vulkan::Vulkan)
  find_package(Vulkan QUIET CONFIG PATHS "${CMAKE_CURRENT_LIST_DIR}" NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH)
endif()
set(XCB_LIBRARIES XCB_LIBRARIES-NOTFOUND)
list(FIND WEBGPU_WSI_OPTIONS xcb _wsi_at)
if(TARGET Vulkan::Vulkan AND NOT _wsi_at EQUAL -1)
  set(XCB_LIBRARIES Vulkan::Vulkan)
  set(XCB_INCLUDE_DIRS "${XCB_INCLUDE_DIR}")
  set(XCB_XCB_FOUND TRUE)
  set(XCB_xcb_FOUND TRUE)
endif()
set(XCB_NOT_FOUND_MESSAGE "webgpu-wsi has libxcb, and none of its extensions, if WEBGPU_WSI_OPTIONS has xcb.")
find_package_handle_standard_args(XCB REQUIRED_VARS XCB_LIBRARIES HANDLE_COMPONENTS
  REASON_FAILURE_MESSAGE "${XCB_NOT_FOUND_MESSAGE}")

if(XCB_FOUND AND NOT TARGET XCB::XCB)
  add_library(XCB::XCB INTERFACE IMPORTED)
  set_target_properties(XCB::XCB PROPERTIES INTERFACE_LINK_LIBRARIES Vulkan::Vulkan)
endif()
