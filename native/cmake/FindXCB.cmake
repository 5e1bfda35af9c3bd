# Lets find_package(XCB) find this folder through CMAKE_MODULE_PATH.
include("${CMAKE_CURRENT_LIST_DIR}/XCBConfig.cmake")
