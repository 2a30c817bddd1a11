#!/usr/bin/env bash
# Sets up, runs, tests and lints LifeJacket. Every command first installs whatever it lacks.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

# Debian packages. With PACKAGE:COMMAND, the command will do from wherever it came.
build_needs=(g++:c++ llvm-22-dev llvm-22 libpolly-22-dev libzstd-dev zlib1g-dev)
test_needs=(clang-22:clang-22 llvm-22-tools:FileCheck-22 llvm-19:opt-19 cvc5:cvc5 parallel:parallel
  chromium:chromium git:git pre-commit:pre-commit libmpfr-dev)
lint_needs=(shellcheck:shellcheck)
z3_source_needs=(cmake:cmake make:make python3:python3)

z3_version=$(sed -n 's/^const Z3_VERSION: &str = "\(.*\)";$/\1/p' "$root/build.rs")
case $(uname -sm) in
  "Linux x86_64") z3_glibc=2.27 z3_sha256=fd14a8733748c4e5a6f8aa458ab592753436c97ee0900a17bcfd6f618bc7d060 ;;
  "Linux aarch64") z3_glibc=2.38 z3_sha256=c5b8e9128dc835a341ab603541e8439af2c8643ee90900f77dc37e8edd6442f4 ;;
  *) z3_glibc='' z3_sha256='' ;;
esac
[[ ${XDG_DATA_HOME:-} == /* ]] && data=$XDG_DATA_HOME || data=$HOME/.local/share
z3_home=$data/lifejacket/z3-$z3_version

cargo_options=(--manifest-path "$root/Cargo.toml")

usage() {
  cat <<'END'
usage: ./x COMMAND [ARGS]

  setup       Install LLVM 22 and Z3. Plain cargo works after that.
  run ARGS    Build for release and run lifejacket, as in: ./x run check patterns
  test ARGS   Run the tests. ARGS go to cargo test.
  soak N      Run the seeded tests on N times the usual work (default 100). Names of tests may follow.
  mutants     Break each condition of the rules, lemmas and flags, and see that a test notices.
  lint        Run rustfmt, clippy and shellcheck.
  bench ARGS  Compare with Alive2. See: ./x bench --help
  help        Show this.

Each command first installs what it lacks, and says so. Only system packages need root.
END
}

say() { echo "x: $*" >&2; }
die() {
  say "$@"
  exit 2
}
has() { command -v "$1" >/dev/null; }

is_met() {
  case $1 in
    *:*) has "${1#*:}" ;;
    *) if has dpkg-query && [[ -z ${LLVM_SYS_221_PREFIX:-} ]]; then
      [[ $(dpkg-query --show --showformat '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
    else
      has_llvm
    fi ;;
  esac
}

# Where there are no Debian packages to ask about, an llvm-config of the right release stands for them all.
has_llvm() {
  local config
  for config in "${LLVM_SYS_221_PREFIX:-/usr}/bin/llvm-config" llvm-config-22 llvm-config; do
    [[ $("$config" --version 2>/dev/null) == 22.* ]] && return
  done
  return 1
}

install_packages() {
  has apt-get || die "this system has no apt-get. Install its equivalents of these Debian packages: $*"
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  if ((EUID != 0)); then
    has sudo || die "there is no sudo here. As root, run: apt-get update && apt-get install $*"
    apt=(sudo "${apt[@]}")
  fi
  say "installing with apt-get: $*"
  "${apt[@]}" update >&2 || say "some package lists could not be updated"
  "${apt[@]}" install --yes --no-install-recommends "$@" >&2 </dev/null ||
    die "apt-get failed. Install these Debian 12 packages, or their equivalents: $*"
}

require() {
  local need missing=()
  for need in "$@"; do
    is_met "$need" || missing+=("${need%:*}")
  done
  ((${#missing[@]} == 0)) || install_packages "${missing[@]}"
}

require_component() {
  cargo "$2" --version >/dev/null 2>&1 && return
  has rustup || die "install $1 for your Rust toolchain"
  say "installing with rustup: $1"
  rustup component add "$1"
}

z3_wheel_fits() {
  local glibc
  glibc=$(getconf GNU_LIBC_VERSION 2>/dev/null) && [[ -n $z3_glibc ]] &&
    printf '%s\n' "$z3_glibc" "${glibc#glibc }" | sort --check=quiet --version-sort
}

# The Z3 team publishes its prebuilt library in a Python wheel. No Python package is installed.
install_z3() (
  python3 -m pip --version >/dev/null 2>&1 || install_packages python3-pip
  say "installing Z3 $z3_version into $z3_home"
  mkdir -p "$z3_home"
  work=$(mktemp -d "$z3_home/download.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  python3 -m pip download --quiet --disable-pip-version-check --no-deps --only-binary :all: --dest "$work" \
    --platform "manylinux_${z3_glibc/./_}_$(uname -m)" "z3-solver==$z3_version.0" >&2 ||
    die "pip could not download z3-solver $z3_version.0"
  [[ $(cat "$work"/*.whl | sha256sum) == "$z3_sha256 "* ]] ||
    die "the z3-solver wheel does not have the SHA-256 $z3_sha256, so it was not installed"
  python3 -m zipfile --extract "$work"/*.whl "$work/wheel"
  # The name that marks a finished installation comes last.
  local soname=libz3.so.${z3_version%.*}
  mkdir -p "$z3_home/lib"
  mv "$work/wheel/z3/lib/libz3.so" "$z3_home/lib/$soname"
  ln -sf "$soname" "$z3_home/lib/libz3.so"
)

# Installs what the build needs, and the packages given.
setup() {
  has cargo || die "cargo is missing. Install Rust first: https://rustup.rs"
  require "${build_needs[@]}" "$@"
  if [[ -e $z3_home/lib/libz3.so || -n ${Z3_LIBRARY_PATH_OVERRIDE:-} ]]; then
    return
  elif z3_wheel_fits; then
    install_z3
  else
    say "no prebuilt Z3 fits this system, so cargo builds it from source, with --features vendored"
    require "${z3_source_needs[@]}"
    cargo_options+=(--features vendored)
  fi
}

lint() {
  require_component rustfmt fmt
  require_component clippy clippy
  cd "$root"
  cargo fmt --check
  # These are no part of any target of this crate.
  cargo fmt --check --manifest-path fuzz/Cargo.toml
  rustfmt --check --edition 2024 benches/mutants/switches.rs
  cargo clippy "${cargo_options[@]}" --all-targets -- --deny warnings
  grep -rlE --null '^#!.*\b(ba)?sh$' x .ci scripts | xargs -0 shellcheck
}

# The seeded tests that compare with a judge, which print their counts. docs/soundness.md describes them.
soak() {
  export LIFEJACKET_SOAK=${1:-100}
  [[ $LIFEJACKET_SOAK =~ ^[1-9][0-9]*$ ]] || die "soak takes a positive whole number first, not: $LIFEJACKET_SOAK"
  setup "${test_needs[@]}"
  # As much stack as the command's workers have.
  export RUST_MIN_STACK=8388608
  exec cargo test "${cargo_options[@]}" --release --no-fail-fast --lib --test judges -- --nocapture "${@:2}"
}

command=${1:-help}
shift || true
case $command in
  setup) setup ;;
  run)
    setup
    exec cargo run "${cargo_options[@]}" --release --bin lifejacket -- "$@"
    ;;
  test)
    setup "${test_needs[@]}"
    exec cargo test "${cargo_options[@]}" "$@"
    ;;
  soak)
    soak "$@"
    ;;
  mutants)
    setup "${test_needs[@]}"
    exec cargo test "${cargo_options[@]}" --bench mutants -- "$@"
    ;;
  lint)
    setup "${lint_needs[@]}"
    lint
    ;;
  bench)
    setup
    exec cargo bench "${cargo_options[@]}" --bench compare -- "$@"
    ;;
  help | --help | -h) usage ;;
  *)
    usage >&2
    die "unknown command: $command"
    ;;
esac
