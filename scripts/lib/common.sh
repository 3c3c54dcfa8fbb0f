# shellcheck shell=bash
# What the scripts share. Their own messages go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

build_packages=(
  g++ cmake ninja-build libboost1.81-dev libgmp-dev libmpfr-dev libflint-arb-dev libeigen3-dev
  librapidcheck-dev libcli11-dev nlohmann-json3-dev libfmt-dev libtbb-dev libgtest-dev libgmock-dev
  libkainjow-mustache-dev libmd4c-dev libmd4c-html0-dev gnuplot-nox zlib1g-dev libbz2-dev liblzma-dev
)

# shellcheck disable=SC2034 # the scripts that source this file use it
test_packages=(
  python3 python3-pytest python3-numpy python3-jsonschema python3-selenium chromium chromium-driver
  parallel python3-pandas
)
command -v node >/dev/null || test_packages+=(nodejs)

say() { printf 'proxcheck: %s\n' "$*" >&2; }

is_debian_12() {
  # shellcheck source=/dev/null
  [ -r /etc/os-release ] && (. /etc/os-release && [ "${ID:-}-${VERSION_ID:-}" = debian-12 ])
}

# Installs those of the Debian packages that are missing. Elsewhere it can only list them.
require_packages() {
  if ! is_debian_12; then
    say "this is not Debian 12; if a step fails, install the equivalents of: $*"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || { say "as root, run: apt-get install ${missing[*]}"; exit 2; }
    as_root=(sudo)
  fi
  say "installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  { "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]}"; } \
    </dev/null >&2 || { say "the packages could not be installed"; exit 2; }
}

# Builds the targets in build/. A failure exits 2, so that it is never taken for a verdict.
build_targets() {
  require_packages "${build_packages[@]}"
  mkdir -p "$root/build"
  (
    cd "$root" || exit
    if command -v flock >/dev/null; then flock 9; fi
    if [ ! -f build/build.ninja ]; then
      say "building in $root/build, which takes a few minutes the first time"
      cmake --preset default --log-level=WARNING "-DPROXCHECK_WERROR=${CI:-OFF}" || exit
    fi
    cmake --build build --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$@" |
      { grep --line-buffered -vE '^ninja: no work|Re-checking globbed' || true; }
    exit "${PIPESTATUS[0]}"
  ) 9>"$root/build/.lock" </dev/null >&2 || { say "the build failed"; exit 2; }
}
