# Lets a project find XCB in whichever way it looks: with find_path and find_library, with pkg-config, or by the name xcb.

# Sets XCB_INCLUDE_DIR and XCB_LIBRARY, and makes a prefix that has both. The system's has the system's libc too.
function(_webgpu_wsi_offer_xcb)
  find_path(WEBGPU_WSI_XCB_HEADERS xcb/xcb.h PATHS /usr/local/include /usr/include /opt/homebrew/include /opt/X11/include
    NO_CMAKE_FIND_ROOT_PATH DOC "The folder with xcb/xcb.h")
  if(NOT WEBGPU_WSI_XCB_HEADERS)
    message(FATAL_ERROR "WEBGPU_WSI_OPTIONS has xcb, whose headers were not found. Install them, or set \
WEBGPU_WSI_XCB_HEADERS to the folder that has xcb/xcb.h.")
  endif()
  set(prefix "${CMAKE_BINARY_DIR}/webgpu-wsi/xcb")
  file(MAKE_DIRECTORY "${prefix}/include")
  file(CREATE_LINK "${WEBGPU_WSI_XCB_HEADERS}/xcb" "${prefix}/include/xcb" SYMBOLIC)
  file(COPY "${_wsi_native}/lib/libxcb.a" DESTINATION "${prefix}/lib")
  string(REPLACE " " "\\ " escaped "${prefix}")
  file(WRITE "${prefix}/lib/pkgconfig/xcb.pc" "prefix=${escaped}\nincludedir=\${prefix}/include\nlibdir=\${prefix}/lib\n\
Name: XCB\nDescription: The part of libxcb that webgpu-wsi has\nVersion: 1.15\nCflags: -I\${includedir}\n\
Libs: -L\${libdir} -lxcb\n")

  set(ENV{PKG_CONFIG_PATH} "${prefix}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
  set(CMAKE_PREFIX_PATH "${prefix}" ${CMAKE_PREFIX_PATH} PARENT_SCOPE)
  # A toolchain that searches only below its roots would pass the prefix over.
  if(CMAKE_FIND_ROOT_PATH)
    set(CMAKE_FIND_ROOT_PATH ${CMAKE_FIND_ROOT_PATH} "${prefix}" PARENT_SCOPE)
  endif()
  set(XCB_INCLUDE_DIR "${prefix}/include" CACHE PATH "The folder with xcb/xcb.h" FORCE)
  set(XCB_LIBRARY "${prefix}/lib/libxcb.a" CACHE FILEPATH "The library xcb" FORCE)
endfunction()
