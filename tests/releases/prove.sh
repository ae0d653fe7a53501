#!/usr/bin/env bash
# Proves that a release rebuilds with nothing but its own folder, a Python and the libraries.
#
#   tests/releases/prove.sh
#
# It releases the simulated demo, deletes the project, and reproduces the release twice: by
# `lifetab reproduce` from pip's package index, keeping the wheels; and by the release's own script
# from those wheels, in a Python that cannot import lifetab. It needs the index, about 2 GB of disk
# and some minutes, so it is not part of `make test`. It exits 0 only if the bytes are the same.
set -euo pipefail

bin="$(cd "$(dirname "$0")/../.." && pwd)/.venv/bin"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$bin/lifetab" demo project --no-run
(cd project && "$bin/lifetab" release 2025 > /dev/null)
mv project/releases/2025 "بایگانی 2025"
rm -rf project

"$bin/lifetab" reproduce "بایگانی 2025" --keep-wheels wheels | tee from_index.log
grep -q "byte for byte" from_index.log
du -sh wheels "بایگانی 2025"/software

# -I -S hides every installed library. --wheels tells pip to use no index.
"$bin/python" -I -S "بایگانی 2025/software/reproduce.py" --wheels wheels | tee from_wheels.log
grep -q "byte for byte" from_wheels.log

"$bin/lifetab" verify "بایگانی 2025"
echo "Proved."
