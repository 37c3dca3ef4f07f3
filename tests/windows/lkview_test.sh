#!/usr/bin/env bash
# usage: with_wine.sh FOLDER bash lkview_test.sh LKVIEW.EXE LKVIEW VIEWER-TESTS.EXE
# lkview.exe under Wine, with no SDL2.dll, beside this system's own lkview.
source tests/check.sh
exe=$1 native=$2 tests_exe=$3
cd "$work" || exit

# No code page of Windows but UTF-8 has all of these.
folder='Ж 木 🌍'
mkdir "$folder"
printf '%s\n' 'mtllib crème.mtl' 'usemtl paint' 'v -1 -1 0' 'v 1 -1 0' 'v 1 1 0' 'v -1 1 0' 'vt 0 0' 'vt 1 0' 'vt 1 1' \
    'vt 0 1' 'f 1/1 2/2 3/3 4/4' >"$folder/Ω.obj"
printf '%s\n' 'newmtl paint' 'map_Kd 色.ppm' 'norm 凸.ppm' >"$folder/crème.mtl"
printf 'P6 2 1 255\n\xff\x20\x10\x10\x20\xff' >"$folder/色.ppm"
printf 'P6 1 1 255\n\xcc\x80\xe6' >"$folder/凸.ppm"

# Sets $status, and leaves what was printed in out and err.
run() {
    status=0
    wine "$exe" "$@" >out.raw 2>err.raw || status=$?
    tr -d '\r' <out.raw | tee out
    tr -d '\r' <err.raw | tee err
}

info_says_what_it_says_on_this_system() {
    run --info "$@"
    ((status == 0))
    is_empty <err
    "$native" --info "$@" | diff - out
}

a_path_with_a_drive_and_backslashes_finds_the_files_beside_it() {
    run --info "Z:${work//\//\\}\\$folder\\Ω.obj"
    ((status == 0))
    is_empty <err
    grep -x 'triangles: 2' out
}

an_error_names_the_file_in_utf8() {
    run --info "$folder/없음.obj"
    ((status == 1))
    grep -xF "lkview: $folder/없음.obj: cannot open: No such file or directory" err
}

# On a terminal, Wine gives the program a console.
a_console_shows_names_outside_ascii() {
    export exe folder
    # shellcheck disable=SC2016
    script --quiet --command 'wine "$exe" --info Ж木.obj; wine "$exe" --info "$folder/Ω.obj"' typescript </dev/null >shown
    cat shown
    grep -F 'Ж木.obj' shown
    grep -F '凸.ppm' shown
}

a_wrong_flag_is_a_usage_error() {
    run --größe
    ((status == 2))
    grep -F -- --größe err
}

a_window_without_sdl_says_what_is_missing() {
    run --frames 1
    ((status == 1))
    grep '^lkview: SDL2.dll cannot be loaded: ' err
}

without_vulkan_info_works_and_a_screenshot_says_what_is_missing() {
    export WINEDLLOVERRIDES="$WINEDLLOVERRIDES;vulkan-1="
    info_says_what_it_says_on_this_system --shape plane
    run --screenshot none.png
    ((status == 1))
    grep '^lkview: vulkan-1.dll cannot be loaded: ' err
    [[ ! -e none.png ]]
}

a_screenshot_is_the_same_picture_as_on_this_system() {
    local flags=("$folder/Ω.obj" --size 64x48 --eye 0,0,4 --light sun:0,0,1)
    : >"$folder/絵.png"
    run "${flags[@]}" --screenshot "$folder/絵.png"
    ((status == 0))
    "$native" "${flags[@]}" --screenshot native.png
    # The two files may be compressed by different libraries, so one program draws both again.
    flags=(--shape plane --eye '0,3,0.01' --view albedo --size 200x200)
    "$native" "${flags[@]}" --texture native.png --screenshot expected.png
    "$native" "${flags[@]}" --texture "$folder/絵.png" --screenshot found.png
    cmp expected.png found.png
}

# The reader gets a second thread, to watch its time, once it has begun.
reader_is_running() { reader=$(pgrep -f -- "--read-for-lkview.* test: spins $$") && (($(ps -o nlwp= "$reader") > 1)); }
reader_is_gone() { [[ $(ps -o stat= "$reader") != [RSD]* ]]; }

the_reader_ends_when_its_parent_is_killed() {
    wine "$tests_exe" --read "test: spins $$" &
    local parent=$! reader
    wait_for 30 reader_is_running
    kill -KILL "$parent"
    wait_for 20 reader_is_gone
}

check info_says_what_it_says_on_this_system "$folder/Ω.obj"
check info_says_what_it_says_on_this_system --shape icosphere:3
check a_path_with_a_drive_and_backslashes_finds_the_files_beside_it
check an_error_names_the_file_in_utf8
check a_console_shows_names_outside_ascii
check a_wrong_flag_is_a_usage_error
check a_window_without_sdl_says_what_is_missing
check without_vulkan_info_works_and_a_screenshot_says_what_is_missing
check the_reader_ends_when_its_parent_is_killed
check a_screenshot_is_the_same_picture_as_on_this_system
finish
