# Emscripten has a part of GLFW 3, and no whole version. A call that it lacks fails the build by name.
set(PACKAGE_VERSION 3)
if(NOT PACKAGE_FIND_VERSION OR PACKAGE_FIND_VERSION_MAJOR EQUAL 3)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
