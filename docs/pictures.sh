#!/usr/bin/env bash
# Redraws the pictures in docs/images, and their inputs in docs/gallery. `make pictures` runs it.
# vulkan-sample.png is not among them: it is the window of `vulkan_sample --time 1`.
# usage: docs/pictures.sh LKVIEW PLANET_SAMPLE
set -euo pipefail
export LC_ALL=C
lkview=$(realpath "$1")
planet=$(realpath "$2")
mkdir -p "$(dirname "$0")"/{images,gallery}
cd "$(dirname "$0")/gallery"

# A Y-up normal map of four by four round studs.
write_studs() {
    awk 'BEGIN {
        size = 128; cell = size / 4
        printf "P6 %d %d 255\n", size, size
        for (y = 0; y < size; y++) for (x = 0; x < size; x++) {
            right = 2 * (x % cell + 0.5) / cell - 1; up = 1 - 2 * (y % cell + 0.5) / cell
            slope = (0.8 - sqrt(right ^ 2 + up ^ 2)) * cell / 4
            slope = slope < 0 ? 0 : slope > 1 ? 1 : slope
            right *= slope; up *= slope
            printf "%c%c%c", 128 + 127 * right, 128 + 127 * up, 128 + 127 * sqrt(1 - right ^ 2 - up ^ 2)
        }
    }' >studs.ppm
}

write_card() {
    cat >card.obj <<'END'
# Two squares that share their middle vertices; the right one's UVs are mirrored.
v -2 -1 0
v 0 -1 0
v 2 -1 0
v -2 1 0
v 0 1 0
v 2 1 0
vt 0 0
vt 1 0
vt 0 1
vt 1 1
vn 0 0 1
f 1/1/1 2/2/1 5/4/1 4/3/1
f 2/2/1 3/1/1 6/3/1 5/4/1
END
}

# usage: draw NAME ARGUMENT...
draw() { "$lkview" --size 360x200 "${@:2}" --screenshot "../images/$1.png"; }

# usage: compare RIGHT WRONG MISTAKE ARGUMENT...
compare() {
    draw "$1" "${@:4}"
    draw "$2" "${@:4}" "$3"
}

write_studs
write_card
card=(card.obj --normal-map studs.ppm --eye '0,0,3.2')

draw lkview --size 1000x520
draw gold --size 720x360 --shape torus --shading ggx --metallic 1 --roughness 0.2 --color 1,0.77,0.34 --ground \
    --background blurred
draw panel --size 1300x880 --panel show --shape torus --normal-map studs.ppm --color 0.8,0.4,0.15
compare green-up green-down --normal-y=down "${card[@]}" --light sun:0,2,1
compare tangents-exact tangents-averaged --tangents=averaged "${card[@]}" --light sun:2,0,1
draw tangents-handedness "${card[@]}" --view handedness
compare format-unorm format-srgb --normal-format=srgb "${card[@]}" --light sun:2,0,1.5
compare matrix-normal matrix-model --normal-matrix=model --shape sphere --scale 1,0.3,1 --fov 20 --light sun:-1,2,1
compare edges-hard edges-smoothed --normals=smooth --shape cube --light sun:1,3,2
compare curve-smooth curve-flat --normals=flat --shape icosphere:2 --light sun:1,3,2
compare highlight-blinn-phong highlight-phong --shading=phong --shape plane --eye 0,0.3,1 --shininess 0.3 --diffuse 0 \
    --light point:0,0.1,0 --falloff none
draw range-tone-mapped --shape torus --color 0.8,0.3,0.1 --light sun:1,3,2:5,5,5 --tone-map
draw range-clamped --shape torus --color 0.8,0.3,0.1 --light sun:1,3,2:5,5,5
draw falloff-powered --shape torus --light point:5,15,10:350,350,350
draw falloff-dark --shape torus --light point:5,15,10

high=$(mktemp -d)/planet.obj
trap 'rm -r "${high%/*}"' EXIT
"$planet" "$high"
pair=(--shape icosphere:2 --high "$high" --size 240x240 --eye '0,0.8,3.4' --target '0,0,0' --light 'sun:-2,1,1')
draw bake-low "${pair[@]}" --no-normal-map
draw bake-result "${pair[@]}"
draw bake-high "${pair[@]}" --show high
draw bake-angle-low "${pair[@]}" --view angle --no-normal-map
draw bake-angle "${pair[@]}" --view angle
"$lkview" "${pair[@]}" --bake-size 180 --bake-samples 4 --bake normal:../images/bake-normal.png \
    --bake object-normal:../images/bake-object-normal.png --bake height:../images/bake-height.png

awk -f ../chart.awk ../performance.md >../images/speed.svg
