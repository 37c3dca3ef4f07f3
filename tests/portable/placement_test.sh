#!/usr/bin/env bash
# The header wherever users put it, and whatever they put beside it.
source tests/check.sh
root=$PWD
flags=(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
implementation=$'#define LIGHTKIT_IMPLEMENTATION\n'

gcc -c tests/check.c -o "$work/check.o"
gcc -c -I. -Itests tests/portable/drop_in.c -o "$work/drop_in.o"

enter_new_folder() { cd "$(mktemp -d -p "$work")" || return; }

# usage: implementation_works EXPECTED_SIMD COMPILER ARGUMENT...
implementation_works() {
    "$2" "${flags[@]}" "${@:3}" -c -o implementation.o
    "$2" implementation.o "$work/drop_in.o" "$work/check.o" -lm -o program
    LK_EXPECTED_SIMD=$1 ./program
}

a_renamed_header_in_a_subfolder_keeps_its_avx2_kernels() {
    enter_new_folder
    mkdir -p vendor/maths
    cp "$root/lightkit.h" vendor/maths/renamed.h
    echo '#error another version, which must not be picked up' >lightkit.h
    echo "$implementation"'#include "vendor/maths/renamed.h"' >user.c
    implementation_works "$HOST_SIMD" "$1" -I. user.c
}

the_implementation_may_be_included_twice_from_a_system_folder() {
    enter_new_folder
    printf '%s\n' "$implementation" '#include <lightkit.h>' '#include <lightkit.h>' >user.c
    implementation_works "$HOST_SIMD" "$1" -isystem "$root" user.c
}

the_header_compiles_as_the_source_file_itself() {
    enter_new_folder
    implementation_works "$HOST_SIMD" "$1" -DLIGHTKIT_IMPLEMENTATION -Wno-unused-function -x c "$root/lightkit.h"
}

an_amalgamation_keeps_its_avx2_kernels() {
    enter_new_folder
    echo '#error another version, which must not be picked up' >lightkit.h
    { echo "$implementation"'#line 1 "lightkit.h"' && cat "$root/lightkit.h"; } >all.c
    implementation_works "$HOST_SIMD" "$1" -Wno-unused-function all.c
}

# usage: ... FLAG...
each_macro_leaves_out_its_own_part_and_no_other() {
    enter_new_folder
    echo "$implementation"'#include "lightkit.h"' >user.c
    implementation_works "$HOST_SIMD" gcc -I"$root" "$@" user.c
    clang++ -x c++ "${flags[@]}" -I"$root" "$@" -fsyntax-only user.c
    nm --defined-only --extern-only implementation.o >exported
    local part
    for part in IMAGES:lk_image_downsample ENVIRONMENTS:lk_environment_prepare BAKING:lk_bvh_build BAKING:lk_bake; do
        if [[ $* == *LK_NO_${part%:*}* ]]; then fails grep -w "${part#*:}" exported; else grep -w "${part#*:}" exported; fi
    done
    # What is declared is defined, and nothing else is.
    diff <(awk '{ print $3 }' exported | sort) \
        <(gcc -E -P "$@" "$root/lightkit.h" | sed -nE 's/^extern [^(]*[ *](lk_[a-z0-9_]+)\(.*/\1/p' | sort)
}

# usage: ... COMPILER FIRST_LINE LAST_LINE
the_header_works_pasted_into_another_header() {
    enter_new_folder
    { printf '%b\n' "$2" 'int engine_version = 1;' && cat "$root/lightkit.h" && echo "${3:-}"; } >engine.h
    echo "$implementation"'#include "engine.h"' >user.c
    implementation_works "$HOST_SIMD" "$1" user.c
}

two_static_copies_live_in_one_program_and_export_nothing() {
    enter_new_folder
    local static=("$@" "${flags[@]}" -DLK_STATIC -DLIGHTKIT_IMPLEMENTATION -I"$root" -I"$root/tests" -c)
    echo '#include "lightkit.h"' >idle.c
    "${static[@]}" idle.c
    "${static[@]}" "$root/tests/portable/drop_in.c"
    nm --extern-only idle.o drop_in.o | fails grep lk_
    "$1" idle.o drop_in.o "$work/check.o" -lm -o program
    LK_EXPECTED_SIMD=$HOST_SIMD ./program
}

a_custom_allocator_replaces_the_c_library_s() {
    enter_new_folder
    gcc "${flags[@]}" -I"$root" -I"$root/tests" -c "$root/tests/unit/implementation.c"
    nm --undefined-only implementation.o >needed
    grep -w faults_realloc needed
    fails grep -wE 'malloc|calloc|realloc|free|aligned_alloc|posix_memalign|qsort' needed
}

half_an_allocator_is_refused() {
    enter_new_folder
    fails gcc -E -DLIGHTKIT_IMPLEMENTATION '-DLK_MALLOC(size)=0' "$root/lightkit.h" >preprocessed 2>message
    grep 'define all of' message
}

# A C++ linker keeps the first copy of a shared inline function, which here would be one that this CPU cannot run.
an_avx2_translation_unit_does_not_infect_the_others() {
    enter_new_folder
    local compile=(g++ "${flags[@]}" -I"$root" -I"$root/tests" -c)
    "${compile[@]}" -mavx2 -mfma -D'check_register(test)=check_ignore(test)' "$root/tests/portable/operators.cpp" -o avx2.o
    "${compile[@]}" "$root/tests/portable/operators.cpp"
    "${compile[@]}" -x c++ -DLIGHTKIT_IMPLEMENTATION -include lightkit.h /dev/null -o implementation.o
    echo 'void check_ignore(void *test) { (void)test; }' | gcc -x c -c - -o ignore.o
    g++ avx2.o operators.o implementation.o ignore.o "$work/drop_in.o" "$work/check.o" -o program
    LK_EXPECTED_SIMD=SSE2 qemu-x86_64 -cpu qemu64 ./program
}

# usage: ... before|after COMPILER ARGUMENT...
it_compiles_beside_sdl_vulkan_stb_and_cglm() {
    enter_new_folder
    local ours="$implementation"'#include "lightkit.h"' theirs
    theirs=$(printf '#include <%s>\n' SDL2/SDL.h SDL2/SDL_vulkan.h vulkan/vulkan.h stb/stb_image.h cglm/struct.h complex.h immintrin.h)
    if [[ $1 == before ]]; then printf '%s\n' "$ours" "$theirs"; else printf '%s\n' "$theirs" "$ours"; fi >user.c
    "${@:2}" "${flags[@]}" -I"$root" -fsyntax-only user.c
}

it_compiles_inside_extern_c() {
    enter_new_folder
    printf '%s\n' "$implementation" 'extern "C" {' '#include "lightkit.h"' '}' >user.cpp
    g++ "${flags[@]}" -I"$root" -fsyntax-only user.cpp
}

without_the_implementation_it_includes_no_intrinsics_header() {
    "$@" -M -x c lightkit.h | fails grep -E 'intrin\.h|arm_neon\.h'
}

for compiler in gcc clang; do
    check a_renamed_header_in_a_subfolder_keeps_its_avx2_kernels $compiler
    check the_header_works_pasted_into_another_header $compiler '#ifndef ENGINE_H\n#define ENGINE_H' '#endif'
    check without_the_implementation_it_includes_no_intrinsics_header $compiler -mavx2 -mfma
    check the_header_compiles_as_the_source_file_itself $compiler
    check an_amalgamation_keeps_its_avx2_kernels $compiler
done
for macros in {,-DLK_NO_IMAGES}' '{,-DLK_NO_ENVIRONMENTS}' '{,-DLK_NO_BAKING}; do
    # shellcheck disable=SC2086
    check each_macro_leaves_out_its_own_part_and_no_other $macros
done
check the_implementation_may_be_included_twice_from_a_system_folder gcc
check the_header_works_pasted_into_another_header clang '#pragma once'
check two_static_copies_live_in_one_program_and_export_nothing gcc
check two_static_copies_live_in_one_program_and_export_nothing clang++ -x c++ -std=c++11
check a_custom_allocator_replaces_the_c_library_s
check half_an_allocator_is_refused
check an_avx2_translation_unit_does_not_infect_the_others
check it_compiles_beside_sdl_vulkan_stb_and_cglm before gcc
check it_compiles_beside_sdl_vulkan_stb_and_cglm after clang
check it_compiles_inside_extern_c
finish
