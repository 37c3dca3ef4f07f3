#!/usr/bin/env bash
# Many warnings come from the optimiser, and depend on what else is in the file. So here the implementation is alone in
# its file, at every level. LEVELS='-O2 -O3' takes some.
source tests/check.sh
printf '%s\n' '#define LIGHTKIT_IMPLEMENTATION' '#include "lightkit.h"' >"$work/alone.c"

the_implementation_alone_compiles_without_a_warning() {
    "$@" -I. -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror -c "$work/alone.c" -o "$work/alone.o"
}

for level in ${LEVELS:--O0 -Og -O1 -O2 -O3 -Os -Ofast}; do
    check the_implementation_alone_compiles_without_a_warning gcc "$level"
    check the_implementation_alone_compiles_without_a_warning g++ -x c++ "$level"
    check the_implementation_alone_compiles_without_a_warning clang "$level"
    check the_implementation_alone_compiles_without_a_warning x86_64-w64-mingw32-gcc "$level"
done
finish
