#!/usr/bin/env bash
# The modules under src/ keep their layers, and the generated files are what those modules give.
source tests/check.sh
export LC_ALL=C
read -ra cc <<<"${CC:-cc}"

join() { awk -f make/join.awk "$@" src/modules.txt src/lightkit.h.in; }
modules() { sed '/^#/d; /^$/d' src/modules.txt; }
sources() { (cd src && printf '%s\n' */*); }

# Goes to a copy of the sources, which a test may spoil.
enter_copy() {
    local copy
    copy=$(mktemp -d -p "$work")
    cp -R src make "$copy"
    cd "$copy" || return
}

the_committed_header_and_reference_are_up_to_date() {
    echo "If they differ, run: make lightkit.h"
    join | cmp - lightkit.h
    awk -f make/reference.awk lightkit.h shaders/lightkit.glsl docs/reference.md.in | cmp - docs/reference.md
}

every_source_belongs_to_a_listed_module() {
    diff <(sources | sed -E 's/(\.kernels)?\.[ch]$//' | sort -u) <(modules | cut -d ' ' -f 1 | sort)
}

no_source_has_more_than_500_lines() {
    awk 'FNR == 501 { print FILENAME }' src/*/* | is_empty
}

the_folders_are_layers() {
    [[ $(modules | cut -d / -f 1 | uniq | xargs) == "base math mesh image light trace" ]]
}

wrong_includes() {
    (cd src && grep '^#include "' -- */*) | tr ':"' '  ' | awk '
        FNR == NR { place[$1] = FNR; left_out_by[$1] = $2; next }
        { user = $1; used = $3; sub(/\..*/, "", user); sub(/\..*/, "", used) }
        place[used] > place[user] { print user " uses " used ", which comes after it" }
        left_out_by[used] != "" && left_out_by[used] != left_out_by[user] { print user " uses " used ", which is optional" }
    ' <(modules) -
}

a_module_uses_only_earlier_ones_that_are_there_when_it_is() { wrong_includes | is_empty; }

a_wrong_include_would_be_found() {
    enter_copy
    echo '#include "mesh/mesh.h"' >>src/math/arrays.c
    echo '#include "light/skies.h"' >>src/trace/bake.h
    diff <(wrong_includes) - <<'TEXT'
math/arrays uses mesh/mesh, which comes after it
trace/bake uses light/skies, which is optional
TEXT
}

# Other modules' private functions are declared but not defined. GCC always warns of that, so warnings are no errors.
compiles_alone() {
    (cd src && "${cc[@]}" @compile_flags.txt -Werror=implicit-function-declaration -fsyntax-only -include "$1" - </dev/null)
}

every_source_compiles_with_only_what_it_includes() {
    for source in $(sources); do compiles_alone "$source"; done
}

a_missing_include_would_be_found() {
    enter_copy
    grep -v 'mesh/equal.h' src/mesh/weld.c >src/mesh/other.c
    compiles_alone mesh/weld.c
    fails compiles_alone mesh/other.c
}

# usage: ... FILE PATTERN   of a line, after which the error goes
a_compile_error_names_its_source_file_and_line() {
    enter_copy
    local line
    line=$(grep -n -m 1 "$2" "src/$1" | cut -d : -f 1)
    awk -v line="$line" '{ print } FNR == line { print "    undeclared++;" }' "src/$1" >spoilt && mv spoilt "src/$1"
    join -v with_lines=1 >joined.c
    fails "${cc[@]}" -DLIGHTKIT_IMPLEMENTATION -fsyntax-only joined.c 2>messages
    [[ $(grep -oE '^[^ :]+:[0-9]+:[0-9]+: error' messages | cut -d : -f 1,2 | sort -u) == "src/$1:$((line + 1))" ]]
}

# Private members of public structs have to be there, and so has the one type that an old tcc needs for lk_vec3.
the_interface_comes_before_all_private_code() {
    sed '/Part 2 of 3/q' lightkit.h >"$work/interface"
    sed '1,/Part 2 of 3/d' lightkit.h | sed -nE 's/^[a-zA-Z][^(=]*[ *](lk_[a-z0-9_]+)\(.*/\1/p' | sort -u >"$work/defined"
    grep -x lk_vec3_add "$work/defined"
    grep -x lk_mesh_refine "$work/defined"
    sed -nE 's/^[a-zA-Z][^(=]*[ *](lk_[a-z0-9_]+)\(.*/\1/p' "$work/interface" | sort | diff - "$work/defined"
    grep -E '^[^ ].*(lki_|LK_PRIVATE_)' "$work/interface" | fails grep -v lki_in_memory
}

check the_committed_header_and_reference_are_up_to_date
check every_source_belongs_to_a_listed_module
check no_source_has_more_than_500_lines
check the_folders_are_layers
check a_module_uses_only_earlier_ones_that_are_there_when_it_is
check a_wrong_include_would_be_found
check every_source_compiles_with_only_what_it_includes
check a_missing_include_would_be_found
check a_compile_error_names_its_source_file_and_line math/rotations.h ' lk_quat_slerp(.*{$'
check a_compile_error_names_its_source_file_and_line mesh/rings.h '[*]lki_cell(.*{$'
check a_compile_error_names_its_source_file_and_line trace/bvh.kernels.h ' lki_cast_ray(.*{$'
check a_compile_error_names_its_source_file_and_line mesh/edit.c ' lk_mesh_refine(.*{$'
check the_interface_comes_before_all_private_code
finish
