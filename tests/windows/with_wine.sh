#!/usr/bin/env bash
# usage: with_wine.sh FOLDER COMMAND...
# Runs the command with Wine's files in FOLDER, on a display of its own, without which Wine has no Vulkan.
set -eu
export WINEPREFIX=$1 WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe,winedbg.exe=' LC_ALL=C.UTF-8
shift
unset WAYLAND_DISPLAY

# shellcheck disable=SC2016
exec xvfb-run -a -s '-screen 0 640x480x24 -noreset' bash -c '
    trap "wineserver --kill; wineserver --wait" EXIT
    wineboot --init >"$WINEPREFIX.log" 2>&1 || { cat "$WINEPREFIX.log" && exit 1; }
    "$@"' with_wine "$@"
