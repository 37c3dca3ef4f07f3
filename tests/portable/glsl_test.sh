#!/usr/bin/env bash
# lightkit.glsl in each dialect that it promises, by the Khronos reference compiler, which checks unused functions too.
source tests/check.sh

# usage: ... STAGE VERSION [OPTION...]
lightkit_glsl_compiles_twice_over_as() {
    {
        echo "#version $2"
        echo 'precision highp float;'
        cat shaders/lightkit.glsl shaders/lightkit.glsl
        echo 'void main() {}'
    } >"$work/shader.$1"
    glslangValidator "${@:3}" "$work/shader.$1" | tee "$work/messages"
    fails grep WARNING "$work/messages"
}

# usage: ... VERSION EXTENSION
# Changed only as docs/shaders.md says.
the_manuals_lighting_shader_compiles_as() {
    {
        echo "#version $1"
        echo "#extension $2 : enable"
        cat shaders/lightkit.glsl
        sed -n '/^#include "lightkit.glsl"/,/^```/p' docs/lighting.md |
            sed -E '1d; $d; s/layout\(binding = 0\)/layout(std140)/; s/layout\((binding|location) = [0-9]\) //'
    } >"$work/manual.frag"
    grep lk_shadow_sample "$work/manual.frag" | grep -F 'maps[i]'
    glslangValidator "$work/manual.frag"
}

check the_manuals_lighting_shader_compiles_as '330 core' GL_ARB_texture_gather
check the_manuals_lighting_shader_compiles_as '300 es' GL_OES_sample_variables
for stage in vert frag; do
    check lightkit_glsl_compiles_twice_over_as $stage 450 -V -o "$work/shader.spv"
    check lightkit_glsl_compiles_twice_over_as $stage '330 core'
    check lightkit_glsl_compiles_twice_over_as $stage '300 es'
done
finish
