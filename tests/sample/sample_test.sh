#!/usr/bin/env bash
# usage: sample_test.sh VULKAN_SAMPLE COMPARE
# Runs the Vulkan sample in a real window, under the validation layer, which writes its findings to standard output.
set -u
export LC_ALL=C
source tests/check.sh
source tests/xvfb.sh
sample=$1 compare=$2 root=$PWD
export VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation
export VK_LAYER_VALIDATE_SYNC=1
cd "$work" || exit 1

start() {
    "$sample" "$@" >out 2>err &
    program=$!
    trap 'kill "$program" 2>/dev/null || true' EXIT
    take_window lightkit
}

quit_cleanly() {
    xdotool key Escape
    wait_until has_exited
    wait "$program"
    cat out err | is_empty
}

# usage: shows WIDTH HEIGHT SECONDS MAP
shows() {
    for instance in plain stretched mirrored; do screen_pixels | "$compare" "$@" "$instance" || return; done
}

# usage: write_map FILE WIDTH HEIGHT AWK_STATEMENTS
# The statements set red and green from x and y.
write_map() {
    awk -v width="$2" -v height="$3" "BEGIN {
        printf \"P6 %d %d 255\n\", width, height
        for (y = 0; y < height; y++) for (x = 0; x < width; x++) { $4; printf \"%c%c%c\", red, green, 224 }
    }" >"$1"
}

# usage: is_refused MESSAGE COMMAND...
is_refused() {
    local status=0
    timeout 120 "${@:2}" >out 2>err || status=$?
    cat err
    ((status == 1))
    grep -qF -- "$1" err
}

# Asked for information, the layer lists the checks that are on.
the_layer_checks_synchronisation() {
    printf 'khronos_validation.%s\n' 'report_flags = info' 'debug_action = VK_DBG_LAYER_ACTION_LOG_MSG' >settings.txt
    VK_LAYER_SETTINGS_PATH=$work/settings.txt timeout 120 "$sample" --frames 1 >settings.out 2>&1
    grep -qi synchronization settings.out
}

it_is_one_short_file() { (($(wc -l <"$root/samples/vulkan/main.c") <= 700)); }

a_number_of_frames_is_drawn_with_validation_on_and_silent() {
    VK_LOADER_DEBUG=layer timeout 120 "$sample" --frames 3 >out 2>err
    grep -E 'Insert instance layer "?VK_LAYER_KHRONOS_validation' err
    is_empty <out
}

the_built_in_pattern_is_lit_as_by_lk_shade() {
    start --time 1
    wait_until shows 960 540 1 tiles
    fails shows 960 540 1 flat
    quit_cleanly
}

a_map_from_the_command_line_is_lit_as_by_lk_shade() {
    write_map quarters.ppm 300 200 'red = x < 150 ? 191 : 96; green = y < 100 ? 175 : 64'
    start quarters.ppm --time 8
    wait_until shows 960 540 8 quarters
    quit_cleanly
}

# Opposite slopes in stripes four texels wide, of which a pixel covers several.
a_map_finer_than_the_pixels_is_averaged() {
    write_map stripes.ppm 2048 8 'red = x % 8 < 4 ? 208 : 47; green = 127 + y % 2'
    start stripes.ppm --time 1
    wait_until shows 960 540 1 flat
    quit_cleanly
}

the_picture_follows_resizing_and_minimising() {
    start quarters.ppm --time 1
    wait_until shows 960 540 1 quarters
    for size in '500 300' '900 320' '700 500'; do
        xdotool windowsize "$window" "${size% *}" "${size#* }"
        wait_until shows "${size% *}" "${size#* }" 1 quarters
    done
    xdotool windowsize "$window" 1 1 windowunmap "$window"
    wait_until is_idle
    xdotool windowsize "$window" 800 450 windowmap --sync "$window" windowfocus "$window"
    wait_until shows 800 450 1 quarters
    quit_cleanly
}

has_changed() { ! screen_pixels | cmp -s - before; }

the_light_moves_by_itself() {
    start
    wait_until pixel_is 0 539 22 25 34
    for _ in 1 2 3; do
        screen_pixels >before
        wait_until has_changed
    done
    quit_cleanly
}

bad_arguments_and_files_are_named() {
    is_refused "cannot use '--help': the arguments are [NORMAL_MAP]" "$sample" --help
    is_refused "cannot use '--frames'" "$sample" --frames
    is_refused "cannot use 'two.png'" "$sample" one.png two.png
    for count in '' many 2.5 -1; do
        is_refused "--frames takes a whole number from 0 up, not '$count'" "$sample" --frames "$count"
    done
    is_refused 'cannot read missing.png' "$sample" missing.png
    echo 'only words' >words.png
    is_refused 'cannot read words.png: unknown image type' "$sample" words.png
    write_map empty.ppm 0 0 ''
    is_refused 'cannot read empty.ppm' "$sample" empty.ppm
    write_map wide.ppm 70000 1 'red = green = 128'
    is_refused 'this device takes no image over' "$sample" wide.ppm
}

a_missing_display_or_driver_is_named() {
    is_refused 'needs a display' env -u DISPLAY SDL_VIDEODRIVER=x11 "$sample"
    is_refused 'Vulkan driver' env VK_ICD_FILENAMES=none.json VK_DRIVER_FILES=none.json "$sample"
}

the_manuals_commands_build_it_in_an_empty_folder() {
    mkdir mine && cd mine
    sed -n '/^## Start your own/,/^## /p' "$root/docs/vulkan-sample.md" | sed -n '/^```sh/,/^```$/{/^```/!p}' |
        sed "s|^LIGHTKIT=.*|LIGHTKIT='$root'|" >../commands
    grep -e --frames ../commands
    timeout 600 bash -e ../commands >../out
    is_empty <../out
}

start_xvfb 960 540
# Older layers know only this variable, and newer ones warn about it.
the_layer_checks_synchronisation || export VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT
check the_layer_checks_synchronisation
check it_is_one_short_file
check a_number_of_frames_is_drawn_with_validation_on_and_silent
check the_built_in_pattern_is_lit_as_by_lk_shade
check a_map_from_the_command_line_is_lit_as_by_lk_shade
check a_map_finer_than_the_pixels_is_averaged
check the_picture_follows_resizing_and_minimising
check the_light_moves_by_itself
check bad_arguments_and_files_are_named
check a_missing_display_or_driver_is_named
check the_manuals_commands_build_it_in_an_empty_folder
finish
