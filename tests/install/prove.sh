#!/usr/bin/env bash
# Proves that lifetab works as it is installed, in a new copy of the last commit.
#
#   tests/install/prove.sh locked [PYTHON]    with the versions in requirements.lock
#   tests/install/prove.sh lowest [PYTHON]    with each of pyproject.toml's lower bounds
#
# It installs by the README's commands and with no tools, measures the size, and runs the demo.
# Then it adds the tools, and runs the tests that lean most on each library. It needs pip's index
# and some minutes, so it is not part of `make test`. The lower bounds need Python 3.11, since
# some of those versions have no wheels for a later one.
set -euo pipefail

versions=${1:-}
if [ "$versions" != locked ] && [ "$versions" != lowest ]; then
  echo "Usage: $0 locked|lowest [PYTHON]" >&2
  exit 2
fi
python=${2:-python3}
root="$(cd "$(dirname "$0")/../.." && pwd)"
export LIFETAB_REFERENCE_DIR="${LIFETAB_REFERENCE_DIR:-$root/../shared}"
MOST_MB=800

work=$(mktemp -d)
trap 'status=$?; [ $status = 0 ] && rm -rf "$work" || echo "Failed. The copy is in $work" >&2' EXIT
git -C "$root" archive HEAD | tar -x -C "$work"
cd "$work"
"$python" -m venv .venv

pins=requirements.lock
if [ "$versions" = lowest ]; then
  # What the libraries need in turn is left to pip, which takes the newest, as it would for a user.
  pins=lowest.txt
  .venv/bin/python - >"$pins" <<'PYTHON'
import re
import tomllib

with open("pyproject.toml", "rb") as file:
    for needed in tomllib.load(file)["project"]["dependencies"]:
        if bound := re.match(r"([\w-]+).*>=([\d.]+)", needed):
            print(f"{bound[1]}=={bound[2]}")
PYTHON
fi

.venv/bin/python -m pip install --quiet -c "$pins" -e .
.venv/bin/lifetab demo
megabytes=$(du -sm . | cut -f1)
echo "The source, the environment and the demo take $megabytes MB."
[ "$megabytes" -le "$MOST_MB" ]

# typer's faults have shown only in the help.
for command in "" init check run release verify reproduce diff table model-table demo; do
  .venv/bin/lifetab $command --help >/dev/null
done

# To compare between Pythons and versions. A last digit may tip: docs/releases.md says how far.
(cd lifetab-demo/results/publish && sha256sum life_tables.csv indicators.csv)

.venv/bin/python -m pip install --quiet -c "$pins" -e ".[dev]"
.venv/bin/python -m pytest -q \
  tests/intake/test_{formats,sheets,text_files,one_file,records}.py \
  tests/settings tests/pipeline/test_schemas.py \
  tests/lifetable tests/capture tests/linkage/test_names.py \
  tests/publish/test_{exports,rounding,report_parts}.py
echo "Proved with the $versions versions, on $(.venv/bin/python --version)."
