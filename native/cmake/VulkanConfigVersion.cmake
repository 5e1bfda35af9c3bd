# The version is that of the headers, which the project brings. VulkanConfig.cmake finds them, and checks it.
set(PACKAGE_VERSION 1.3)
set(PACKAGE_VERSION_COMPATIBLE TRUE)
set(PACKAGE_VERSION_EXACT TRUE)
