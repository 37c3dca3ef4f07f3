#!/usr/bin/env bash
# usage: install.sh header | viewer PROGRAM | uninstall | dist FOLDER     with PREFIX and DESTDIR in the environment
set -euo pipefail
umask 022

version=$(sed -n 's/^#define LK_VERSION_STRING "\(.*\)"$/\1/p' lightkit.h)
prefix=${PREFIX/#\~/${HOME:-}} # not every shell expands the tilde of PREFIX=~/.local
[[ -z $prefix || $prefix == /* ]] || prefix=$PWD/$prefix
root=${DESTDIR:-}$prefix

# Each source, and the folder under the prefix that it goes to.
header_files() {
    cat <<'LIST'
lightkit.h include
shaders/lightkit.glsl share/lightkit
LICENSE share/doc/lightkit
packaging/lightkit.pc.in lib/pkgconfig
packaging/lightkit-config.cmake.in lib/cmake/lightkit
packaging/lightkit-config-version.cmake.in lib/cmake/lightkit
LIST
}

target_of() { echo "$root/$2/$(basename "$1" .in)"; }

contents_of() {
    case $1 in
    *.pc.in) echo "prefix=${prefix// /\\ }" ;;
    esac
    case $1 in
    *.in) sed "s/@VERSION@/$version/" "$1" ;;
    *) cat "$1" ;;
    esac
}

# usage: put SOURCE FOLDER MODE. Renaming replaces a file whole, even a program that is running.
put() {
    local target
    target=$(target_of "$1" "$2")
    mkdir -p "$root/$2"
    contents_of "$1" >"$target.new"
    chmod "$3" "$target.new"
    mv -f "$target.new" "$target"
    echo "Installed $target"
}

header() { header_files | while read -r source folder; do put "$source" "$folder" 644; done; }

viewer() { put "$1" bin 755; }

uninstall() {
    { header_files && echo lkview bin; } | while read -r source folder; do
        rm -fv "$(target_of "$source" "$folder")"
        [[ $folder != */lightkit ]] || rmdir "$root/$folder" 2>/dev/null || true
    done
}

source_files() {
    if [[ -e .git ]]; then
        git ls-files
    else
        find . \( -path ./build -o -name 'lightkit-*.tar.gz' \) -prune -o -type f -print
    fi
}

dist() {
    local name=lightkit-$version
    staging=$(mktemp -d)
    trap 'rm -rf "$staging"' EXIT
    mkdir "$staging/$name"
    source_files | tar -cf - -T - | tar -xf - -C "$staging/$name"
    tar -czf "$1/$name.tar.gz" --owner=0 --group=0 -C "$staging" "$name"
    echo "Wrote $1/$name.tar.gz"
}

case ${1:-} in
header | viewer | uninstall | dist) "$@" ;;
*) sed -n 's/^# usage/usage/p;3q' "$0" >&2 && exit 2 ;;
esac
