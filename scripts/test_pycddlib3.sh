#!/bin/sh
# Test the cdd adapter on pycddlib 3, which Windows users get, beside the environment's version 2.
# Usage: scripts/test_pycddlib3.sh [PYTHON]
set -eu
cd "$(dirname "$0")/.."
python=${1:-.venv/bin/python}
side=build/pycddlib3-$("$python" -c 'import sys; print(sys.implementation.cache_tag)')

skip() {
    echo "SKIPPED the tests on pycddlib 3: $1"
    exit 0
}

has_headers() {
    for folder in cddlib cdd; do
        # shellcheck disable=SC2086  # CFLAGS holds several words.
        echo "#include <$folder/setoper.h>" | ${CC:-cc} ${CFLAGS:-} -E - >/dev/null 2>&1 && return
    done
    return 1
}

install_headers() {
    [ "${INSTALL_SYSTEM_PACKAGES:-}" = 1 ] || return 1
    command -v apt-get >/dev/null || return 1
    if [ "$(id -u)" -eq 0 ]; then
        as_root=env
    elif sudo -n true 2>/dev/null; then
        as_root="sudo -n env"
    else
        return 1
    fi
    apt="$as_root DEBIAN_FRONTEND=noninteractive apt-get -qq"
    $apt install -y libcdd-dev >/dev/null 2>&1 || { $apt update && $apt install -y libcdd-dev; }
}

if [ ! -d "$side/cdd" ]; then
    has_headers || install_headers ||
        skip "it needs cddlib's headers (sudo apt-get install libcdd-dev, or brew install cddlib)"
    "$python" -m pip install --quiet --no-deps --target "$side" 'pycddlib>=3,<4' ||
        skip "it did not install; see pip's message above"
fi

export PYTHONPATH="$PWD/$side"
"$python" -c 'import cdd.gmp'  # Only version 3 has this module.
echo "Testing on pycddlib 3"
"$python" -m pytest -q tests/arrangement/test_cdd_adapter.py tests/arrangement/test_faces.py \
    -k "cdd or agree"
