#!/bin/sh
# Look for system packages, and print the command that installs the missing ones. That command is
# run only if INSTALL_SYSTEM_PACKAGES=1, which .ci/run sets.
#   build PYTHON   a C compiler and the headers that pycddlib needs; fails without them
#   check PYTHON   the same, for pip, and never installs
#   browser        Chromium, for the explorer's tests; they are skipped without it
set -eu

has() { command -v "$1" >/dev/null 2>&1; }

# Set $command from the package names for apt, dnf, apk, pacman and Homebrew.
choose() {
    if has apt-get; then command="apt-get update -qq && apt-get install -y -qq $1"
    elif has dnf; then command="dnf install -y $2"
    elif has apk; then command="apk add $3"
    elif has pacman; then command="pacman -S --needed --noconfirm $4"
    elif has brew; then command="brew install $5"
    else command=""
    fi
}

# Run $command if the user asked for that, and it needs no password. Otherwise leave it as the user
# should type it.
try_install() {
    export DEBIAN_FRONTEND=noninteractive
    case "$command" in
        "") return 1 ;;
        brew*) ;;
        *) [ "$(id -u)" = 0 ] || command="sudo sh -c '$command'" ;;
    esac
    [ "${INSTALL_SYSTEM_PACKAGES:-}" = 1 ] || return 1
    case "$command" in sudo*) sudo -n true 2>/dev/null || return 1 ;; esac
    echo "Installing: $command"
    sh -c "$command" >/dev/null
}

can_compile() {
    flags=$("$1" -c 'import sysconfig as s; print("-I" + s.get_path("include"), s.get_config_var("CFLAGS"))')
    printf '#include <Python.h>\n#include <gmp.h>\n' |
        ${CC:-cc} ${CPPFLAGS:-} ${CFLAGS:-} $flags -fsyntax-only -x c - 2>/dev/null
}

can_build() { "$1" -c 'import ensurepip' 2>/dev/null && can_compile "$1"; }

choose_compiler() {
    choose "build-essential libgmp-dev python3-dev python3-venv" "gcc gmp-devel python3-devel" \
        "build-base gmp-dev python3-dev" "gcc gmp" "gmp"
}

no_compiler() {
    echo "pycddlib needs a C compiler, and the headers of GMP and Python." >&2
    [ -z "$command" ] || echo "Install them with: $command" >&2
    exit 1
}

case "$1" in
    check)
        can_compile "$2" && exit 0
        choose_compiler
        case "$command" in
            brew*) command="$command, and set CPPFLAGS and LDFLAGS as the README shows" ;;
            ?*) [ "$(id -u)" = 0 ] || command="sudo sh -c '$command'" ;;
        esac
        if "$2" -c 'import os, sys; sys.exit(not os.path.isdir(sys.prefix + "/conda-meta"))'; then
            command="conda install -c conda-forge c-compiler gmp"
        fi
        no_compiler
        ;;
    build)
        if ! "$2" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
            echo "Python 3.11 or later is needed. Name one: make demo PYTHON=python3.12" >&2
            exit 1
        fi
        can_build "$2" && exit 0
        choose_compiler
        try_install && can_build "$2" && exit 0
        no_compiler
        ;;
    browser)
        if has chromium || has chromium-browser || has google-chrome; then exit 0; fi
        choose chromium chromium chromium chromium "--cask chromium"
        try_install || echo "No Chromium: the browser tests will be skipped. ${command:+To get it: $command}"
        ;;
esac
