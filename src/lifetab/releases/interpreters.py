"""Finding the Python that a release was made with."""

import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lifetab.errors import InputError, RunFailed


class Python(NamedTuple):
    program: str
    version: str


def series(version: str) -> str:
    """3.11 of 3.11.7. Every Python of one series takes the same wheels."""
    return ".".join(version.split(".")[:2])


def _asked(command: Sequence[str]) -> Python | None:
    """None if the command does not start a Python 3."""
    question = "import platform, sys; print(platform.python_version()); print(sys.executable)"
    try:
        done = subprocess.run(
            [*command, "-I", "-X", "utf8", "-c", question],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
    except OSError:
        return None
    answer = done.stdout.splitlines()
    if done.returncode != 0 or len(answer) != 2 or not answer[0].startswith("3."):
        return None
    return Python(program=answer[1], version=answer[0])


def _installed(wanted: str) -> Iterator[Python]:
    """This Python, and those that go by the usual names. `py` is the launcher on Windows."""
    commands = [[sys.executable], [f"python{series(wanted)}"], ["py", f"-{series(wanted)}"]]
    for name, *arguments in [*commands, ["python3"], ["python"]]:
        program = shutil.which(name)
        python = _asked([program, *arguments]) if program else None
        if python:
            yield python


def find_python(wanted: str, given: str | None = None) -> Python:
    """The one that is given; or else that very version, or another of its series."""
    if given:
        python = _asked([given])
        if python is None:
            raise InputError(
                f"--python {given}: that does not start Python 3. Give the program itself, such"
                f" as python{series(wanted)} or python.exe, with its folder."
            )
        return python
    found = []
    for python in _installed(wanted):
        if python.version == wanted:
            return python
        found.append(python)
    for python in found:
        if series(python.version) == series(wanted):
            return python
    versions = ", ".join(dict.fromkeys(python.version for python in found))
    raise RunFailed(
        f"The release was made with Python {wanted}, and no Python {series(wanted)} was found"
        f" (only {versions}). Install it, from python.org or with conda, pyenv or uv, and name it"
        " with --python PROGRAM. --python also takes another version, but the release's"
        " libraries may not exist for that."
    )
