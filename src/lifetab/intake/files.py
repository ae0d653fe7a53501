"""Which files the settings name."""

import glob
import os
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from lifetab.errors import InputError
from lifetab.intake.near_misses import near_misses
from lifetab.settings.inputs import INPUTS, Inputs, Source


@dataclass(frozen=True)
class Located:
    input: str  # the setting that named it
    name: str  # as the user would write it; published, so never made absolute
    path: Path
    source: Source
    label: str | None = None  # its name within an input that has several
    # On the first file of a glob: the like-named files that nothing in the settings matches.
    passed_over: tuple[str, ...] = ()


def _as_named(path: str) -> str:
    return os.path.expanduser(path).replace(os.sep, "/")  # noqa: PTH111


def _matches(pattern: str, base: Path) -> list[str]:
    """With forward slashes: the names go into a release, which must read alike on any system."""
    pattern = _as_named(pattern)
    if (base / pattern).is_file():
        return [pattern]
    matches = glob.glob(pattern, root_dir=base, recursive=True)  # noqa: PTH207
    found = sorted(name.replace(os.sep, "/") for name in matches)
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


def _with_near_misses(files: list[Located], base: Path) -> list[Located]:
    """Of the inputs of counts and estimates. The lists are located by a stage of their own."""
    files = list(files)
    named = {file.path for file in files if file.input in INPUTS}
    of_glob: dict[tuple[str, str], list[int]] = {}
    for place, file in enumerate(files):
        if file.input in INPUTS and file.name != _as_named(file.source.path):
            of_glob.setdefault((file.input, file.source.path), []).append(place)
    for (_, pattern), places in of_glob.items():
        missed = near_misses(pattern, [files[place].name for place in places], base, named)
        files[places[0]] = replace(files[places[0]], passed_over=missed)
    return files


def locate_inputs(inputs: Inputs, base: Path, names: Collection[str]) -> list[Located]:
    files, problems = [], []
    for name in names:
        for label, source in _sources(inputs, name):
            matches = _matches(source.path, base)
            files += [Located(name, match, base / match, source, label) for match in matches]
            if not matches:
                folder = " It is a folder: add /*.csv." if (base / source.path).is_dir() else ""
                # A misspelt glob must not pass for one whose files have yet to come.
                later = " Until there is something to add, give a file with only the header."
                slashes = " Write / for \\, which serves on any system." * ("\\" in source.path)
                problems.append(
                    f"inputs.{name}: no file matches {source.path}.{folder} Paths are relative to"
                    f" {base}.{slashes}{later * source.adds}"
                )
    for file in files:
        if not os.access(file.path, os.R_OK):
            problems.append(f"{file.name}: no permission to read it.")
    if problems:
        raise InputError("\n".join(problems))
    return _with_near_misses(files, base)
