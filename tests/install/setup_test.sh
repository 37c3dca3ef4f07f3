#!/usr/bin/env bash
# The Makefile's own promises, with stand-ins for apt and pkg-config, and the way that suites are counted.
source tests/check.sh
unset MAKEFLAGS VULKAN_SDK ASSIMP

# usage: stand_in NAME BODY
stand_in() { printf '#!/bin/sh\n%s\n' "$2" >"$machine/bin/$1" && chmod +x "$machine/bin/$1"; }

# A machine whose pkg-config knows the modules in $machine/modules, and on which apt takes a moment to add them.
new_machine() {
    machine=$(mktemp -d -p "$work")
    object=$machine/build/objects/release/samples/lkview/base/memory.o
    mkdir "$machine/bin"
    PATH=$machine/bin:$PATH
    echo "$@" >"$machine/modules"
    stand_in dpkg-query 'exit 1'
    stand_in sudo '"$@"'
    stand_in apt-get "echo \"\$*\" >>$machine/apt.log; sleep 0.2; echo sdl2 zlib vulkan assimp >$machine/modules"
    stand_in pkg-config "grep -qw \"\$2\" $machine/modules && if [ \$1 = --cflags ]; then echo -I/found/\$2; fi"
    stand_in glslc 'for last; do :; done; touch "$last"'
}

build() { make V=1 BUILD="$machine/build" "$@" "$object" 2>&1 | tee "$machine/output"; }

deps_finishes_before_pkg_config_is_read_even_in_parallel() {
    new_machine
    build -j 4 deps
    grep 'install .*libsdl2-dev' "$machine/apt.log"
    grep -e '-isystem /found/sdl2 .*-DHAVE_ASSIMP' "$machine/output"
}

deps_adds_the_packages_of_the_other_goals() {
    new_machine
    make/deps.sh install run
    fails grep libeigen3-dev "$machine/apt.log"
    make/deps.sh install bench
    grep libeigen3-dev "$machine/apt.log"
    make/deps.sh install build/lkview.exe
    grep gcc-mingw-w64 "$machine/apt.log"
    fails grep wine64 "$machine/apt.log"
    make/deps.sh install test-windows
    grep wine64 "$machine/apt.log"
}

without_apt_deps_prints_what_to_install() {
    new_machine
    rm "$machine/bin/apt-get"
    for tool in cat sort xargs echo; do ln -s "$(type -P $tool)" "$machine/bin"; done
    PATH=$machine/bin "$BASH" make/deps.sh install test | grep 'dnf install'
}

# Without the system's folders, only the flags of the advice can find them.
the_advice_on_downloaded_headers_finds_each_one_that_is_included() {
    new_machine
    rm "$machine/bin/apt-get"
    for tool in cat sort xargs echo; do ln -s "$(type -P $tool)" "$machine/bin"; done
    flags=$(PATH=$machine/bin "$BASH" make/deps.sh install | sed -n "s/.*make CPPFLAGS='\(.*\)'/\1/p")
    grep -rhE '^#include <(stb|jsmn)' samples >"$machine/includes.c"
    mkdir "$machine/stb"
    touch "$machine/jsmn.h" $(grep -oE 'stb_[a-z_]+\.h' "$machine/includes.c" | sed "s|^|$machine/stb/|")
    cc -E -nostdinc ${flags//DIR/$machine} "$machine/includes.c"
}

a_build_without_the_packages_says_what_to_type() {
    new_machine
    fails build
    grep "sdl2.*make deps" "$machine/output"
}

installing_assimp_later_rebuilds_and_nothing_else_does() {
    new_machine sdl2 zlib vulkan
    build
    fails grep HAVE_ASSIMP "$machine/output"
    build
    fails grep memory.c "$machine/output"
    echo assimp >>"$machine/modules"
    build
    grep 'HAVE_ASSIMP.*memory.c' "$machine/output"
}

the_vulkan_sdk_supplies_headers_and_glslc() {
    new_machine sdl2 zlib
    VULKAN_SDK=$machine build
    grep -e "-isystem $machine/include" "$machine/output"
    grep "$machine/bin/glslc" "$machine/output"
}

# usage: ... SUITE TOTAL
a_suite_is_counted_as() {
    tests/run.sh "$work/good" echo '2 passed, 0 failed'
    tests/run.sh "$work/tried" bash -c "$1"
    if tests/total.sh "$work/good" "$work/tried" >"$work/total"; then [[ $2 == *' 0 failed'* ]]; else [[ $2 != *' 0 failed'* ]]; fi
    [[ $(tail -n 1 "$work/total") == "$2" ]]
}

a_script_counts_a_test_that_it_skips() {
    printf '%s\n' 'source tests/check.sh' 'absent() { skip "no tool"; false; }' 'check absent' 'check true' finish >"$work/skips"
    bash "$work/skips" | diff - <(printf '%s\n' 'SKIPPED absent: no tool' '1 passed, 0 failed, 1 skipped')
}

a_program_counts_the_tests_that_it_skips_or_is_not_asked_for() {
    printf '%s\n' '#include "check.h"' 'TEST(one_runs) { CHECK(1); }' 'TEST_IF(0, "no tool", one_cannot) { CHECK(0); }' \
        'TEST(one_fails_first) { CHECK(0); SKIP_UNLESS(0, "too late"); }' 'TEST(another) { CHECK(0); }' >"$work/skips.c"
    cc -Itests "$work/skips.c" tests/check.c -lm -o "$work/skips"
    fails "$work/skips" one_ >"$work/counted"
    grep -x '1 passed, 1 failed, 2 skipped' "$work/counted"
}

check deps_finishes_before_pkg_config_is_read_even_in_parallel
check deps_adds_the_packages_of_the_other_goals
check without_apt_deps_prints_what_to_install
check the_advice_on_downloaded_headers_finds_each_one_that_is_included
check a_build_without_the_packages_says_what_to_type
check installing_assimp_later_rebuilds_and_nothing_else_does
check the_vulkan_sdk_supplies_headers_and_glslc
check a_script_counts_a_test_that_it_skips
check a_program_counts_the_tests_that_it_skips_or_is_not_asked_for
check a_suite_is_counted_as 'echo 3 passed, 0 failed, 1 skipped' '5 passed, 0 failed, 1 skipped'
check a_suite_is_counted_as 'echo 3 passed, 2 failed' '5 passed, 2 failed'
check a_suite_is_counted_as 'echo 3 passed, 0 failed; exit 1' '5 passed, 1 failed'
check a_suite_is_counted_as 'echo "a.c:1:1: runtime error: overflow"; echo 3 passed, 0 failed' '5 passed, 1 failed'
check a_suite_is_counted_as 'echo 0 passed, 0 failed' '2 passed, 1 failed'
check a_suite_is_counted_as 'kill -KILL $$' '2 passed, 1 failed'
check a_suite_is_counted_as true '2 passed, 1 failed'
finish
