#!/usr/bin/env bash
# usage: layers_test.sh LKVIEW
# What blending costs. A cost that is quadratic in the layers would take many times the limit here.
set -u
source tests/check.sh
lkview=$1
cd "$work" || exit 1

# usage: eight_thousand_layers_take_seconds SPACING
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

check eight_thousand_layers_take_seconds 0.0001
check eight_thousand_layers_take_seconds 0
finish
