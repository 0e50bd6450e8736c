#!/bin/sh
# Install a built wheel, and then the last commit through git, into an empty environment outside
# the checkout, and run the commands there. Usage: test_install.sh [PYTHON]
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"${1:-python3}" -m venv "$scratch/env"
cd "$scratch"
"$checkout/.venv/bin/python" -m build --outdir dist "$checkout" >build.log 2>&1 ||
    { cat build.log; exit 1; }

for source in dist/*.whl "git+file://$checkout"; do
    env/bin/pip install --quiet "$source"
    env/bin/aps example gadget -o gadget.csv
    env/bin/aps least-epsilon gadget.csv | grep 7/72
    env/bin/aps solve gadget.csv --method faces --json | grep -q '"none"'
    env/bin/aps equilibria gadget.csv --epsilon 1/8 >/dev/null
    env/bin/aps plot gadget.csv -o gadget.png
    env/bin/aps explore gadget.csv -o gadget.html
    env/bin/pip uninstall --quiet --yes aps-geometry
    rm gadget.*
    echo "Works on $(env/bin/python --version): $source"
done
