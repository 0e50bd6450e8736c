#!/bin/sh
# Lint the explorer's JavaScript and CSS and check their format. With --write, mend what can be.
set -eu
cd "$(dirname "$0")/.."

if ! command -v node >/dev/null || ! command -v npm >/dev/null; then
    echo "Skipped the JavaScript and CSS lint: it needs node and npm."
    exit 0
fi
# npm ls fails unless the version that package.json pins is installed.
npm ls >/dev/null 2>&1 || npm install --no-package-lock --no-audit --no-fund --ignore-scripts
exec node_modules/.bin/biome check --error-on-warnings "$@"
