"""From a handful of files to what the settings of their project should say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.capture.histories import MOST_LISTS
from lifetab.intake import clues
from lifetab.intake.files import Located
from lifetab.intake.lists import lists_stage
from lifetab.pipeline.one_file import UNNAMED
from lifetab.pipeline.recognition import Recognised, reader_for, recognise
from lifetab.settings.hints import source_of
from lifetab.settings.regions import Regions

# Our own judgement. Lists of the same deaths have at least this share of their people, to the
# letter, on another list too. The files of one register's years or provinces have almost none.
_LEAST_OVERLAP = 0.03
_IDENTITIES = (
    ["national_id"],
    ["given_name", "family_name", "birth_date"],
    ["given_name", "family_name", "death_date"],
)


@dataclass(frozen=True)
class Proposal:
    files: list[Recognised]
    calendar: str
    regions: list[str]  # those that the files of counts name


def _with_year_from_name(found: Recognised, calendar: str | None) -> Recognised:
    """A file that lacks only its year, and has one in its name."""
    year = clues.year_in_name(found.path.name)
    if not (found.kind and found.read and year) or "year" in found.hints:
        return found
    if not found.read.may_lack("year"):
        return found
    hints = {**found.hints, "year": year}
    read = reader_for(found.path, calendar, hints).read(found.kind)
    if read.table.empty:
        return found
    reason = f"{found.reason}. It has no year, so that in its name, {year}, was taken"
    return replace(found, hints=hints, read=read, reason=reason)


def _calendar_of(files: Sequence[Recognised]) -> str:
    """That of the deaths, since the tables are of their years."""
    counts_first = sorted(files, key=lambda found: found.of_persons)
    dated = [each.read for each in counts_first if each.kind and each.read and each.read.years]
    deaths_first = sorted(dated, key=lambda read: read.kind != "deaths")
    return deaths_first[0].calendar if dated else "gregorian"


def _with_own_calendar(found: Recognised, calendar: str) -> Recognised:
    if not (found.read and found.read.years) or found.read.calendar == calendar:
        return found
    return replace(found, hints={**found.hints, "calendar": found.read.calendar})


def _on_another_list(people: pd.DataFrame) -> pd.Series:
    """For each list, the share of its people that another list has too."""
    is_shared = pd.Series(False, people.index)
    for fields in _IDENTITIES:
        lists = people.groupby(fields)["list"].transform("nunique")
        is_shared |= lists > 1
    return is_shared.groupby(people["list"]).mean()


def _with_lists(files: list[Recognised], calendar: str) -> list[Recognised]:
    """Files of persons that hold the same people are lists to link, and not parts to add."""
    persons = {str(place): each for place, each in enumerate(files) if each.of_persons}
    if not 2 <= len(persons) <= MOST_LISTS:
        return files
    located = [
        Located("death_lists", each.path.name, each.path, source_of("list", each.hints), place)
        for place, each in persons.items()
    ]
    lists = lists_stage(located, UNNAMED, None, Calendar(calendar), Regions())
    people = lists["ingest/death_lists"].whole()
    if people.empty:
        return files
    files, shares = list(files), _on_another_list(people)
    for place, share in shares[shares >= _LEAST_OVERLAP].items():
        reason = f"it has a row for each person, and at least {share:.0%} are in another file too"
        files[int(place)] = replace(persons[place], kind="death_lists", reason=reason, read=None)
    return files


def propose(paths: Sequence[Path], calendar: str | None, hints: Mapping[str, Any]) -> Proposal:
    files = [found for path in paths for found in recognise(path, calendar, hints)]
    files = [_with_year_from_name(found, calendar) for found in files]
    calendar = calendar or _calendar_of(files)
    files = _with_lists([_with_own_calendar(found, calendar) for found in files], calendar)
    regions: set[str] = set()
    for found in files:
        if found.kind and found.read and not found.read.errors:
            regions.update(found.read.table["region"])
    return Proposal(files, calendar, sorted(regions - {UNNAMED}))
