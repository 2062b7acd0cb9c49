# shellcheck shell=bash
# Installs packages and builds, for the scripts beside it. Everything it prints goes to standard error, so that
# standard output holds results alone.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${AFDFD_BUILD_DIR:-$root/build}
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

program_packages=(g++ cmake ninja-build libeigen3-dev libsuitesparse-dev libmumps-seq-dev libopenblas-dev
  libyaml-cpp-dev libhdf5-dev libcli11-dev libfmt-dev nlohmann-json3-dev libhwy-dev libassimp-dev libboost-dev
  libcairo2-dev fonts-dejavu-core python3-plotly esbuild)
packaging_packages=(dpkg-dev file)
test_packages=(catch2 parallel python3 python3-numpy python3-h5py python3-xarray python3-scipy python3-netcdf4 python3-h5netcdf
  chromium chromium-driver python3-selenium python3-pil python3-vtk9 python3-scikit-rf python3-matplotlib octave
  octave-netcdf hdf5-tools python3-jsonschema python3-yaml mandoc zsh fish git "${packaging_packages[@]}")
mpi_packages=(openmpi-bin libopenmpi-dev libmumps-dev)

fail() {
  echo "error: $*" >&2
  exit 3
}

has_apt() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# The tests, the lint and the benchmark cover afdfd-mpi wherever its packages can be installed.
with_mpi=${AFDFD_WITH_MPI:-$(has_apt && echo ON || echo OFF)}
if [[ $with_mpi == ON ]]; then test_packages+=("${mpi_packages[@]}"); fi

# As root, and with no questions.
apt_get() {
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq --yes -o DPkg::Lock::Timeout=300 "$@" </dev/null >&2
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]
}

# Without apt it installs nothing, and CMake names the libraries that are missing.
install_packages() {
  has_apt || return 0
  local package missing=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || command -v sudo >/dev/null || fail "there is no sudo; as root, run: apt-get install ${missing[*]}"
  apt_get update || echo "warning: the package lists could not be refreshed" >&2
  apt_get install --no-install-recommends "${missing[@]}" || fail "could not install ${missing[*]}"
}

require_commands() {
  local name missing=()
  for name in "$@"; do
    command -v "$name" >/dev/null || missing+=("$name")
  done
  ((${#missing[@]} == 0)) || fail "these programs are missing: ${missing[*]}"
}

# Runs a command and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

configure() {
  local generator=()
  if [[ ! -e $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  quietly cmake -S "$root" -B "$build" ${generator[@]+"${generator[@]}"} "$@" || fail "CMake could not set up $build"
}

# build_target TARGET [CMAKE_OPTION]...
build_target() (
  local target=$1
  shift
  install_packages "${program_packages[@]}"
  require_commands cmake "${CXX:-c++}"
  mkdir -p "$build"
  if command -v flock >/dev/null; then # a sweep may start several runs at once
    exec 9>"$build/lock"
    flock 9
  fi
  if (($# > 0)) || [[ ! -e $build/build.ninja && ! -e $build/Makefile ]]; then configure "$@"; fi

  local command=(cmake --build "$build" --target "$target" --parallel "$cores")
  if [[ -x $build/afdfd && $target == afdfd_cli ]]; then
    quietly "${command[@]}" || fail "the build failed"
  else
    "${command[@]}" >&2 || fail "the build failed"
  fi
)
