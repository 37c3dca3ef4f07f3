#!/usr/bin/env bash
# usage: quit_test.sh LKVIEW
# Ends the real window while Assimp's process is stopped in the middle of a file, so that the load never finishes.
[[ ${QUIT_TEST_DISPLAY:-} ]] || QUIT_TEST_DISPLAY=own exec xvfb-run -a -s '-screen 0 640x480x24 -noreset' bash "$0" "$@"
source tests/check.sh
unset WAYLAND_DISPLAY SDL_VIDEODRIVER
lkview=$1
cd "$work" || exit

facets() {
    echo solid
    yes 'facet normal 0 0 1 outer loop vertex 0 0 0 vertex 1 0 0 vertex 0 1 0 endloop endfacet' | head -n "$1"
    echo endsolid
}
facets 1 >small.stl
facets 600000 >large.stl

is_gone() { [[ $(ps -o stat= "$1") != [RSDT]* ]]; }
has_window() { xdotool search --onlyvisible --name lkview; }

# Its limit on time is the last thing that the reader sets up.
reader_has_begun() { reader=$(pgrep -P "$viewer") && grep -Eq '^Max cpu time +[0-9]' "/proc/$reader/limits"; }
end_leftovers() { for process in "$viewer" ${reader:+"$reader"}; do is_gone "$process" || kill -KILL "$process"; done; }

start_a_load_that_never_ends() {
    "$lkview" --info small.stl 2>&1 | tee small.out || true
    if grep -q 'built without Assimp' small.out; then skip 'built without Assimp'; fi
    "$lkview" large.stl --size 320x240 7<small.stl &
    viewer=$!
    trap end_leftovers EXIT
    wait_for 60 reader_has_begun
    kill -STOP "$reader"
    wait_for 60 has_window
}

everything_ends() {
    wait_for 20 is_gone "$viewer"
    wait_for 20 is_gone "$reader"
    wait_for 20 fails has_window
}

the_reader_holds_nothing_of_the_viewers_but_its_pipe() {
    start_a_load_that_never_ends
    readlink "/proc/$viewer"/fd/* | grep '^socket:'
    readlink "/proc/$reader"/fd/* | tee open
    [[ $(grep -v '/large.stl$' open | cut -d : -f 1 | xargs) == '/dev/null /dev/null /dev/null pipe' ]]
}

quitting_during_a_load_closes_the_window_and_ends_the_reader() {
    start_a_load_that_never_ends
    xdotool windowfocus --sync "$(has_window)" key Escape
    everything_ends
    wait "$viewer"
}

a_signal_during_a_load_closes_the_window_and_ends_the_reader() {
    start_a_load_that_never_ends
    kill "-$1" "$viewer"
    everything_ends
}

check the_reader_holds_nothing_of_the_viewers_but_its_pipe
check quitting_during_a_load_closes_the_window_and_ends_the_reader
check a_signal_during_a_load_closes_the_window_and_ends_the_reader TERM
check a_signal_during_a_load_closes_the_window_and_ends_the_reader KILL
finish
