# For FetchContent and add_subdirectory: the header alone, as lightkit::lightkit. The Makefile builds and installs the rest.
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
