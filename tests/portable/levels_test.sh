#!/usr/bin/env bash
# Many warnings come from the optimiser, and depend on what else is in the file. So here the implementation is alone in
# its file, at every level. LEVELS='-O2 -O3' and COMPILERS='gcc clang' take some.
source tests/check.sh
printf '%s\n' '#define LIGHTKIT_IMPLEMENTATION' '#include "lightkit.h"' >"$work/alone.c"

the_implementation_alone_compiles_without_a_warning() {
    # g++ takes a .c file for C++.
    "$@" -I. -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror -c "$work/alone.c" -o "$work/alone.o"
}

for level in ${LEVELS:--O0 -Og -O1 -O2 -O3 -Os -Ofast}; do
    for compiler in ${COMPILERS:-gcc g++ clang x86_64-w64-mingw32-gcc}; do
        check the_implementation_alone_compiles_without_a_warning "$compiler" "$level"
    done
done
finish
