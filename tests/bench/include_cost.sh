#!/usr/bin/env bash
# What one #include adds to a translation unit, and what the implementation costs: the compiler's best CPU time.
set -eu
export LC_ALL=C
TIMEFORMAT='%3U %3S'
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# usage: milliseconds SOURCE COMPILER ARGUMENT...
milliseconds() {
    "${@:2}" -I. -fsyntax-only - <<<"$1" || return
    for _ in 1 2 3 4 5 6 7; do time "${@:2}" -O2 -I. -c -o "$folder/object.o" - <<<"$1"; done 2>&1 |
        awk '{ print ($1 + $2) * 1000 }' | sort -n | head -n 1
}

# usage: row PEER_HEADERS COMPILER ARGUMENT...
row() {
    local empty ours theirs
    empty=$(milliseconds 'int nothing;' "${@:2}")
    ours=$(milliseconds '#include <lightkit.h>' "${@:2}")
    theirs=$(milliseconds "$(tr ' ' '\n' <<<"$1" | sed 's/.*/#include <&>/')" "${@:2}")
    awk -v work="${*:2}" -v peer="$1" -v ours=$((ours - empty)) -v theirs=$((theirs - empty)) \
        'BEGIN { printf "| %s | %d | %s | %d | %.1fx |\n", work, ours, peer, theirs, theirs / ours }'
}

echo "| including, without the implementation | lightkit.h, ms | peer | peer, ms | ratio |"
echo "| --- | --- | --- | --- | --- |"
row cglm/cglm.h "${CC:-cc}" -x c
row cglm/cglm.h "${CC:-cc}" -x c -mavx2 -mfma
row 'glm/glm.hpp glm/gtc/matrix_transform.hpp glm/gtc/quaternion.hpp' "${CXX:-c++}" -x c++

# usage: implementation_row COMPILER ARGUMENT...   the two take turns, and the peer is always at -O2
implementation_row() {
    printf '#define LIGHTKIT_IMPLEMENTATION\n#include <lightkit.h>\n' >"$folder/ours.c"
    printf '#define STB_IMAGE_IMPLEMENTATION\n#include <stb/stb_image.h>\n' >"$folder/theirs.c"
    for _ in 1 2 3 4 5; do
        printf 'ours ' && time "$@" -I. -c -o "$folder/object.o" "$folder/ours.c"
        printf 'theirs ' && time "$@" -O2 -c -o "$folder/object.o" "$folder/theirs.c"
    done 2>&1 | awk -v work="$*" '{ if (!($1 in best) || $2 + $3 < best[$1]) best[$1] = $2 + $3 } END {
        printf "| %s | %.2f | %.2f | %.2f |\n", work, best["ours"], best["theirs"], best["ours"] / best["theirs"] }'
}

printf '\n%s\n' "| compiling the implementation | lightkit.h, s | stb_image.h at -O2, s | ratio of the times |"
echo "| --- | ---: | ---: | ---: |"
implementation_row "${CC:-cc}" -O2
implementation_row "${CC:-cc}" -O2 -march=native
implementation_row "${CC:-cc}" -O2 -DLK_NO_IMAGES -DLK_NO_ENVIRONMENTS -DLK_NO_BAKING
implementation_row "${CC:-cc}" -O0

# usage: example_row DESCRIPTION SED_SCRIPT [ARGUMENT...]   the script edits the README's program
example_row() {
    sed -n '/^```c$/,/^```$/{/^```/!p}' README.md | sed "$2" >"$folder/example.c"
    for _ in 1 2 3; do time "${CC:-cc}" -O2 -I. "$folder/example.c" "${@:3}" -lm -o "$folder/example"; done 2>&1 |
        awk -v work="$1" 'NR == 1 || $1 + $2 < best { best = $1 + $2 } END { printf "| %s | %.2f |\n", work, best }'
}

printf '\n%s\n' "| building the README's program at -O2 | s |"
echo "| --- | ---: |"
example_row 'with LK_STATIC' ''
example_row 'without it' '/LK_STATIC/d'
example_row 'with LK_STATIC, at -O0' '' -O0
"${CC:-cc}" -O2 -c -x c -DLIGHTKIT_IMPLEMENTATION lightkit.h -o "$folder/lightkit.o"
example_row 'with lightkit.o' '/^#define/d' "$folder/lightkit.o"
