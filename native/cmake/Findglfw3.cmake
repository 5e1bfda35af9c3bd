# Lets find_package(glfw3) find this folder through CMAKE_MODULE_PATH.
include("${CMAKE_CURRENT_LIST_DIR}/glfw3Config.cmake")
