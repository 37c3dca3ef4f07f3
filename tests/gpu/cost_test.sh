#!/usr/bin/env bash
# usage: cost_test.sh LKVIEW
# Small files that must stay cheap to draw. The fault that each guards against takes several times the limit.
set -u
source tests/check.sh
lkview=$1
cd "$work" || exit 1

# usage: eight_thousand_layers_take_seconds SPACING   blending must not be quadratic
eight_thousand_layers_take_seconds() {
    printf 'newmtl veil\nKd 1 1 1\nd 0.02\n' >layers.mtl
    awk -v spacing="$1" 'BEGIN {
        print "mtllib layers.mtl\nusemtl veil"
        for (i = 0; i < 8000; i++) {
            z = i * 7919 % 8000 * spacing
            print "v -9 -9", z "\nv 9 -9", z "\nv 0 9", z "\nf -3 -2 -1"
        }
    }' >layers.obj
    ulimit -t 60
    "$lkview" layers.obj --rig classic --size 16x16 --eye 0,0,4 --target 0,0,0 --screenshot layers.png 2>err
    fails grep warning err
}

# usage: ... MTL-STATEMENT   some shaders make lavapipe compile and keep 6 MB for each draw
a_thousand_materials_take_little_memory() {
    awk -v statement="$1" 'BEGIN {
        print "mtllib tiles.mtl"
        for (i = 0; i < 1000; i++) {
            print "newmtl m" i "\nKd", i / 1000, "1 1\n" statement >"tiles.mtl"
            print "usemtl m" i "\nv", i, "0 0\nv", i + 1, "0 0\nv", i, "500 0\nf -3 -2 -1"
        }
    }' >tiles.obj
    ulimit -d 2000000
    "$lkview" tiles.obj --ground --size 16x16 --screenshot tiles.png
}

check a_thousand_materials_take_little_memory 'Ns 10'
check a_thousand_materials_take_little_memory 'd 0.5'
check eight_thousand_layers_take_seconds 0.0001
check eight_thousand_layers_take_seconds 0
finish
