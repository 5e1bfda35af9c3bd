# The library is GLFW 3.3, but the header's version is Emscripten's. A later call fails the build by name.
set(PACKAGE_VERSION 3)
if(NOT PACKAGE_FIND_VERSION OR PACKAGE_FIND_VERSION_MAJOR EQUAL 3)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
