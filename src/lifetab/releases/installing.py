"""A new Python environment with a release's own code and libraries, made by venv and pip."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from lifetab.errors import RunFailed
from lifetab.releases.environment import Environment
from lifetab.releases.interpreters import Python

_LINES_QUOTED = 8
# With these, pip would install somewhere else. Its other settings, such as the index, are kept.
_OTHER_DESTINATIONS = ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_USER", "PIP_PYTHON")


def _variables() -> dict[str, str]:
    """PYTHONPATH and its like would bring today's lifetab and libraries in."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("PYTHON") and name not in _OTHER_DESTINATIONS
    }
    return kept | {"PYTHONUTF8": "1", "PYTHONNOUSERSITE": "1"}


def _last_words(done: subprocess.CompletedProcess[str]) -> str:
    lines = [line for line in done.stdout.splitlines() if line.strip()]
    # pip lists every version of a library on one line.
    return "\n".join(f"  {line[:200]}" for line in lines[-_LINES_QUOTED:])


class NewEnvironment:
    """It lives in `scratch`, which the caller deletes."""

    def __init__(self, scratch: Path, python: Python) -> None:
        self.scratch, self.python = scratch, python
        folder = scratch / "environment"
        self.program = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        done = self._quietly(python.program, "-m", "venv", folder)
        if done.returncode != 0:
            raise RunFailed(
                f"{python.program} could not make a new environment. On Debian and Ubuntu, install"
                f" python3-venv; or name another Python with --python. It said:\n"
                + _last_words(done)
            )

    def _quietly(self, *command: str | Path) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            command,
            cwd=self.scratch,
            env=_variables(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        )

    def _pip(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        options = ("--disable-pip-version-check", "--no-input")
        return self._quietly(self.program, "-m", "pip", *options, *arguments)

    def _wanted(self, stated: Environment, code: Path, is_alike: bool) -> list[str | Path]:
        """Where the system and the Python are like the release's, pip has nothing to choose.

        Elsewhere some libraries are not needed, and others are, such as colorama on Windows. pip
        then works out which, and keeps to the release's version of each that it had.
        """
        pins = self.scratch / "requirements.txt"
        pins.write_text(stated.requirements, encoding="utf-8")
        if is_alike:
            return ["--no-deps", "--requirement", pins, code]
        return ["--constraint", pins, code]

    def _failure(self, done: subprocess.CompletedProcess[str], wheels: Path | None) -> RunFailed:
        missing = re.search(r"No matching distribution found for (\S+)", done.stdout)
        what = missing[1] if missing else "A library"
        if wheels:
            problem = (
                f"{what} could not be installed from {wheels} for Python {self.python.version}."
                " Fill that folder with --keep-wheels, on a computer of this kind that has a"
                " network."
            )
        else:
            problem = (
                f"{what} could not be had for Python {self.python.version} from the package index"
                " that pip is set to use. If there is no network, or the index no longer has it,"
                " name a folder of wheels with --wheels."
            )
        return RunFailed(
            f"{problem} Nothing was rebuilt, so this says nothing of the figures."
            " `lifetab verify --rebuild` needs only the libraries that you have. pip said:\n"
            + _last_words(done)
        )

    def keep_wheels(self, stated: Environment, code: Path, is_alike: bool, wheels: Path) -> None:
        """Not `pip download`: a library that comes as source would need the network to build."""
        wheels.mkdir(parents=True, exist_ok=True)
        fetched = self.scratch / "wheels"
        done = self._pip(
            *("wheel", "--wheel-dir", fetched, "--find-links", wheels),
            *self._wanted(stated, code, is_alike),
        )
        if done.returncode != 0:
            raise self._failure(done, None)
        for wheel in fetched.iterdir():
            # Not lifetab's own: releases that share the folder may have other code of that name.
            if wheel.name != code.name:
                shutil.copyfile(wheel, wheels / wheel.name)

    def install(self, stated: Environment, code: Path, is_alike: bool, wheels: Path | None) -> None:
        source = ["--no-index", "--find-links", str(wheels)] if wheels else []
        done = self._pip("install", "--no-compile", *source, *self._wanted(stated, code, is_alike))
        if done.returncode != 0:
            raise self._failure(done, wheels)

    def beyond(self, stated: Environment) -> list[str]:
        """The libraries that are installed although the release does not name them."""
        installed = re.findall(r"^(\S+)==(\S+)$", self._pip("freeze").stdout, re.M)
        named = {*stated.libraries, "lifetab"}
        return [
            f"{name} {version}"
            for name, version in installed
            if re.sub(r"[-_.]+", "-", name).lower() not in named
        ]

    def lifetab(self, *arguments: str | Path) -> int:
        """Its words go straight to the user. Returns its exit status."""
        command = [self.program, "-P", "-m", "lifetab", *arguments]
        return subprocess.run(command, cwd=self.scratch, env=_variables()).returncode
