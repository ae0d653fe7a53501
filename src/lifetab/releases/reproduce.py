"""Rebuilding a release with its own code and libraries. Nothing else runs a release's code.

A release's `software/reproduce.py` calls `main` in a bare Python. So this module, and all that it
imports, may use only the standard library.
"""

import argparse
import io
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from lifetab.errors import InputError, RunFailed
from lifetab.plumbing.digests import file_digest
from lifetab.releases.environment import environment_of, this_system
from lifetab.releases.installing import NewEnvironment
from lifetab.releases.interpreters import find_python, series
from lifetab.releases.manifest import MANIFEST, verified

HELP = {
    "python": "The Python to use. By default the release's version is looked for.",
    "wheels": "Take the libraries from this folder, and use no network.",
    "keep_wheels": "First save the libraries in this folder, for a later --wheels.",
}


def _folder_of_wheels(release: Path, wheels: Path | None, keep_wheels: Path | None) -> Path | None:
    if wheels and keep_wheels:
        raise InputError("Give --keep-wheels to fill a folder, or --wheels to use one: not both.")
    if wheels and not wheels.is_dir():
        raise InputError(f"--wheels {wheels}: there is no such folder. --keep-wheels makes one.")
    if keep_wheels and keep_wheels.resolve().is_relative_to(release.resolve()):
        raise InputError(
            f"--keep-wheels {keep_wheels}: nothing may be added to a release. Name a folder"
            " outside it."
        )
    folder = wheels or keep_wheels
    return folder.absolute() if folder else None


def reproduce(
    folder: Path,
    say: Callable[[str], None],
    python: str | None = None,
    wheels: Path | None = None,
    keep_wheels: Path | None = None,
) -> None:
    """Raises unless the release's own lifetab, in a new environment, gives the same figures."""
    manifest = verified(folder)
    stated = environment_of(folder, manifest)
    wheels = _folder_of_wheels(folder, wheels, keep_wheels)
    found = find_python(stated.python, python)
    say(
        f"This runs code from the release: {stated.code}, and the {len(stated.libraries)} libraries"
        " that it names. Use it only on a release that you trust.\n"
        f"The code matches {MANIFEST}, whose SHA-256 is {file_digest(folder / MANIFEST)}."
    )
    if (found.version, this_system()) != (stated.python, stated.system):
        say(
            f"The release was made with Python {stated.python} on {stated.system}."
            f" This is Python {found.version} on {this_system()}."
        )
    is_alike = (series(found.version), this_system()) == (series(stated.python), stated.system)

    with tempfile.TemporaryDirectory(prefix="lifetab-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        # The copy is checked and installed, so the code cannot change between the two.
        code = Path(shutil.copyfile(folder / stated.code, scratch / Path(stated.code).name))
        if file_digest(code) != manifest["files"][stated.code]:
            raise InputError(f"changed: {stated.code}\nRestore {folder} from a copy.")
        say(f"Making a new environment with Python {found.version}. It is deleted afterwards.")
        environment = NewEnvironment(scratch, found)
        if wheels and keep_wheels:
            environment.keep_wheels(stated, code, is_alike, wheels)
            say(f"The libraries are kept in {keep_wheels}. The rebuild uses those alone.")
        environment.install(stated, code, is_alike, wheels)
        others = environment.beyond(stated)
        if others:
            say(f"This system also needs {', '.join(others)}, which the release does not name.")
        status = environment.lifetab("verify", folder.absolute(), "--rebuild")
    if status != 0:
        raise RunFailed(f"Release {manifest['id']} was not reproduced by its own code: see above.")
    say(f"Release {manifest['id']} is reproduced by its own code and libraries.")


def main(folder: Path) -> int:
    """`lifetab reproduce` where no lifetab is installed. Returns the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", line_buffering=True)
    parser = argparse.ArgumentParser(description="Rebuild this release by running its own code.")
    parser.add_argument("--python", metavar="PROGRAM", help=HELP["python"])
    parser.add_argument("--wheels", metavar="FOLDER", type=Path, help=HELP["wheels"])
    parser.add_argument("--keep-wheels", metavar="FOLDER", type=Path, help=HELP["keep_wheels"])
    try:
        reproduce(folder, print, **vars(parser.parse_args()))
    except (InputError, RunFailed, OSError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0
