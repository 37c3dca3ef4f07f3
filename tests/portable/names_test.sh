#!/usr/bin/env bash
# The header keeps to its own names, and C and C++ see the same structs.
source tests/check.sh
ours='^(lk_|lki_|LK_|LIGHTKIT_)'

# usage: macros_of HEADER FLAG...   those that the file itself defines or undefines
macros_of() {
    clang -x c -E -dD -DLIGHTKIT_IMPLEMENTATION "$@" |
        awk '/^# [0-9]+ "/ { inside = $3 ~ /lightkit\.h"$/ } inside && /^#(define|undef) / { sub(/\(.*/, "", $2); print $2 }'
}

# Functions, variables, types, tags and enumerators at file scope. The dump names a file only when it changes.
names_of() {
    clang -x c -fsyntax-only -fno-color-diagnostics -Xclang -ast-dump -DLIGHTKIT_IMPLEMENTATION "$@" | awk '
        /\.h:[0-9]/ { match($0, /.*\.h:[0-9]/); inside = substr($0, 1, RLENGTH) ~ /lightkit\.h:.$/ }
        !inside || / implicit / { next }
        /^.-(Function|Var|Typedef)Decl |^. .-EnumConstantDecl / { sub(/ \047.*/, ""); print $NF }
        /^.-(Record|Enum)Decl / { sub(/ definition$/, ""); if ($NF !~ /:|^(struct|union)$/) print $NF }'
}

every_name_and_macro_has_our_prefix() {
    { macros_of lightkit.h "$@" && names_of lightkit.h "$@"; } >"$work/names"
    grep -qx lk_mesh_refine "$work/names"
    fails grep -vE "$ours" "$work/names"
}

a_stray_name_of_any_kind_would_be_found() {
    mkdir "$work/stray"
    printf '%s\n' '#include <stdio.h>' '#define a_macro(x) x' 'typedef int a_type;' 'struct a_tag { int member; };' \
        'enum an_enum { a_constant };' 'static int a_variable;' 'static void a_function(int parameter) {}' \
        >"$work/stray/lightkit.h"
    [[ $({ macros_of "$work/stray/lightkit.h" && names_of "$work/stray/lightkit.h"; } | xargs) == \
        "a_macro a_type a_tag an_enum a_constant a_variable a_function" ]]
}

only_public_functions_are_exported_and_nothing_is_writable() {
    gcc -x c -c -fno-pic -DLIGHTKIT_IMPLEMENTATION -include lightkit.h /dev/null -o "$work/implementation.o"
    nm --defined-only "$work/implementation.o" >"$work/symbols"
    grep -q ' T lk_mesh_refine' "$work/symbols"
    fails grep -vE ' (T lk_|[tr] )' "$work/symbols"
}

# Every member's offset, and each struct's size and alignment, less what only spells differently in C++.
layouts_in() {
    sed -nE 's/^typedef struct (lk_[a-z0-9_]+) .*/char size_of_\1[sizeof(\1)];/p' lightkit.h | sort -u |
        clang -x "$1" -include lightkit.h -fsyntax-only -Xclang -fdump-record-layouts - |
        awk '/Dumping AST/ { getline; inside = / lk_[a-z0-9_]+$/ } inside && /\|/' |
        tr -d '\n' | sed -E 's/(dsize|nvsize|nvalign)=[0-9]+//g; s/struct|enum|[ ,|]//g; s/_Bool/bool/g; s/align=[0-9]+\]/&\n/g' | sort
}

c_and_cpp_see_the_same_layouts() {
    layouts_in c >"$work/c"
    layouts_in c++ >"$work/cpp"
    grep -q '^0lk_vertex.*sizeof=48align=4' "$work/c"
    diff "$work/c" "$work/cpp"
}

check every_name_and_macro_has_our_prefix
check every_name_and_macro_has_our_prefix -DLK_NO_SIMD
check every_name_and_macro_has_our_prefix --target=aarch64-linux-gnu
check a_stray_name_of_any_kind_would_be_found
check only_public_functions_are_exported_and_nothing_is_writable
check c_and_cpp_see_the_same_layouts
finish
