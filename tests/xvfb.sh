# shellcheck shell=bash
# For test scripts that drive a real window. Source it after check.sh, and work in $work. $program is the process under
# test, which writes to the files `out` and `err`. Tests wait for what should happen, never for a time, so a slow
# machine only makes them slow.

has_exited() {
    local state
    ! read -r _ _ state _ 2>/dev/null <"/proc/$program/stat" || [[ $state == Z ]]
}

wait_until() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        if ((SECONDS > deadline)) || { [[ -n ${program:-} ]] && has_exited && ! "$@"; }; then
            echo "gave up waiting for: $*"
            tail -n 5 out err
            return 1
        fi
        sleep 0.02
    done
}

# usage: start_xvfb WIDTH HEIGHT
start_xvfb() {
    screen_width=$1 screen_height=$2
    Xvfb -displayfd 3 -screen 0 "${1}x${2}x24" -dpi 96 -fbdir . -nocursor -noreset -nolisten tcp 3>display 2>xvfb.log &
    server=$!
    trap 'kill "$server" ${program:-} 2>/dev/null; wait; rm -rf "$work"' EXIT
    touch out err
    wait_until test -s display || exit 1
    DISPLAY=:$(<display)
    export DISPLAY
    unset WAYLAND_DISPLAY SDL_VIDEODRIVER
}

find_window() { window=$(xdotool search --onlyvisible --name "$1"); }

# usage: take_window TITLE
# Sets $window, puts it at the top left and gives it the keyboard.
take_window() { wait_until find_window "$1" && xdotool windowmove "$window" 0 0 windowfocus "$window"; }

# Xvfb keeps the screen at the end of a file, as blue, green, red and a spare byte.
screen_pixels() { tail -c $((4 * screen_width * screen_height)) "$work/Xvfb_screen0"; }

# usage: pixel_is X Y RED GREEN BLUE
pixel_is() {
    local start=$(($(stat -c %s Xvfb_screen0) - 4 * screen_width * screen_height)) red green blue
    read -r blue green red < <(od -An -tu1 -N3 -j $((start + 4 * ($2 * screen_width + $1))) Xvfb_screen0)
    (((red - $3) ** 2 <= 1 && (green - $4) ** 2 <= 1 && (blue - $5) ** 2 <= 1))
}

processor_ticks() { awk '{ print $14 + $15 }' "/proc/$program/stat"; }

# Under one tick in fifty; drawing without pause would take them all.
is_idle() {
    local before
    before=$(processor_ticks)
    sleep 0.5
    (($(processor_ticks) - before <= 1))
}
