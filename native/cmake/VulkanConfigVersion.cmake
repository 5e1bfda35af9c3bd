# The version that a project asks for is that of the headers, which the project brings.
set(PACKAGE_VERSION 1.3)
set(PACKAGE_VERSION_COMPATIBLE TRUE)
