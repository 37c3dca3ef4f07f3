#!/usr/bin/env bash
# lkview as a script sees it: every flag, the exit codes and the error lines. There is no display.
set -u
export LC_ALL=C
unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER
source tests/check.sh
source tests/gpu/card.sh
lkview=$1
manual=$PWD/docs/viewer.md
cd "$work" || exit 1

# usage: draw NAME ARGUMENT...
draw() {
    printf '%s\n' "${@:2}" >>used
    "$lkview" --size 64x48 --screenshot "$1.png" "${@:2}"
}

differ() { test -s "$1.png" && test -s "$2.png" && fails cmp -s "$1.png" "$2.png"; }
without_device() { VK_ICD_FILENAMES=/nonexistent VK_DRIVER_FILES=/nonexistent "$@"; }

# usage: is_refused STATUS PATTERN ARGUMENT...
# A busy machine may add progress lines to the one that is expected.
is_refused() {
    local status=0
    printf '%s\n' "${@:3}" >>used
    "$lkview" "${@:3}" >out 2>err || status=$?
    cat err
    ((status == $1))
    [[ ! -s out && $(grep -vc '%$' err) == 1 ]]
    grep -qe "^lkview: .*$2" err
}

# usage: each_changes_the_picture 'COMMON ARGUMENTS' 'ARGUMENTS'...
each_changes_the_picture() {
    local common change words
    read -ra common <<<"$1"
    draw before "${common[@]}"
    for change in "${@:2}"; do
        echo "$change"
        read -ra words <<<"$change"
        draw after "${common[@]}" "${words[@]}"
        differ before after
    done
}

help_version_and_info_need_no_device() {
    without_device "$lkview" --help | grep -e '--light KIND:X,Y,Z'
    without_device "$lkview" --version | grep -E '^lkview [0-9]+\.[0-9]+\.[0-9]+$'
    without_device "$lkview" card.obj --info >out
    printf '%s\n' --help --version --info >>used
    [[ $(head -n 1 out) == 'triangles: 2' ]]
}

a_screenshot_is_a_png_of_the_size_asked_for() {
    draw sized --size=33x21 --validate --device 0 --instances 2
    [[ $(od -An -tu1 -j16 -N8 sized.png | xargs) == '0 0 0 33 0 0 0 21' ]]
}

a_bad_flag_is_a_usage_error() {
    is_refused 2 "unknown flag '--colour'" --colour 1,0,0
    is_refused 2 "--size takes WxH.*'640'" --size 640
    is_refused 2 '--frames needs a value' --frames
    is_refused 2 '--fly takes no value' --fly=yes
    is_refused 2 "--drafts takes.*off.*'some'" --drafts some
    is_refused 2 '--screenshot takes FILE.png' --screenshot card.obj
}

a_missing_file_device_or_display_is_named() {
    is_refused 1 'missing.obj: ' missing.obj
    is_refused 1 'missing.obj: ' missing.obj --info
    is_refused 1 'no display.*--screenshot' card.obj
    DISPLAY=not-a-display is_refused 1 'no display.*--screenshot' card.obj
    SDL_VIDEODRIVER=dummy is_refused 1 'no display.*--screenshot' card.obj
    is_refused 1 'device' --device 99 --screenshot never.png
    without_device is_refused 1 'Vulkan' --screenshot never.png
    is_refused 1 'triangles' --shape cube --refine 12 --info
    [[ ! -e never.png ]]
}

an_environment_that_cannot_be_used_is_named() {
    is_refused 1 'missing.hdr: ' card.obj --environment missing.hdr --screenshot never.png
    is_refused 1 'up.ppm: .*2:1.*128x128' card.obj --environment up.ppm --screenshot never.png
    [[ ! -e never.png ]]
    draw bare card.obj --rig classic --background sharp 2>err
    grep 'warning: there is no --environment' err
}

albedo_and_data_views_do_not_depend_on_the_rig() {
    for view in albedo normals; do
        draw studio --shape torus --view "$view" --ground --background sharp
        draw classic --shape torus --view "$view" --rig classic
        cmp studio.png classic.png
    done
}

a_flag_that_switches_the_rig_gets_a_note_where_something_is_drawn() {
    draw timed card.obj --time 1 2>err
    grep -e '^lkview: note: --time .*--rig studio' err
    fails grep warning err
    draw timed card.obj --time 1 --rig classic 2>err
    "$lkview" card.obj --time 1 --info 2>>err
    fails grep note err
}

a_missing_map_is_a_warning_and_a_neutral_stand_in() {
    draw plain card.obj
    draw missing card.obj --texture missing.png --normal-map absent.png 2>err
    grep 'warning: .*missing.png' err
    grep 'warning: .*absent.png' err
    cmp plain.png missing.png
}

a_failed_write_is_a_failure_and_leaves_the_old_file_whole() {
    is_refused 1 'nowhere/a.png' card.obj --size 8x8 --screenshot nowhere/a.png
    printf '\x89PNG\r\n\x1a\nprecious' | tee old.png >kept
    (
        ulimit -f 1
        MESA_SHADER_CACHE_DISABLE=true is_refused 1 'old.png: cannot write' --shape torus --size 200x200 --screenshot old.png
    )
    cmp old.png kept
    fails "$lkview" card.obj --info >/dev/full 2>err
    grep 'cannot write' err
}

an_output_that_would_lose_a_file_is_refused_before_anything_is_written() {
    mkdir kept-files && cd kept-files
    write_card 0 0 0
    echo BLENDER >scene.blend
    draw tex card.obj
    echo 'map_Ks tex.png' >>card.mtl
    cksum scene.blend tex.png >../sums
    without_device is_refused 1 'scene.blend: .*not a PNG' --screenshot scene.blend
    is_refused 1 'tex.png: .*specular map' card.obj --bake object-normal:first.png --bake occlusion:tex.png
    is_refused 1 'nowhere/a.png' card.obj --bake object-normal:first.png --screenshot nowhere/a.png
    cksum scene.blend tex.png | cmp - ../sums
    [[ ! -e first.png ]]
}

a_screenshot_goes_to_a_pipe_or_is_added_to_a_stream() {
    local words=(card.obj --size 8x8 --screenshot)
    "$lkview" "${words[@]}" file.png
    "$lkview" "${words[@]}" /dev/stdout | cmp - file.png
    mkfifo named
    timeout 60 cmp named file.png &
    "$lkview" "${words[@]}" named
    wait $!
    { echo heading && "$lkview" "${words[@]}" /dev/stdout; } >stream
    tail -c +9 stream | cmp - file.png
}

control_characters_in_a_name_stay_text() {
    is_refused 1 'a\\x1b\[2J.obj' $'a\e[2J.obj' --info
    cp card.obj ./-card.obj
    "$lkview" --info -- -card.obj | grep 'triangles: 2'
}

# At 5,123,456 a float has steps of half a unit, and the card is two units wide.
survey_coordinates_draw_as_they_would_at_the_origin() {
    draw near card.obj --eye 0.125,0,3 --target 0,0,0 --light point:0.625,0.125,1
    mkdir survey
    (cd survey && write_card 612345.125 5123456.375 100)
    draw far survey/card.obj --eye 612345.25,5123456.375,103 --target 612345.125,5123456.375,100 \
        --light point:612345.75,5123456.5,101
    cmp near.png far.png
}

# Powers of two scale every float exactly: these are about 1 mm and 16 km.
the_default_picture_is_the_same_at_any_size() {
    draw unit --shape torus
    for scale in 0.0009765625 16384; do
        draw scaled --shape torus --scale "$scale,$scale,$scale"
        cmp unit.png scaled.png
    done
}

# usage: write_bumps FILE GREEN
# The normal map of an egg crate, with green up for 1 and down for -1.
write_bumps() {
    awk -v green="$2" 'BEGIN {
        printf "P6 128 128 255\n"
        for (y = 0; y < 128; y++) for (x = 0; x < 128; x++) {
            a = x * 0.19635; b = y * 0.19635
            right = -0.6 * cos(a) * sin(b); up = 0.6 * sin(a) * cos(b); size = sqrt(right ^ 2 + up ^ 2 + 1)
            printf "%c%c%c", 128 + 127 * right / size, 128 + 127 * green * up / size, 128 + 127 / size
        }
    }' >"$1"
}

only_auto_acts_on_the_guess_about_green() {
    draw up card.obj --normal-map down.ppm 2>err
    grep 'down.ppm looks like a Y-down' err
    draw down card.obj --normal-map down.ppm --normal-y down 2>err
    draw auto card.obj --normal-map down.ppm --normal-y auto 2>>err
    draw right card.obj --normal-map up.ppm 2>>err
    fails grep warning err
    differ up down
    cmp down.png auto.png
}

a_bake_needs_no_device_and_gives_the_map_that_high_shows() {
    local words=(card.obj --high slope.obj --bake-size 16)
    without_device "$lkview" "${words[@]}" --bake normal:n.png --bake height:h.png --bake object-normal:o.png >out
    grep -x 'covered-texels: 256' out
    grep -x 'missed-texels: 0' out
    draw shown "${words[@]}" --view normals
    draw loaded card.obj --normal-map n.png --view normals
    draw object card.obj --normal-map o.png --normal-space object --view normals
    cmp shown.png loaded.png
    cmp shown.png object.png
    printf '\x89PNG\r\n\x1a\nprecious' | tee old.png >kept
    printf '%s\n' --bake --bake-bits >>used
    (
        ulimit -f 1
        fails "$lkview" --shape torus --bake-bits 16 --bake-size 64 --bake object-normal:old.png 2>err
    )
    grep 'old.png: cannot write' err
    cmp old.png kept
}

the_warning_about_an_object_space_map_names_its_flag() {
    "$lkview" --shape sphere --bake-size 64 --bake object-normal:ball.png
    draw wrong --shape sphere --normal-map ball.png 2>err
    grep -e '--normal-space object' err
    draw right --shape sphere --normal-map ball.png --normal-space object 2>err
    fails grep warning err
}

every_flag_is_tested_here_and_is_in_the_manual() {
    for flag in $("$lkview" --help | grep -oE '^  --[a-z-]+' | grep -v -e --screenshot); do
        grep -qE -e "^$flag(=|$)" used
        grep -qE -e "\`${flag}[ \`]" "$manual"
    done
}

write_card 0 0 0
write_image red.ppm 255 1 1
write_bumps up.ppm 1
write_bumps down.ppm -1
printf 'v -9 -9 2\nv 9 -9 2\nv 0 9 -2\nf 1 2 3\n' >slope.obj
printf 'v -9 -9 0\nv 9 -9 0\nv 0 9 0\nv 0.1 -9 0.4\nv 9 0 0.1\nv 0.1 9 0.4\nf 1 2 3\nf 4 5 6\n' >step.obj
printf 'P6 2 1 255\n\377\200\100\100\200\377' >sky.ppm

check help_version_and_info_need_no_device
check a_screenshot_is_a_png_of_the_size_asked_for
check a_bad_flag_is_a_usage_error
check a_missing_file_device_or_display_is_named
check an_environment_that_cannot_be_used_is_named
check albedo_and_data_views_do_not_depend_on_the_rig
check a_flag_that_switches_the_rig_gets_a_note_where_something_is_drawn
check a_missing_map_is_a_warning_and_a_neutral_stand_in
check a_failed_write_is_a_failure_and_leaves_the_old_file_whole
check an_output_that_would_lose_a_file_is_refused_before_anything_is_written
check a_screenshot_goes_to_a_pipe_or_is_added_to_a_stream
check control_characters_in_a_name_stay_text
check survey_coordinates_draw_as_they_would_at_the_origin
check the_default_picture_is_the_same_at_any_size
check only_auto_acts_on_the_guess_about_green
check each_changes_the_picture '--rig classic --shape icosphere:1 --scale 1,0.5,1 --normal-map up.ppm' \
    '--shape cube' '--scale -1,1,1' '--up z' '--rotate 30,0,0' '--instances 2' '--eye 0,3,3' '--target 1,0,0' \
    '--fov 90' \
    '--light sun:0,1,0' '--falloff none' '--light-color 1,0,0' '--light-power 2' '--light-start 0,2,0' '--time 3' \
    '--shading phong' '--ambient 0.5' '--diffuse 0.5' '--specular 0' '--shininess 2' '--color 0,1,0' \
    '--texture red.ppm' '--normal-strength 2' --no-normal-map '--normal-format srgb' '--tangents averaged' \
    '--normals flat' '--normal-matrix model' '--view uv' --wireframe --normal-lines --tangent-lines \
    --bitangent-lines '--exposure 2' --tone-map '--msaa 1' '--panel show' '--left-margin 20'
check each_changes_the_picture 'card.obj --shading ggx --light spot:0,0,1 --wireframe' \
    '--metallic 1' '--roughness 0.1' '--aim 1,0,0' --no-markers '--refine 1'
check each_changes_the_picture '--shape torus' \
    '--rig classic' '--environment none' '--environment sky.ppm' '--environment-power 2' '--environment-turn 90' \
    '--background sharp' '--background blurred' '--background clear' --ground '--tone-curve agx' \
    '--specular-aa off'
check a_bake_needs_no_device_and_gives_the_map_that_high_shows
check the_warning_about_an_object_space_map_names_its_flag
check each_changes_the_picture 'card.obj --high step.obj --bake-size 4 --view normals' \
    '--show high' '--bake-size 8' '--bake-samples 4' '--cage 0.1'
check each_changes_the_picture '--shape torus --ground' '--shadows off'
check each_changes_the_picture 'card.obj --panel show' '--ui-scale 2'
check every_flag_is_tested_here_and_is_in_the_manual
finish
