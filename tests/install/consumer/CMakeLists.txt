# A user's project: it fetches lightkit from REPOSITORY if that is set, and otherwise finds version WANTED.
cmake_minimum_required(VERSION 3.14...3.25)
project(consumer LANGUAGES C)

if(REPOSITORY)
    include(FetchContent)
    FetchContent_Declare(lightkit GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
    FetchContent_MakeAvailable(lightkit)
else()
    find_package(lightkit ${WANTED} REQUIRED)
endif()

if(NOT EXISTS "${lightkit_GLSL_DIR}/lightkit.glsl")
    message(FATAL_ERROR "lightkit.glsl is not in lightkit_GLSL_DIR, '${lightkit_GLSL_DIR}'")
endif()

add_executable(consumer main.c)
target_link_libraries(consumer PRIVATE lightkit::lightkit)
