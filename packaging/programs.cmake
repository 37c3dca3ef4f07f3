# The Vulkan sample and lkview, for CMakeLists.txt, which includes this only if one of them is asked for.
cmake_minimum_required(VERSION 3.19...3.25)
enable_language(C)

find_package(Vulkan REQUIRED)
if(NOT Vulkan_GLSLC_EXECUTABLE)
    message(FATAL_ERROR "glslc was not found: install the Vulkan SDK or shaderc, or set Vulkan_GLSLC_EXECUTABLE")
endif()
find_package(SDL2 CONFIG REQUIRED)
find_path(STB_INCLUDE_DIR stb_image.h PATH_SUFFIXES stb DOC "The folder of stb_image.h" REQUIRED)

# Some packages have <stb/stb_image.h> and others <stb_image.h>. With copies, either name works.
set(generated "${PROJECT_BINARY_DIR}/generated")
file(GLOB stb_headers "${STB_INCLUDE_DIR}/stb_*.h")
file(COPY ${stb_headers} DESTINATION "${generated}/libraries/stb")

function(lightkit_add_program name)
    add_executable(${name} ${ARGN})
    target_include_directories(${name} SYSTEM PRIVATE "${generated}/libraries" "${generated}/libraries/stb")
    target_link_libraries(${name} PRIVATE lightkit::lightkit Vulkan::Vulkan SDL2::SDL2)
    if(MSVC)
        target_compile_definitions(${name} PRIVATE _CRT_SECURE_NO_WARNINGS)
        target_compile_options(${name} PRIVATE /utf-8)
    endif()
endfunction()

# Compiles each stage in FOLDER to generated/FOLDER/STAGE.inc, in one of glslc's formats for C, and names them in
# generated/FOLDER/stages.h.
function(lightkit_add_shaders name folder format)
    set(root "${PROJECT_SOURCE_DIR}")
    file(GLOB stages CONFIGURE_DEPENDS RELATIVE "${root}" "${root}/${folder}/*.vert" "${root}/${folder}/*.frag"
         "${root}/${folder}/*.comp")
    file(GLOB included CONFIGURE_DEPENDS "${root}/shaders/*.glsl" "${root}/${folder}/*.glsl" "${root}/${folder}/*.h")
    file(MAKE_DIRECTORY "${generated}/${folder}")
    file(READ "${root}/make/stage.h.in" template)
    string(MAKE_C_IDENTIFIER "${folder}" folder_name)
    set(header "")
    foreach(stage IN LISTS stages)
        add_custom_command(
            OUTPUT "${generated}/${stage}.inc"
            COMMAND "${Vulkan_GLSLC_EXECUTABLE}" --target-env=vulkan1.3 -O -I "${root}/shaders" -mfmt=${format}
                    "${root}/${stage}" -o "${generated}/${stage}.inc"
            DEPENDS "${root}/${stage}" ${included}
            VERBATIM)
        target_sources(${name} PRIVATE "${generated}/${stage}.inc")
        get_filename_component(shader "${stage}" NAME)
        string(MAKE_C_IDENTIFIER "${shader}" shader)
        string(APPEND header "${template}")
        string(CONFIGURE "${header}" header @ONLY)
    endforeach()
    file(GENERATE OUTPUT "${generated}/${folder}/stages.h" CONTENT "${header}")
endfunction()

if(LIGHTKIT_BUILD_SAMPLE)
    lightkit_add_program(vulkan_sample samples/vulkan/main.c)
    lightkit_add_shaders(vulkan_sample samples/vulkan num)
    target_compile_features(vulkan_sample PRIVATE c_std_99)
    target_include_directories(vulkan_sample PRIVATE "${generated}/samples/vulkan")
    if(TARGET SDL2::SDL2main)
        target_link_libraries(vulkan_sample PRIVATE SDL2::SDL2main SDL2::SDL2)
    endif()
endif()

if(LIGHTKIT_BUILD_VIEWER)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" samples/lkview/*.c samples/lkview/*.h)
    if(WIN32)
        list(FILTER sources EXCLUDE REGEX "/base/posix/|/delay_load\\.c$")
    else()
        list(FILTER sources EXCLUDE REGEX "/base/windows/")
    endif()
    lightkit_add_program(lkview ${sources})
    lightkit_add_shaders(lkview shaders/lkview c)
    source_group(TREE "${PROJECT_SOURCE_DIR}/samples/lkview" FILES ${sources})
    set_target_properties(lkview PROPERTIES C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF)
    target_include_directories(lkview PRIVATE samples/lkview "${generated}")

    find_package(Threads REQUIRED)
    find_package(ZLIB REQUIRED)
    target_link_libraries(lkview PRIVATE Threads::Threads ZLIB::ZLIB)

    find_path(JSMN_INCLUDE_DIR jsmn.h DOC "The folder of jsmn.h" REQUIRED)
    file(COPY "${JSMN_INCLUDE_DIR}/jsmn.h" DESTINATION "${generated}/libraries")

    # The main thread gets as much stack as it has on Linux.
    if(MSVC)
        target_link_options(lkview PRIVATE /STACK:8388608)
    elseif(WIN32)
        target_link_options(lkview PRIVATE -Wl,--stack,8388608)
    endif()

    # Links the targets if the first is there. Most of these libraries are C++, which a static one needs for linking.
    macro(lightkit_use_optional name without target)
        if(TARGET ${target})
            enable_language(CXX)
            target_compile_definitions(lkview PRIVATE HAVE_${name})
            target_link_libraries(lkview PRIVATE ${target} ${ARGN})
        else()
            message(STATUS "${target} was not found, so lkview will read no ${without}")
        endif()
    endmacro()

    # Not every package of these has files for CMake.
    function(lightkit_find_library name header)
        find_path(${name}_INCLUDE_DIR ${header})
        find_library(${name}_LIBRARY NAMES ${name} lib${name})
        if(${name}_INCLUDE_DIR AND ${name}_LIBRARY)
            add_library(lkview::${name} UNKNOWN IMPORTED)
            set_target_properties(lkview::${name} PROPERTIES IMPORTED_LOCATION "${${name}_LIBRARY}"
                                  INTERFACE_INCLUDE_DIRECTORIES "${${name}_INCLUDE_DIR}")
        endif()
    endfunction()

    find_package(assimp CONFIG QUIET)
    find_package(OpenEXR 3.1 CONFIG QUIET)
    find_package(TIFF 4.5 QUIET)
    lightkit_find_library(meshoptimizer meshoptimizer.h)
    lightkit_find_library(draco draco/compression/decode.h)
    lightkit_find_library(webp webp/decode.h)
    lightkit_find_library(deflate libdeflate.h)
    lightkit_use_optional(ASSIMP "FBX or COLLADA files" assimp::assimp)
    lightkit_use_optional(OPENEXR ".exr environments" OpenEXR::OpenEXR OpenEXR::OpenEXRCore)
    lightkit_use_optional(TIFF "TIFF images" TIFF::TIFF)
    lightkit_use_optional(MESHOPT "glTF in meshopt compression" lkview::meshoptimizer)
    lightkit_use_optional(DRACO "glTF in Draco compression" lkview::draco)
    lightkit_use_optional(WEBP "WebP images" lkview::webp)
    if(TARGET lkview::deflate)
        lightkit_use_optional(DEFLATE "" lkview::deflate)
    endif()
    if(TARGET lkview::draco OR TARGET OpenEXR::OpenEXR)
        target_sources(lkview PRIVATE samples/lkview/import/gltf/draco.cpp samples/lkview/import/image/exr_rows.cpp)
        set_target_properties(lkview PROPERTIES CXX_STANDARD 17)
    endif()
endif()
