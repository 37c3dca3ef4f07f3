#!/usr/bin/env bash
# The viewer's structure, read from its sources. Each rule prints what breaks it, and is also tried on a tree that does.
source tests/check.sh
export LC_ALL=C
viewer=$PWD/samples/lkview

folders='cli window frame loading settings ui render vk scene import model base'
iso_c='assert|ctype|errno|float|inttypes|limits|math|setjmp|stdalign|stdarg|stdbool|stddef|stdint|stdio|stdlib|string'
libraries='openexr|jsmn|libdeflate|meshoptimizer|tiffio|zlib|SDL[a-z_]*|(vulkan|stb|assimp|webp)/[A-Za-z_0-9]+'

search() { grep -rE --include='*.[ch]' "$@" | sed 's|^\./||' || true; }

# Prints "FILE INCLUDED" for each #include "INCLUDED".
own_includes() { search '^ *# *include *"' . | sed -E 's/:[^"]*"([^"]*)".*/ \1/'; }

system_headers_outside_base() {
    search --exclude-dir=base '^ *# *include *<' . | grep -vE "<($iso_c|$libraries)\.h>" || true
    own_includes | grep -v '^base/' | grep -E ' base/(posix|windows)/' || true
}

# The C library's own functions take no UTF-8 paths on Windows.
system_code_outside_base() {
    search --exclude-dir=base '\<(fopen|freopen|remove|rename|tmpfile|system)\(|\<(_WIN32|__APPLE__|__linux__|_[A-Z_]+_SOURCE)\>' .
}

includes_of_higher_folders() {
    own_includes | awk -v folders="main.c $folders shaders lightkit.h" '
        BEGIN { for (i = split(folders, names, " "); i > 0; i--) depth[names[i]] = i }
        { split($1, user, "/"); split($2, used, "/") }
        !(user[1] in depth) || !(used[1] in depth) || depth[used[1]] < depth[user[1]]'
}

# What loads a model runs without a device or a display.
drawing_in_settings_or_loading() { own_includes | grep -E '^(settings|loading)/.* (ui|render|vk)/' || true; }

sdl_outside_window_c() { search '^ *# *include *<SDL' . | grep -v '^window/window\.c:' || true; }

# A .c file and its .h count as one.
circles() { own_includes | sed -E 's/\.[ch]( |$)/\1/g' | { tsort 2>&1 >/dev/null || true; }; }

the_viewer_has_no() { cd "$viewer" && "$1" | is_empty; }

# usage: a_fault_is_found RULE FILE LINE [FILE LINE...]
a_fault_is_found() {
    local rule=$1
    cd "$(mktemp -d -p "$work")"
    while (($# > 1)); do mkdir -p "${2%/*}" && echo "$3" >"$2" && shift 2; done
    [[ $("$rule") ]]
}

check the_viewer_has_no system_headers_outside_base
check the_viewer_has_no system_code_outside_base
check the_viewer_has_no includes_of_higher_folders
check the_viewer_has_no drawing_in_settings_or_loading
check the_viewer_has_no sdl_outside_window_c
check the_viewer_has_no circles
check a_fault_is_found system_headers_outside_base window/a.c '#include <unistd.h>'
check a_fault_is_found system_headers_outside_base window/a.c '#include "base/windows/win32.h"'
check a_fault_is_found system_code_outside_base import/obj/a.c 'FILE *stream = fopen(path, "rb");'
check a_fault_is_found includes_of_higher_folders scene/a.h '#include "vk/device.h"'
check a_fault_is_found includes_of_higher_folders frame/a.c '#include "window/viewer.h"'
check a_fault_is_found includes_of_higher_folders extras/a.h '#include "base/file.h"'
check a_fault_is_found drawing_in_settings_or_loading loading/a.c '#include "render/renderer.h"'
check a_fault_is_found sdl_outside_window_c window/input.c '#include <SDL.h>'
check a_fault_is_found circles ui/a.c '#include "ui/b.h"' ui/b.c '#include "ui/c.h"' ui/c.h '#include "ui/a.h"'
finish
