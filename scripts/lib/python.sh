# shellcheck shell=bash
# shellcheck disable=SC2154 # common.sh, which is sourced first, sets root
# What the scripts that need the Python package share.

venv=$root/build/venv

# Debian's own interpreter, whose headers come with python3-dev, or elsewhere the user's.
system_python() { if knows_packages; then echo /usr/bin/python3; else command -v python3; fi; }

# Installs a file of requirements in the environment, unless that has been done since it changed.
require_from_pypi() {
  local done=$venv/${1##*/}
  mkdir -p "$root/build"
  (
    if command -v flock >/dev/null; then flock 9; fi
    if cmp -s "$1" "$done"; then exit; fi
    say "installing ${1#"$root"/} in $venv"
    [ -x "$venv/bin/pip" ] || "$(system_python)" -m venv "$venv" || exit
    "$venv/bin/python" -m pip install --quiet --no-compile --requirement "$1" && cp "$1" "$done"
  ) 9>"$root/build/.lock" </dev/null >&2 || { say "the Python packages could not be installed"; exit 2; }
}

# Builds targets that include the package, and makes the environment see it.
build_with_python() {
  require_packages python3 python3-dev python3-venv
  require_from_pypi "$root/python/requirements.txt"
  cmake_setting=PROXCHECK_PYTHON:FILEPATH=$(system_python) build_targets "$@"
  local site=("$venv"/lib/python3*/site-packages)
  echo ../../../../python/package >"${site[0]}/proxcheck.pth.$$"
  mv "${site[0]}/proxcheck.pth.$$" "${site[0]}/proxcheck.pth"
  [ -L "$venv/bin/proxcheck" ] || ln -sf ../../proxcheck "$venv/bin/proxcheck"
}
