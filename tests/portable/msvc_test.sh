#!/usr/bin/env bash
# As near to MSVC as a Debian gets: clang-cl, with MinGW's C library in place of Microsoft's, which is not packaged.
source tests/check.sh
root=$PWD
cd "$work" || exit

# MinGW's headers insist on GCC, so these declare just what lightkit.h may use.
mkdir libc
{
    printf 'float %sf(float);\n' sqrt fabs sin cos tan asin acos atan exp exp2 log log2 floor ceil round
    printf 'double %s(double);\n' sqrt fabs sin cos tan asin acos atan exp exp2 log log2 floor ceil round cbrt
    printf 'float %sf(float, float);\n' pow atan2 fmod fmin fmax copysign
    printf 'double %s(double, double);\n' pow atan2 fmod fmin fmax copysign hypot
    echo 'double ldexp(double, int); float ldexpf(float, int); double frexp(double, int *); float frexpf(float, int *);'
    echo 'void *memcpy(void *, const void *, size_t); void *memmove(void *, const void *, size_t);'
    echo 'void *memset(void *, int, size_t); int memcmp(const void *, const void *, size_t);'
    echo 'void *memchr(const void *, int, size_t);'
    echo 'void *malloc(size_t); void *realloc(void *, size_t); void free(void *);'
    echo 'void *_aligned_malloc(size_t, size_t); void _aligned_free(void *); typedef char jmp_buf[256];'
} >libc/declarations
printf '%s\n' '#pragma once' '#include <stddef.h>' '#ifdef __cplusplus' 'extern "C" {' '#endif' '#include "declarations"' \
    '#ifdef __cplusplus' '}' '#endif' >libc/libc.h
for header in math string stdlib malloc setjmp; do echo '#include "libc.h"' >libc/$header.h; done
printf '%s\n' '#define LIGHTKIT_IMPLEMENTATION' '#include "lightkit.h"' >implementation.c

# What Microsoft's start-up code would supply.
printf '%s\n' 'int _fltused;' '__asm__(".text\n.globl __chkstk\n__chkstk: jmp ___chkstk_ms");' >runtime.c
x86_64-w64-mingw32-gcc -c -I"$root" -I"$root/tests" runtime.c "$root/tests/check.c" "$root/tests/portable/drop_in.c"

clang_cl() {
    clang --driver-mode=cl --target=x86_64-pc-windows-msvc /W4 /WX /GS- /Zl /imsvc libc /I"$root" -Wvla -Wgnu "$@"
}

# usage: ... EXPECTED_SIMD OPTION...
the_implementation_built_by_clang_cl_runs() {
    clang_cl "${@:2}" /c implementation.c /Foimplementation.obj
    # Microsoft's linker does not add the run-time library of GCC or Clang, where these live.
    x86_64-w64-mingw32-nm --undefined-only implementation.obj | fails grep __cpu_
    x86_64-w64-mingw32-gcc implementation.obj runtime.o check.o drop_in.o -o program.exe
    LK_EXPECTED_SIMD=$1 wine program.exe
}

it_compiles_as_cpp() { clang_cl /TP /Zs "$@" implementation.c; }

check the_implementation_built_by_clang_cl_runs SSE2 /Od
check it_compiles_as_cpp /arch:AVX2

# Without __clang__ the header takes the branches that are written for MSVC itself. Only MSVC takes AVX2
# intrinsics without /arch:AVX2, so its choice at run time stays untested.
check the_implementation_built_by_clang_cl_runs SSE2 /Od /U__clang__ /DLK_PRIVATE_NO_DISPATCH
check it_compiles_as_cpp /U__clang__ /arch:AVX2
finish
