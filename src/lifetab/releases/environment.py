"""What a release of format 2 says of the software that made it.

Like all that `reproduce.py` imports, this needs only Python's standard library.
"""

import platform
import re
from pathlib import Path
from typing import Any, NamedTuple

from lifetab.errors import InputError
from lifetab.releases.manifest import MANIFEST, Manifest

SOFTWARE = "software"  # the folder within a release
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")
_VERSION = re.compile(r"[0-9][A-Za-z0-9.!+_-]*")
_WHEEL = re.compile(rf"{SOFTWARE}/lifetab-{_VERSION.pattern}\.whl")


def this_system() -> str:
    """Such as `Linux x86_64`. It decides which wheels can be installed."""
    return f"{platform.system()} {platform.machine()}"


class Environment(NamedTuple):
    code: str  # the path of lifetab's own wheel within the release
    python: str  # its version, such as 3.11.7
    system: str
    libraries: dict[str, str]  # the version of each

    @property
    def requirements(self) -> str:
        """As pip reads them. There is no address in them: pip uses the index that it is given."""
        return "".join(f"{name}=={version}\n" for name, version in self.libraries.items())


def _is_sound(stated: Environment, files: dict[str, Any]) -> bool:
    """These reach pip, so they may be nothing but names and versions."""
    return bool(
        _WHEEL.fullmatch(stated.code)
        and stated.code in files
        and re.match(r"\d+\.\d+\.", stated.python)
        and all(map(_NAME.fullmatch, stated.libraries))
        and all(map(_VERSION.fullmatch, stated.libraries.values()))
    )


def environment_of(folder: Path, manifest: Manifest) -> Environment:
    if manifest["format"] == 1:
        raise InputError(
            f"{folder} has format 1, which holds no code to run."
            f" `lifetab verify {folder} --rebuild` recomputes it with this lifetab."
        )
    try:
        stated = Environment(*(manifest["environment"][name] for name in Environment._fields))
        if _is_sound(stated, manifest["files"]):
            return stated
    except (KeyError, TypeError, AttributeError):
        pass
    raise InputError(
        f"{folder / MANIFEST}: its `environment` is not as lifetab writes it, so nothing was run."
        " Restore the release from a copy."
    )
