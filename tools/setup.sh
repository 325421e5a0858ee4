# shellcheck shell=bash
# What ./start, ./check, .ci/run and tools/build-deb share. They set $root to the checkout.
: "${root:?}"
apt_options=()

# packages_for PURPOSE...
packages_for() {
  local purpose
  for purpose; do
    awk -v purpose="$purpose" '$1 == purpose { print $2 }' "$root/tools/packages.txt"
  done
}

is_installed() {
  # Any gnuplot will do, and installing this one would remove another.
  [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null && return
  dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# apt_get VERB ARGUMENT...
apt_get() {
  local as_root=()
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get $*"
      return 1
    fi
    as_root=(sudo)
  fi
  # One unreachable source should not stop an install from the others.
  [[ ${has_updated:-} ]] || "${as_root[@]}" apt-get update -qq || true
  has_updated=yes
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=120 "${apt_options[@]}" "$@"
}

# install_packages PURPOSE...
install_packages() {
  local package missing=()
  if ! command -v apt-get >/dev/null; then
    [[ -f $root/build/build.ninja ]] && return
    echo "Saltus needs your system's equivalents of these Debian packages:"
    packages_for "$@" | xargs | fold -s
    return
  fi
  for package in $(packages_for "$@"); do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}"
  apt_get install "${missing[@]}"
}

# configure FOLDER [OPTION...]
configure() {
  if [[ ! -f $1/build.ninja ]]; then
    meson setup "${@:2}" "$1" "$root"
  elif (($# > 1)); then
    meson configure "${@:2}" "$1"
  fi
}
