"""`lifetab check FILE`: how one file is understood, with no project."""

import shlex
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifetab.cli.settings_text import source_lines
from lifetab.cli.totals import ages_text, totals_text
from lifetab.errors import InputError, require_choice
from lifetab.findings import describe, printable
from lifetab.pipeline.one_file import CALENDARS, KINDS_ALONE, OneFile
from lifetab.pipeline.recognition import Recognised, reader_for, recognise
from lifetab.plumbing import windows
from lifetab.settings.hints import hints_in

_MOST_HINTS_SHOWN = 4


def _quoted(hint: str) -> str:
    """cmd.exe knows only double quotes."""
    return subprocess.list2cmdline([hint]) if windows.ON_WINDOWS else shlex.quote(hint)


def _as_options(refusal: str) -> list[str]:
    """The hints that a refusal prints, as the shell takes them."""
    options = [f"  --hint {_quoted(hint)}" for hint in hints_in(refusal)[:_MOST_HINTS_SHOWN]]
    return ["On the command line, a hint is written:", *options] if options else []


def _settings_lines(path: Path, read: OneFile, hints: Mapping[str, Any]) -> list[str]:
    lines = [] if read.calendar == "gregorian" else [f"calendar: {read.calendar}"]
    return [*lines, "inputs:", f"  {read.kind}:", *source_lines(path.as_posix(), hints)]


def _show(path: Path, read: OneFile, hints: Mapping[str, Any], *, in_full: bool) -> None:
    if read.understood:
        print(printable(f"Understood: {read.understood}"))
    remarks = describe(read.findings[read.findings["check"] != "understood"], ["note", "warning"])
    if remarks:
        print(remarks)
    if read.errors:
        ending = f"{read.error_count:,} error(s): a run would stop."
        raise InputError("\n".join([read.errors, *_as_options(read.errors), ending]))
    if "age" in read.table:
        print(f"Ages: {ages_text(read.table)}.")
    print(f"\n{totals_text(read.kind, read.table, read.count, in_full=in_full)}")
    print("\nCompare these with the agency's own. If they agree, the settings for this file are:\n")
    print("\n".join(_settings_lines(path, read, hints)))


def _reading_of(found: Recognised) -> OneFile:
    """Says what the file was taken for, or refuses to guess."""
    name = printable(str(found.path))
    if found.kind is None:
        refusal = found.read.errors if found.read else ""
        lines = [
            printable(f"{name}: cannot tell what it holds: {found.reason}."),
            *filter(None, [refusal]),
            *_as_options(f"{found.reason} {refusal}"),
            f"Say what it holds with --as, which takes {', '.join(KINDS_ALONE)}.",
        ]
        raise InputError("\n".join(lines))
    if found.read is None:
        raise InputError(
            f"{name}: {found.reason}, which are checked against a project's deaths. Name it as"
            f" inputs.{found.kind} in the settings, and run `lifetab check` with no file."
        )
    print(f"{name}: taken for {found.kind}, because {found.reason}. If not, say so with --as.")
    return found.read


def check_file(
    path: Path, kind: str | None, calendar: str | None, hints: Mapping[str, Any], *, in_full: bool
) -> None:
    require_choice("--as", kind, KINDS_ALONE)
    require_choice("--calendar", calendar, CALENDARS)
    hints = dict(hints)
    # With no project, the file's own calendar is the only one.
    if hints.get("calendar") in CALENDARS and calendar in (None, hints["calendar"]):
        calendar = hints.pop("calendar")
    if kind:
        readings = iter([reader_for(path, calendar, hints).read(kind)])
    else:
        readings = map(_reading_of, recognise(path, calendar, hints))
    for read in readings:
        if calendar is None and read.calendar == "solar_hijri" and read.years:
            print("Its years were taken as Solar Hijri. If they are not, say so with --calendar.")
        _show(path, read, hints, in_full=in_full)
        print()
    print("No errors.")
