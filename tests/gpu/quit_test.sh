#!/usr/bin/env bash
# usage: quit_test.sh LKVIEW
# Ends the real window while Assimp's process is stopped in the middle of a file, so that the load never finishes.
[[ ${QUIT_TEST_DISPLAY:-} ]] || QUIT_TEST_DISPLAY=own exec xvfb-run -a -s '-screen 0 640x480x24 -noreset' bash "$0" "$@"
source tests/check.sh
unset WAYLAND_DISPLAY SDL_VIDEODRIVER
lkview=$1
cd "$work" || exit

# A COLLADA file of empty nodes.
nodes() {
    echo '<COLLADA version="1.4.1"><library_visual_scenes><visual_scene id="a">'
    yes '<node><translate>1 2 3</translate></node>' | head -n "$1"
    echo '</visual_scene></library_visual_scenes><scene><instance_visual_scene url="#a"/></scene></COLLADA>'
}
nodes 1 >small.dae
nodes 400000 >large.dae

is_gone() { [[ $(ps -o stat= "$1") != [RSDT]* ]]; }
has_window() { xdotool search --onlyvisible --name lkview; }

# Its limit on time is the last thing that the reader sets up.
reader_has_begun() { reader=$(pgrep -P "$viewer") && grep -Eq '^Max cpu time +[0-9]' "/proc/$reader/limits"; }
end_leftovers() { for process in "$viewer" ${reader:+"$reader"}; do is_gone "$process" || kill -KILL "$process"; done; }

start_a_load_that_never_ends() {
    "$lkview" --info small.dae 2>&1 | tee small.out || true
    if grep -q 'built without Assimp' small.out; then skip 'built without Assimp'; fi
    "$lkview" large.dae --size 320x240 7<small.dae &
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
    [[ $(grep -v '/large.dae$' open | cut -d : -f 1 | xargs) == '/dev/null /dev/null /dev/null pipe' ]]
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
