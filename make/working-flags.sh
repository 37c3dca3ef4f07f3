#!/usr/bin/env bash
# usage: working-flags.sh COMPILER FLAG...
# Prints the flags if an empty program builds and runs with them, and otherwise says that the tests go without.
set -eu
read -ra compiler <<<"$1"
shift
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

echo 'int main(void) { return 0; }' >"$folder/empty.c"
if { "${compiler[@]}" "$@" "$folder/empty.c" -o "$folder/empty" && "$folder/empty"; } >/dev/null 2>&1; then
    echo "$@"
else
    echo "note: $1 does not work with ${compiler[*]} here, so these tests run without it" >&2
    [[ -z ${WERROR:-} ]] || echo "$@" # A checking build must fail instead of checking less.
fi
