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

for stage in vert frag; do
    check lightkit_glsl_compiles_twice_over_as $stage 450 -V -o "$work/shader.spv"
    check lightkit_glsl_compiles_twice_over_as $stage '330 core'
    check lightkit_glsl_compiles_twice_over_as $stage '300 es'
done
finish
