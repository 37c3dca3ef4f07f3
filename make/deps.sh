#!/usr/bin/env bash
# usage: deps.sh install [GOAL...]   installs what the viewer, its tests and these make goals need
#        deps.sh check GROUP         fails, and says what to type, if something of that group is missing
set -eu

# Whether PORTABLE, if it is set, names one of these targets. Their toolchains are large.
wants() { [[ -z ${PORTABLE:-} || $PORTABLE =~ $1 ]]; }

# The Debian and Ubuntu packages of each group.
packages_of() {
    case $1 in
    viewer) echo gcc g++ libc6-dev pkg-config libvulkan-dev mesa-vulkan-drivers libsdl2-dev libstb-dev libjsmn-dev glslc \
        zlib1g-dev libassimp-dev libopenexr-dev libmeshoptimizer-dev libdraco-dev libwebp-dev libtiff-dev libdeflate-dev \
        fonts-dejavu-core ;;
    test) echo vulkan-validationlayers xvfb xauth xdotool x11-utils procps ;;
    bench) echo g++ libcglm-dev libglm-dev libeigen3-dev libtinyobjloader-dev libembree-dev ;;
    fuzz) echo clang libclang-rt-dev ;;
    coverage) echo clang libclang-rt-dev llvm ;;
    lint) echo g++ clang-format clang-tidy && packages_of bench && packages_of windows ;;
    test-docs) echo g++ ;;
    test-install) echo cmake git ;;
    windows) echo gcc-mingw-w64-x86-64-win32 libz-mingw-w64-dev ;;
    test-windows) echo wine wine64 && packages_of windows ;;
    test-portable)
        echo g++ clang lld tcc glslang-tools libcglm-dev qemu-user
        ! wants aarch64 || echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross
        ! wants i686 || echo gcc-i686-linux-gnu libc6-dev-i386-cross
        ! wants 'mingw|msvc' || packages_of test-windows
        ! wants levels || packages_of windows
        ! wants wasm || echo wasi-libc libclang-rt-dev-wasm32 nodejs
        ;;
    esac
}

# What shows, on any system, that a group is there: commands, headers, MinGW's archives, and pkg-config's modules.
signs_of() {
    case $1 in
    viewer)
        echo "${PKG_CONFIG:-pkg-config}" sdl2.pc zlib.pc jsmn.h stb/stb_image.h
        [[ ${VULKAN_SDK:-} ]] || echo vulkan.pc
        [[ -x ${VULKAN_SDK:-}/bin/glslc ]] || echo "${GLSLC:-glslc}"
        ;;
    test) echo Xvfb xauth xdotool ;;
    bench) echo cglm.pc glm.pc eigen3.pc tinyobjloader.pc ;;
    fuzz) echo "${CLANG:-clang}" ;;
    coverage) echo "${CLANG:-clang}" llvm-cov llvm-profdata ;;
    lint) echo gcc g++ "${CLANG_FORMAT:-clang-format}" "${CLANG_TIDY:-clang-tidy}" ;;
    test-docs) echo c++ glslc ;;
    test-install) echo cmake git ;;
    windows) echo x86_64-w64-mingw32-gcc x86_64-w64-mingw32-dlltool libz.a ;;
    test-windows) echo wine wineserver xvfb-run ;;
    *) echo "$1" ;; # one of the compilers of test-portable
    esac
}

groups_for() {
    echo viewer test
    (($# > 0)) || echo bench
    for goal in "$@"; do
        case $goal in
        bench*) echo bench ;;
        fuzz*) echo fuzz ;;
        lint* | format) echo lint ;;
        *lkview.exe) echo windows ;;
        coverage | test-docs | test-install | test-portable | test-windows) echo "$goal" ;;
        test-all) echo coverage fuzz lint test-docs test-install test-portable test-windows ;;
        esac
    done
}

has() {
    case $1 in
    *.pc) "${PKG_CONFIG:-pkg-config}" --exists "${1%.pc}" 2>/dev/null ;;
    *.h) echo "#include <$1>" | ${CC:-cc} ${CPPFLAGS:-} -E - >/dev/null 2>&1 ;;
    *.a) [[ -f $(x86_64-w64-mingw32-gcc -print-file-name="$1" 2>/dev/null) ]] ;;
    *) command -v "$1" >/dev/null ;;
    esac
}

check() {
    local missing=() goal=${1#viewer}
    for sign in $(signs_of "$1"); do has "$sign" || missing+=("$sign"); done
    ((${#missing[@]} > 0)) || return 0
    [[ $(packages_of "$1") ]] || goal=test-portable
    [[ $1 != windows ]] || goal=build/lkview.exe
    echo "Not found: ${missing[*]}. Run 'make deps${goal:+ $goal}'." >&2
    return 1
}

explain_without_apt() {
    cat <<TEXT
There is no apt here, so nothing was installed. lkview needs a C compiler, pkg-config, the Vulkan 1.3 headers, loader
and a driver, glslc (shaderc), SDL2, zlib, stb and jsmn. Assimp, OpenEXR, meshoptimizer, Draco, libwebp, libtiff and
libdeflate are optional. The LunarG SDK provides Vulkan and glslc: set VULKAN_SDK. stb and jsmn are only headers: where
there is no package, download jsmn.h into a folder DIR and stb's headers into DIR/stb, and run
  make CPPFLAGS='-isystem DIR -isystem DIR/stb'
The packages of other systems:
  Fedora:   dnf install gcc pkgconf vulkan-loader-devel mesa-vulkan-drivers glslc SDL2-devel zlib-devel stb-devel assimp-devel openexr-devel libwebp-devel libtiff-devel libdeflate-devel
  Arch:     pacman -S gcc pkgconf vulkan-headers vulkan-icd-loader vulkan-swrast shaderc sdl2 zlib stb assimp openexr libwebp libtiff libdeflate
  Homebrew: brew install pkgconf vulkan-headers vulkan-loader molten-vk shaderc sdl2 assimp openexr draco webp libtiff libdeflate
The tests add the Vulkan validation layers, Xvfb, xauth and xdotool. Under their Debian names, these goals need:
  $*
TEXT
}

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]; }

install_with_apt() {
    local missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
    for package in "$@"; do is_installed "$package" || missing+=("$package"); done
    ((${#missing[@]} > 0)) || { echo "All packages are installed."; return; }
    if ((EUID != 0)); then
        has sudo || { echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2; return 1; }
        apt=(sudo "${apt[@]}")
    fi
    echo "Installing ${missing[*]}"
    "${apt[@]}" update || echo "Some package lists could not be updated; trying with the others." >&2
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
}

install() {
    local packages
    read -ra packages <<<"$(for group in $(groups_for "$@"); do packages_of "$group"; done | xargs -n 1 | sort -u | xargs)"
    if has apt-get && has dpkg-query; then install_with_apt "${packages[@]}"; else explain_without_apt "${packages[@]}"; fi
}

case ${1:-} in
install | check) "$@" ;;
*) echo "usage: deps.sh install [GOAL...] | check GROUP" >&2 && exit 2 ;;
esac
