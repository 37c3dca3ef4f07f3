# For FetchContent and add_subdirectory: the header alone, as lightkit::lightkit, which needs no compiler.
# The options below add the programs. The Makefile tests and installs.
cmake_minimum_required(VERSION 3.14...3.25)

file(STRINGS lightkit.h version_line REGEX "^#define LK_VERSION_STRING ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(lightkit VERSION ${version} LANGUAGES NONE)

add_library(lightkit INTERFACE)
add_library(lightkit::lightkit ALIAS lightkit)
target_include_directories(lightkit INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}")
if(UNIX)
    target_link_libraries(lightkit INTERFACE m)
endif()

set(lightkit_GLSL_DIR "${CMAKE_CURRENT_SOURCE_DIR}/shaders" CACHE INTERNAL "The folder of lightkit.glsl")

option(LIGHTKIT_BUILD_SAMPLE "Build vulkan_sample; needs Vulkan, glslc, SDL2 and stb" OFF)
option(LIGHTKIT_BUILD_VIEWER "Build lkview; needs the same, zlib and jsmn, and uses Assimp if it is found" OFF)
if(LIGHTKIT_BUILD_SAMPLE OR LIGHTKIT_BUILD_VIEWER)
    include(packaging/programs.cmake)
endif()
