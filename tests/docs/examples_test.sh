#!/usr/bin/env bash
# Every example in the manual compiles, and every whole program runs.
source tests/check.sh
shopt -s nullglob
root=$PWD
flags=(-Wall -Wextra -Wpedantic -Werror -I"$root")

compiler_for() { if [[ $1 == *.cpp ]]; then echo c++ -std=c++11; else echo cc -std=c99; fi; }

the_program_runs() {
    $(compiler_for "$1") "${flags[@]}" "$1" -lm -o program
    ./program
}

# A fragment stops before its results are used.
the_fragment_compiles() { $(compiler_for "$1") "${flags[@]}" -Wno-unused -Wno-return-type -fsyntax-only "$1"; }

the_shader_compiles() {
    local target=(--target-env=opengl -fauto-map-locations -fauto-bind-uniforms)
    if grep -qE 'push_constant|set *= *[0-9]|gl_(Vertex|Instance)Index' "$1"; then target[0]=--target-env=vulkan1.3; fi
    glslc "${target[@]}" -Werror -I"$root/shaders" -c "$1" -o shader.spv
}

the_manual_has_programs_and_shaders() {
    compgen -G 'README_md_*.c'
    compgen -G '*manual_md_*.program.c'
    compgen -G '*.frag'
}

cd "$work" || exit
{
    echo '```c'
    sed -n '/^ \* A COMPLETE PROGRAM/,/^ \* WHAT/s/^ \*       //p' "$root/lightkit.h"
    echo '```'
} >manual.md
awk -v folder=. -f "$root/tests/docs/examples.awk" manual.md
(cd "$root" && awk -v folder="$work" -f tests/docs/examples.awk README.md $(ls docs/*.md | grep -vx docs/reference.md))

check the_manual_has_programs_and_shaders
for example in *.program.*; do check the_program_runs "$example"; done
for example in *.fragment.*; do check the_fragment_compiles "$example"; done
for example in *.vert *.frag; do check the_shader_compiles "$example"; done
finish
