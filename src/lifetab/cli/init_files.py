"""`lifetab init FILE...`: settings for the files that the user already has."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from lifetab.cli.settings_text import comment, setting_line, source_lines
from lifetab.cli.starter import new_settings_file
from lifetab.errors import InputError, require_choice
from lifetab.findings import printable, runs, some
from lifetab.intake.estimates.countries import country_called, how_to_choose
from lifetab.pipeline.one_file import CALENDARS, require_file
from lifetab.pipeline.proposal import Proposal, propose
from lifetab.pipeline.recognition import Recognised
from lifetab.releases.litter import is_litter
from lifetab.settings.hints import hints_in
from lifetab.settings.inputs import Inputs

_PLACEHOLDER = "My country"
_MOST_HINTS_SHOWN = 4


def _from_settings(path: Path, folder: Path) -> str:
    """The path as seen from the settings file. One from elsewhere on the disk stays as it is."""
    place, home = path.parent.resolve() / path.name, folder.resolve()
    if path.is_absolute() and not place.is_relative_to(home):
        return path.as_posix()
    if place.drive.lower() != home.drive.lower():  # No relative path leads to another drive.
        return place.as_posix()
    return Path(os.path.relpath(place, home)).as_posix()


def _name(proposal: Proposal) -> str:
    """The files' only region, so that those with no region column are taken to be of it too."""
    return proposal.regions[0] if len(proposal.regions) == 1 else _PLACEHOLDER


def _problem(found: Recognised, name: str) -> str:
    """The first thing that keeps a file from being read."""
    if len(found.countries) > 1 and not country_called([name], found.countries):
        return how_to_choose(name, found.countries)
    if found.read is None or not found.read.errors:
        return ""
    first = found.read.findings.query("severity == 'error'").iloc[0]
    row = "" if first.isna()["row"] else f"row {first['row']}: "
    return f"{row}{first['message']}"


def _account(found: Recognised) -> str:
    if found.kind is None:
        return f"Cannot tell what it holds: {found.reason}."
    text = f"Taken for {found.kind}, because {found.reason}."
    if found.read and not found.read.errors:
        text += f" Its counts of {runs(found.read.years)} add up to {found.read.total:,.0f}."
    return text


def _entry(found: Recognised, name: str, folder: Path, indent: int) -> list[str]:
    """A file that cannot be read yet is still named, so that no run goes ahead without it."""
    problem = _problem(found, name)
    lines = comment(_account(found), indent)
    if problem:
        lines += comment(f"It cannot be read yet: {problem}", indent)
    path = _from_settings(found.path, folder)
    hints = map(printable, hints_in(f"{found.reason} {problem}")[:_MOST_HINTS_SHOWN])
    margin = " " * indent
    if found.kind:
        lines += source_lines(path, found.hints, indent)
        return lines + [f"{margin}  # {hint}" for hint in hints]
    unused = ["KIND:", *source_lines(path, found.hints, 2), *(f"    {hint}" for hint in hints)]
    return lines + [f"{margin}# {line}" for line in unused]


def _list_names(lists: Sequence[Recognised]) -> list[str]:
    names = [re.sub(r"\W+", "_", each.path.stem).strip("_") for each in lists]
    if all(names) and len(set(names)) == len(names):
        return names
    return [f"list{number}" for number, _ in enumerate(lists, 1)]


def _of_kind(proposal: Proposal, kind: str | None) -> list[Recognised]:
    return [found for found in proposal.files if found.kind == kind]


def _inputs(proposal: Proposal, folder: Path) -> list[str]:
    lines, name = ["inputs:"], _name(proposal)
    for kind in Inputs.model_fields:
        files = _of_kind(proposal, kind)
        if files:
            lines.append(f"  {kind}:")
        for found, label in zip(files, _list_names(files), strict=True):
            if kind == "death_lists":
                lines.append(f"    {setting_line(label, None).removesuffix(' null')}")
            lines += _entry(found, name, folder, 6 if kind == "death_lists" else 4)
    for found in _of_kind(proposal, None):
        lines += ["", *comment("Not used, until you name its input in place of KIND.", 2)]
        lines += _entry(found, name, folder, 2)
    return lines


def _lacking(proposal: Proposal) -> list[str]:
    """What a run needs, or would gain most from, that no file gave."""
    kinds = {found.kind for found in proposal.files}
    has_people = bool(kinds & {"population", "census"})
    needs = {
        "A run needs `deaths` too.": not kinds & {"deaths", "death_lists"},
        "A run needs `population` or `census` too.": "deaths" in kinds and not has_people,
        "Say which list is the official register, in completeness.register.": (
            "death_lists" in kinds and has_people
        ),
        "Unless every death is registered, add an outside 5q0 as `child_mortality`.": (
            "deaths" in kinds and "child_mortality" not in kinds
        ),
    }
    return [text for text, is_lacking in needs.items() if is_lacking]


def _settings(proposal: Proposal, folder: Path) -> list[str]:
    name = _name(proposal)
    lines = comment("Paths are relative to this file. docs/settings.md lists every setting.")
    lines.append(setting_line("name", name))
    if proposal.calendar != "gregorian":
        lines.append(f"calendar: {proposal.calendar}  # as the files' years and dates are written")
    else:
        lines.append('# year_starts: "03-21"  # if the reporting year does not begin on 1 January')
    lines += ["", *_inputs(proposal, folder)]
    for text in _lacking(proposal):
        lines += comment(text, 2)
    if len(proposal.regions) > 1:
        lines += ["", *comment(f"The files name these regions: {some(proposal.regions)}.")]
        lines += ["# regions:", f"#   total: {name}  # also publish their sum"]
    lines += ["", "# completeness:", "#   method: complete  # if every death is registered"]
    lists = _list_names(_of_kind(proposal, "death_lists"))
    if lists:
        lines.append(f"#   {setting_line('register', lists[0])}  # the list that is the register")
    return lines


def write_settings_for(
    paths: Sequence[Path], folder: Path, calendar: str | None, hints: Mapping[str, Any]
) -> None:
    require_choice("--calendar", calendar, CALENDARS)
    settings = new_settings_file(folder)
    # `data/*` also matches what Excel and Explorer leave there.
    paths = [path for path in paths if not is_litter(path.name)] or paths
    for path in paths:
        if path.is_dir():
            raise InputError(
                f"{path} is a folder. Name the files in it; or, to write the settings there, give"
                " it with --directory."
            )
        require_file(path)
    distinct = {path.resolve(): path for path in paths}
    proposal = propose(list(distinct.values()), calendar, hints)
    folder.mkdir(parents=True, exist_ok=True)
    with settings.open("x", encoding="utf-8", newline="\n") as file:
        file.write("\n".join(_settings(proposal, folder)) + "\n")

    unsettled = set()
    for found in proposal.files:
        print(printable(f"{found.path}: {_account(found)}"))
        problem = _problem(found, _name(proposal))
        if problem:
            print(printable(f"  It cannot be read yet: {problem}"))
        if problem or found.kind is None:
            unsettled.add(found.path)
    if proposal.calendar != "gregorian" and calendar is None:
        print("The years were taken as Solar Hijri.")
    print(*_lacking(proposal), f"Wrote {settings}", sep="\n")
    if unsettled:
        print(f"Its comments say what to settle for {len(unsettled)} of the files.")
    print("Read it, then run `lifetab check` and `lifetab run`.")
