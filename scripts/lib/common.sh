# shellcheck shell=bash
# What the scripts share. Their own messages go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# shellcheck source=/dev/null
system=$([ ! -r /etc/os-release ] || { . /etc/os-release && echo "${ID:-}-${VERSION_ID:-}"; })
knows_packages() { [[ $system =~ ^(debian-1[23]|ubuntu-24\.04)$ ]]; }

# Debian 12's usual Boost is too old, and its FLINT has no Arb.
if [ "$system" = debian-12 ]; then
  boost_package=libboost1.81-dev flint_package=libflint-arb-dev
else
  boost_package=libboost-dev flint_package=libflint-dev
fi
build_packages=(
  g++ cmake ninja-build libgmp-dev libmpfr-dev "$flint_package" libeigen3-dev
  librapidcheck-dev libcli11-dev nlohmann-json3-dev libfmt-dev libtbb-dev libgtest-dev libgmock-dev
  libkainjow-mustache-dev libmd4c-dev libmd4c-html0-dev libpugixml-dev gnuplot-nox
  zlib1g-dev libbz2-dev liblzma-dev libdsdp-dev
)
# Those whose code is compiled into the program, so that a wheel must carry their licences.
# shellcheck disable=SC2034 # scripts/wheel uses it
compiled_in_packages=(
  "$boost_package" libeigen3-dev librapidcheck-dev libcli11-dev nlohmann-json3-dev
  libkainjow-mustache-dev
)

# shellcheck disable=SC2034 # the scripts that source this file use it
test_packages=(
  python3 python3-pytest python3-numpy python3-jsonschema python3-selenium parallel python3-pandas
)
# Ubuntu's Chromium is a snap, and snaps do not work everywhere. The tests that need it skip.
[[ $system = ubuntu-* ]] || test_packages+=(chromium chromium-driver)
command -v node >/dev/null || test_packages+=(nodejs)

say() { printf 'proxcheck: %s\n' "$*" >&2; }

is_installed() { dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'; }

# Runs apt-get as root. It refuses to do anything that would remove a package.
apt_as_root() {
  local sudo=()
  [ "$(id -u)" -eq 0 ] || sudo=(sudo)
  # Scripts may run side by side, and `apt-get update` does not wait for another.
  flock "$root/scripts" "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -qq --no-remove -o DPkg::Lock::Timeout=600 "$@" </dev/null >&2
}

can_be_root() { [ "$(id -u)" -eq 0 ] || command -v sudo >/dev/null; }

# Once in a run. A source that fails may not be one that is needed, so a failure is not the end.
refresh_package_lists() {
  [ -z "${lists_are_fresh:-}" ] && can_be_root || return 0
  lists_are_fresh=yes
  apt_as_root update || say "some package lists could not be updated"
}

# Installs those of the Debian packages that are missing. Elsewhere it can only list them.
require_packages() {
  if ! knows_packages; then
    say "this system's packages are unknown (see docs/install.md); it needs the equivalents of: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  [ ${#missing[@]} -gt 0 ] || return 0
  can_be_root || { say "as root, run: apt-get install --no-remove ${missing[*]}"; exit 2; }
  say "installing ${missing[*]}"
  refresh_package_lists
  apt_as_root install -y --no-install-recommends "${missing[@]}" ||
    { say "the packages could not be installed; nothing was removed"; exit 2; }
}

# Unpacks a Debian package into a folder, whole or not at all. It needs no root.
unpack_package() (
  mkdir -p "$(dirname "$2")" && draft=$(mktemp -d "$2.XXXXXX") || exit
  trap 'rm -rf "$draft"' EXIT
  cd "$draft" && apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$1" &&
    dpkg-deb --extract ./*.deb files || exit
  mv -T files "$2" || [ -d "$2" ] # another script may have been quicker
)

# On Debian 12, Boost 1.81 conflicts with the 1.74 that python3-scipy, for one, depends on. Only its
# headers are needed, so where it cannot be installed it goes in build/boost, and CMake looks there.
require_boost() {
  local package=$boost_package folder=$root/build/boost
  if [ "$system" = debian-12 ]; then
    if is_installed $package || [ -d "$folder" ]; then return; fi
    refresh_package_lists
    if ! can_be_root || ! apt-get --simulate --no-remove install $package >/dev/null 2>&1; then
      say "$package cannot be installed on this machine as it is, so it is unpacked in $folder"
      unpack_package $package "$folder" </dev/null >&2 ||
        { say "$package could not be fetched"; exit 2; }
      return
    fi
  fi
  require_packages $package
}

# Installs what any build needs.
require_toolchain() {
  require_packages "${build_packages[@]}"
  require_boost
}

# Builds the targets in build/. A failure exits 2, so that it is never taken for a verdict.
# cmake_setting, as NAME:TYPE=VALUE, is put in CMake's cache first.
build_targets() {
  require_toolchain
  mkdir -p "$root/build"
  (
    cd "$root" || exit
    if command -v flock >/dev/null; then flock 9; fi
    if [ ! -f build/build.ninja ]; then
      say "building in $root/build, which takes a few minutes the first time"
      cmake --preset default --log-level=WARNING "-DPROXCHECK_WERROR=${CI:-OFF}" || exit
    fi
    if [ -n "${cmake_setting:-}" ] && ! grep -qxF "$cmake_setting" build/CMakeCache.txt; then
      cmake -B build --log-level=WARNING "-D$cmake_setting" || exit
    fi
    cmake --build build --parallel "$cores" --target "$@" |
      { grep --line-buffered -vE '^ninja: no work|Re-checking globbed' || true; }
    exit "${PIPESTATUS[0]}"
  ) 9>"$root/build/.lock" </dev/null >&2 || { say "the build failed"; exit 2; }
}
