"""Rebuilds the release that holds this file, with its own code and libraries, and compares.

    python software/reproduce.py [--python PROGRAM] [--wheels FOLDER | --keep-wheels FOLDER]

It needs Python 3.11 or later, and no lifetab. It runs code from the release, so use it only on a
release that you trust. manifest.json names the versions, under `environment`.

If it should ever fail, these steps do the same in a new environment of that Python:

    python -m pip install --no-deps -r software/requirements.txt software/lifetab-*.whl
    python -m lifetab verify . --rebuild
"""

import hashlib
import json
import sys
from pathlib import Path

# Every release holds a copy of lifetab/releases/launcher.py as software/reproduce.py.
if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("This needs Python 3.11 or later. manifest.json names the release's own version.")
    release = Path(__file__).resolve().parents[1]
    try:
        manifest = json.loads((release / "manifest.json").read_bytes())
        code = manifest["environment"]["code"]
        found = hashlib.sha256((release / code).read_bytes()).hexdigest()
        is_whole = found == manifest["files"][code]
    except (OSError, ValueError, KeyError, TypeError):
        is_whole = False
    if not is_whole:
        problem = "The stored code does not match manifest.json. Restore the release from a copy."
        print(problem, file=sys.stderr)
        sys.exit(2)

    sys.path.insert(0, str(release / code))  # Python imports from a wheel as from a folder.
    from lifetab.releases.reproduce import main

    sys.exit(main(release))
