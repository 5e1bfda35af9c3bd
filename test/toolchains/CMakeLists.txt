# As for a desktop: there is nothing about the web in it.
cmake_minimum_required(VERSION 3.20)
project(app C)
find_package(Vulkan 1.3 REQUIRED)
add_executable(app main.c)
target_compile_options(app PRIVATE -Wall -Wextra -Werror)
target_link_libraries(app PRIVATE Vulkan::Vulkan)
