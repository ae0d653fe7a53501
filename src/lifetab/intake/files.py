"""Which files the settings name."""

import glob
import os
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from lifetab.errors import InputError
from lifetab.settings.inputs import Inputs, Source


@dataclass(frozen=True)
class Located:
    input: str  # the setting that named it
    name: str  # as the user would write it; published, so never made absolute
    path: Path
    source: Source
    label: str | None = None  # its name within an input that has several


def _matches(pattern: str, base: Path) -> list[str]:
    pattern = os.path.expanduser(pattern)  # noqa: PTH111
    if (base / pattern).is_file():
        return [pattern]
    found = sorted(glob.glob(pattern, root_dir=base, recursive=True))  # noqa: PTH207
    # Spreadsheet programs leave ~$ files beside an open workbook.
    return [
        name for name in found if (base / name).is_file() and not Path(name).name.startswith("~$")
    ]


def _sources(inputs: Inputs, name: str) -> list[tuple[str | None, Source]]:
    """Each source of one input, with its label if the input has several tables."""
    setting = getattr(inputs, name)
    if not isinstance(setting, dict):
        return [(None, source) for source in setting]
    return [(label, source) for label, sources in setting.items() for source in sources]


def locate_inputs(inputs: Inputs, base: Path, names: Collection[str]) -> list[Located]:
    files, problems = [], []
    for name in names:
        for label, source in _sources(inputs, name):
            matches = _matches(source.path, base)
            files += [Located(name, match, base / match, source, label) for match in matches]
            if not matches:
                folder = " It is a folder: add /*.csv." if (base / source.path).is_dir() else ""
                problems.append(
                    f"inputs.{name}: no file matches {source.path}.{folder} Paths are relative to"
                    f" {base}."
                )
    for file in files:
        if not os.access(file.path, os.R_OK):
            problems.append(f"{file.name}: no permission to read it.")
    if problems:
        raise InputError("\n".join(problems))
    return files
