#!/usr/bin/env bash
# Drives the real window under Xvfb, with validation on. The checks share one lkview, and each leaves it as the next
# expects.
set -u
export LC_ALL=C
source tests/check.sh
source tests/xvfb.sh
source tests/gpu/card.sh
lkview=$1
cd "$work" || exit 1

has_lines() { (($(grep -c -e "$2" "$1") >= $3)); }

middle_becomes() { wait_until pixel_is 320 240 "$@"; }
middle_beside_panel_becomes() { wait_until pixel_is $(((288 + 640) / 2)) 240 "$@"; }

# usage: press_for_line KEY FILE PATTERN
press_for_line() {
    local before
    before=$(grep -c -e "$3" "$2") || true
    xdotool key "$1"
    wait_until has_lines "$2" "$3" $((before + 1))
}

command_line() { press_for_line c out --size && tail -n 1 out; }
command_line_has() { command_line | grep -qe "$1"; }
drag() { xdotool mousemove "$2" "$3" mousedown "$1" mousemove "$4" "$5" mouseup "$1"; }
resident_kilobytes() { awk '/^VmRSS/ { print $2 }' "/proc/$program/status"; }

a_number_of_frames_is_drawn_and_then_it_exits() {
    timeout 120 "$lkview" --frames 3 --size 320x240 --validate --fly --panel hide --ui-scale 2
}

a_broken_model_ends_the_first_load_with_its_line() {
    printf 'v 0 0 0\nf 1 2 3\n' >broken.obj
    fails timeout 120 "$lkview" broken.obj 2>broken.err
    grep 'broken.obj:2: ' broken.err
}

a_missing_driver_is_named_with_its_package() {
    fails env VK_ICD_FILENAMES=none.json VK_DRIVER_FILES=none.json timeout 120 "$lkview" 2>driver.err
    grep mesa-vulkan-drivers driver.err
}

# The sun is straight ahead, so the card shows ambient 0.1 + diffuse 1, clamped.
the_window_shows_the_model() { middle_becomes 255 255 255; }

# Diffuse 0 leaves the ambient 0.1, which is 89 in sRGB.
dragging_a_slider_changes_the_picture() {
    drag 1 212 217 100 217
    middle_becomes 89 89 89
    command_line_has '--diffuse 0 '
}

# The studio's sky takes the place of the flat light, and without a diffuse term it lights nothing.
the_rig_is_changed_on_the_panel() {
    xdotool mousemove 240 447 click 1
    middle_becomes 0 0 0
    command_line_has '--rig studio'
    xdotool mousemove 140 447 click 1
    middle_becomes 89 89 89
}

a_changed_texture_is_reloaded() {
    write_image card.ppm 255 1 1
    middle_becomes 89 0 0
}

a_broken_reload_keeps_the_scene_and_a_mended_one_replaces_it() {
    echo 'f 1 2 9' >>card.obj
    wait_until has_lines err 'card.obj:12: ' 1
    xdotool key v v v v v v
    middle_becomes 255 1 1
    write_card 0 0 0
    middle_becomes 255 255 255
}

a_view_is_chosen_from_the_menu() {
    xdotool mousemove 200 79 click 1 mousemove 200 105 click 1
    middle_becomes 128 128 255
    command_line_has '--view normals'
}

# A turn of 60 degrees halves the card's width.
orbiting_turns_the_picture() {
    wait_until pixel_is 520 240 128 128 255
    drag 1 400 240 550 240
    wait_until pixel_is 520 240 0 0 0
    middle_becomes 128 128 255
}

a_held_key_moves_the_camera() {
    xdotool keydown e
    middle_becomes 0 0 0
    xdotool keyup e key f
    middle_beside_panel_becomes 128 128 255
}

twenty_resizes_are_followed() {
    local size
    for step in {19..0}; do
        size=("$((screen_width - step * 131 % 600))" "$((screen_height - step * 97 % 450))")
        xdotool windowsize "$window" "${size[@]}"
        wait_until command_line_has "--size ${size[0]}x${size[1]}"
    done
    middle_beside_panel_becomes 128 128 255
}

the_screenshot_key_overwrites_nothing() {
    echo precious >lkview-001.png
    press_for_line p out lkview-002.png
    [[ $(<lkview-001.png) == precious ]]
}

the_printed_command_line_draws_the_same_picture() {
    xdotool key shift+v shift+v shift+v shift+v shift+v shift+v shift+v shift+v
    drag 3 400 240 420 250
    xdotool click 4 keydown shift mousedown 1 mousemove 500 200 mouseup 1 keyup shift mousemove 100 217 click 1
    press_for_line p out lkview-003.png
    eval "$(command_line) --screenshot again.png"
    cmp lkview-003.png again.png
    fails cmp -s lkview-002.png again.png
}

# Keeping either the texture or the mesh of each reload would take over 25 MB.
memory_does_not_grow_over_a_hundred_reloads() {
    xdotool windowsize "$window" 100 100 mousemove 50 10
    for _ in {1..10}; do press_for_line r err reloaded; done
    local before
    before=$(resident_kilobytes)
    for _ in {1..100}; do press_for_line r err reloaded; done
    echo "$before kB, then $(resident_kilobytes) kB"
    (($(resident_kilobytes) - before < 8000))
}

nothing_is_drawn_while_nothing_moves() { wait_until is_idle; }

escape_quits() {
    xdotool key Escape
    wait_until has_exited
}

validation_stayed_clean() {
    grep -v reloaded err
    ((exit_status == 0))
}

# usage: the_panel_follows_the_desktops_scale DPI WIDTH [FLAG...]
# The panel is 288 points wide. Its header is 38,42,50 at 97% over black.
the_panel_follows_the_desktops_scale() {
    trap 'xprop -root -remove RESOURCE_MANAGER; kill "$program" 2>/dev/null || true' EXIT
    xprop -root -f RESOURCE_MANAGER 8s -set RESOURCE_MANAGER $'Xcursor.size:\t24\nXft.dpi:\t'"$1"$'\n'
    "$lkview" --shape cube --view uv --size 640x480 --msaa 1 "${@:3}" >out 2>err &
    program=$!
    take_window 'cube - lkview'
    wait_until pixel_is $(($2 - 1)) 2 37 41 49
    pixel_is "$2" 2 0 0 0
    kill "$program"
    wait "$program"
}

# The high mesh is wider than the card, and its normal is 0, 0.6, 0.8. The point at x = 0.5 is 110 pixels off centre.
the_high_mesh_is_swapped_in_and_a_double_click_centres_it() {
    trap 'kill "$program" 2>/dev/null || true' EXIT
    write_card 0 0 0
    printf 'v -2 -2 1.5\nv 2 -2 1.5\nv 2 2 -1.5\nv -2 2 -1.5\nf 1 2 3 4\n' >slope.obj
    "$lkview" card.obj --high slope.obj --bake-size 8 --view normals --size 640x480 --msaa 1 --eye 0,0,3 \
        --target 0,0,0 --panel hide --validate >out 2>err &
    program=$!
    take_window 'card.obj - lkview'
    middle_becomes 128 204 230
    pixel_is 600 240 0 0 0
    xdotool key b
    wait_until pixel_is 600 240 128 204 230
    xdotool key b mousemove 430 240 click --repeat 2 --delay 20 1
    wait_until grep -E 'triangle 0 of material "card", at 0\.50[0-9]* .* uv 0\.75' out
    command_line_has '--target 0.50'
    xdotool key Escape
    wait "$program"
}

screen_sum() { screen_pixels | cksum; }
screen_is() { [[ $(screen_sum) == "$1" ]]; }
screen_is_not() { ! screen_is "$1"; }

# The built-in scene is too slow on a software device to move at full quality. The list of keys changes only the overlay.
a_picture_that_rests_is_the_one_without_drafts() {
    trap 'kill "$program" 2>/dev/null || true' EXIT
    local drafts whole=
    for drafts in off on; do
        "$lkview" --rig classic --time 0 --size 640x480 --panel hide --drafts $drafts --validate >out 2>err &
        program=$!
        take_window 'lkview'
        wait_until pixel_is 2 2 25 28 34
        wait_until is_idle
        whole=${whole:-$(screen_sum)}
        [[ $drafts == off ]] || {
            drag 1 400 240 450 240
            wait_until screen_is_not "$whole"
            xdotool key Home
            wait_until screen_is "$whole"
            xdotool key h
            wait_until screen_is_not "$whole"
            xdotool key h
            wait_until screen_is "$whole"
        }
        xdotool key Escape
        wait "$program"
    done
}

# The notes are in a blue box above the hint.
without_a_gpu_the_light_waits_for_its_key() {
    trap 'kill "$program" 2>/dev/null || true' EXIT
    "$lkview" --shape cube --light-power 1 --size 640x480 --msaa 1 >out 2>err &
    program=$!
    take_window 'cube - lkview'
    wait_until grep -e 'note: --light-power .*--rig studio' err
    wait_until pixel_is 302 425 53 105 168
    grep 'note: .*Space starts it' err
    wait_until is_idle
    command_line_has '--time 0 .*--left-margin 288'
    xdotool key space
    wait_until command_line_has '--time [0-9]*\.[0-9]'
    xdotool key Escape
    wait "$program"
}

# The badge is at the top right, and the list under it.
warnings_stay_within_reach_until_their_cause_is_mended() {
    trap 'kill "$program" 2>/dev/null || true' EXIT
    write_card 0 0 0
    rm card.ppm
    "$lkview" card.obj --view normals --size 640x480 --msaa 1 >out 2>err &
    program=$!
    take_window 'card.obj - lkview'
    wait_until pixel_is 494 23 168 80 44
    press_for_line r err reloaded
    xdotool key F2
    wait_until pixel_is 625 60 55 61 73
    xdotool key Escape
    wait_until pixel_is 625 60 0 0 0
    pixel_is 494 23 168 80 44
    write_card 0 0 0
    wait_until pixel_is 494 23 0 0 0
    xdotool key Escape Escape
    wait "$program"
}

start_xvfb 640 480
check a_number_of_frames_is_drawn_and_then_it_exits
check a_broken_model_ends_the_first_load_with_its_line
check a_missing_driver_is_named_with_its_package
check the_panel_follows_the_desktops_scale 192 576
check the_panel_follows_the_desktops_scale 120.0 360
check the_panel_follows_the_desktops_scale large 288
check the_high_mesh_is_swapped_in_and_a_double_click_centres_it
check a_picture_that_rests_is_the_one_without_drafts
check without_a_gpu_the_light_waits_for_its_key
check warnings_stay_within_reach_until_their_cause_is_mended
check the_panel_follows_the_desktops_scale 192 288 --ui-scale 1

write_card 0 0 0
"$lkview" card.obj --validate --size "${screen_width}x$screen_height" --msaa 1 --refine 6 --eye 0,0,3 --target 0,0,0 \
    --light sun:0,0,1 >out 2>err &
program=$!
take_window 'card.obj - lkview' || exit 1

check the_window_shows_the_model
check dragging_a_slider_changes_the_picture
check the_rig_is_changed_on_the_panel
check a_changed_texture_is_reloaded
check a_broken_reload_keeps_the_scene_and_a_mended_one_replaces_it
check a_view_is_chosen_from_the_menu
check orbiting_turns_the_picture
check a_held_key_moves_the_camera
check twenty_resizes_are_followed
check the_screenshot_key_overwrites_nothing
check the_printed_command_line_draws_the_same_picture
check nothing_is_drawn_while_nothing_moves
check memory_does_not_grow_over_a_hundred_reloads
check escape_quits
has_exited || kill -KILL "$program"
wait "$program"
exit_status=$?
program=
check validation_stayed_clean
finish
