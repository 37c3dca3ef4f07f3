#!/usr/bin/env bash
# From a tarball and from a clone to an installed tree, and from there into other people's builds. Later tests use
# what earlier ones made.
source tests/check.sh
unset MAKEFLAGS DESTDIR PREFIX
checkout=$PWD
version=$(awk '/^#define LK_VERSION_(MAJOR|MINOR|PATCH) / { printf "%s%s", dot, $3; dot = "." }' lightkit.h)
prefix="$work/a prefix"
repository=file://$work/repository
bare=(CFLAGS=-O0 CXX=false {ASSIMP,OPENEXR,MESHOPT,DRACO,WEBP,TIFF,DEFLATE}=no)
header_files='include/lightkit.h
lib/cmake/lightkit/lightkit-config-version.cmake
lib/cmake/lightkit/lightkit-config.cmake
lib/pkgconfig/lightkit.pc
share/doc/lightkit/LICENSE
share/lightkit/lightkit.glsl'
cp -R tests/install/consumer "$work"
cd "$work" || exit

files_under() { (cd "$1" && find . -type f | cut -c 3- | LC_ALL=C sort); }
consumer_runs() { [[ $("$1") == "lightkit $version: 42 vertices" ]]; }

# usage: cmake_builds FOLDER OPTION...
cmake_builds() {
    cmake -S consumer -B "$@"
    cmake --build "$1"
    consumer_runs "$1/consumer"
}

the_tarball_has_one_top_folder_and_nothing_built() {
    make -C "$checkout" dist DIST_DIR="$work"
    [[ $(tar -tzf "lightkit-$version.tar.gz" | cut -d / -f 1 | sort -u) == "lightkit-$version" ]]
    tar -xzf "lightkit-$version.tar.gz"
    files_under "lightkit-$version" | fails grep -E '^(build|\.git)/|\.(o|tar\.gz)$'
    cp -R "lightkit-$version" repository
    git -C repository init -q -b main
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -q -m Release
    git clone -q "$repository" clone
}

the_header_installs_with_no_compiler_and_no_vulkan() {
    make -C "lightkit-$version" install-header PREFIX=relative CC=false PKG_CONFIG=false GLSLC=false
    [[ $(files_under "lightkit-$version/relative") == "$header_files" ]]
    grep -x "prefix=/.*/lightkit-$version/relative" "lightkit-$version/relative/lib/pkgconfig/lightkit.pc"
}

the_viewer_installed_from_the_tarball_draws_with_its_source_deleted() {
    make -C "lightkit-$version" install PREFIX="$prefix" "${bare[@]}"
    [[ $(files_under "$prefix") == "bin/lkview"$'\n'"$header_files" ]]
    mv "lightkit-$version/build" clone # which saves compiling it all again there
    rm -r "lightkit-$version"
    "$prefix/bin/lkview" --version | grep -F "$version"
    "$prefix/bin/lkview" --shape icosphere --size 32x32 --screenshot picture.png
    [[ $(head -c 4 picture.png | tail -c 3) == PNG ]]
}

a_clone_installs_under_destdir_without_naming_it() {
    make -C clone install DESTDIR="$work/stage" PREFIX=/opt/lightkit "${bare[@]}"
    [[ $(files_under stage/opt/lightkit) == "$(files_under "$prefix")" ]]
    grep -x prefix=/opt/lightkit stage/opt/lightkit/lib/pkgconfig/lightkit.pc
    fails grep -rF "$work" stage
    git -C clone status --porcelain | is_empty
}

a_viewer_without_the_optional_libraries_reads_the_rest_and_says_what_to_install() {
    local lkview=stage/opt/lightkit/bin/lkview cases=clone/tests/cases/files
    "$lkview" --info $cases/gltfpack-default/m.glb | grep -x 'triangles: 2'
    fails "$lkview" --info $cases/fbx-hidden/m.fbx 2>message
    fails "$lkview" --info $cases/gltfpack-meshopt/m.glb 2>>message
    "$lkview" --info --shape cube --normal-map $cases/obj-tiff/t.tif 2>>message
    "$lkview" --view albedo --size 8x8 --screenshot webp.png $cases/gltf-webp/m.gltf 2>>message
    for library in assimp meshoptimizer tiff webp; do grep "install lib$library-dev" message; done
    "$lkview" --shape cube --bake-size 8 --bake object-normal:baked.png
    "$lkview" --shape cube --normal-map baked.png --normal-space object --info 2>&1 >/dev/null | is_empty
}

pkg_config_gives_all_that_a_program_needs() {
    export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
    [[ $(pkg-config --modversion lightkit) == "$version" ]]
    pkg-config --variable=glsldir lightkit | grep '/share/lightkit$'
    pkg-config --cflags --libs lightkit | xargs cc consumer/main.c -o by-pkg-config
    consumer_runs ./by-pkg-config
}

cmake_finds_the_package_even_after_it_has_moved() {
    cmake_builds found -DCMAKE_PREFIX_PATH="$work/stage/opt/lightkit" -DWANTED="${version%%.*}"
}

cmake_refuses_a_release_that_is_too_old() {
    fails cmake -S consumer -B found -DWANTED="${version%%.*}.999" 2>message
    grep "version: $version" message
}

cmake_fetches_it_from_a_git_url() { cmake_builds fetched -DREPOSITORY="$repository"; }

cmake_needs_no_compiler_for_the_header() {
    CC=false CXX=false cmake -S clone -B header-only
    fails grep -E '^(Vulkan_|SDL2_|CMAKE_C_COMPILER)' header-only/CMakeCache.txt
}

cmake_builds_the_sample_and_the_viewer_on_request() {
    cmake -S clone -B 'with programs' -DLIGHTKIT_BUILD_SAMPLE=ON -DLIGHTKIT_BUILD_VIEWER=ON
    cmake --build 'with programs'
    env -u WAYLAND_DISPLAY xvfb-run -a 'with programs/vulkan_sample' --frames 1
    'with programs/lkview' --shape icosphere --size 32x32 --screenshot by-cmake.png
    # The two files are compressed by different libraries, so one program draws both again.
    for name in picture by-cmake; do
        'with programs/lkview' --shape cube --view albedo --texture $name.png --size 99x99 --screenshot again-$name.png
    done
    cmp again-picture.png again-by-cmake.png
}

the_viewer_from_cmake_uses_the_optional_libraries() {
    pkg-config --exists assimp draco libtiff-4 libwebp || skip 'not all of them are installed'
    for library in assimp deflate draco meshoptimizer tiff webp; do ldd 'with programs/lkview' | grep "lib$library"; done
    'with programs/lkview' --info clone/tests/cases/files/fbx-hidden/m.fbx | grep -x 'triangles: 2'
}

uninstall_removes_our_files_and_no_others() {
    touch "$prefix/include/other.h"
    make -C clone uninstall PREFIX="$prefix"
    [[ $(files_under "$prefix") == include/other.h ]]
    find "$prefix" -name 'lightkit*' | is_empty
    make -C clone uninstall DESTDIR="$work/stage" PREFIX=/opt/lightkit
    files_under stage | is_empty
}

check the_tarball_has_one_top_folder_and_nothing_built
check the_header_installs_with_no_compiler_and_no_vulkan
check the_viewer_installed_from_the_tarball_draws_with_its_source_deleted
check a_clone_installs_under_destdir_without_naming_it
check a_viewer_without_the_optional_libraries_reads_the_rest_and_says_what_to_install
check pkg_config_gives_all_that_a_program_needs
check cmake_finds_the_package_even_after_it_has_moved
check cmake_refuses_a_release_that_is_too_old
check cmake_fetches_it_from_a_git_url
check cmake_needs_no_compiler_for_the_header
check cmake_builds_the_sample_and_the_viewer_on_request
check the_viewer_from_cmake_uses_the_optional_libraries
check uninstall_removes_our_files_and_no_others
finish
