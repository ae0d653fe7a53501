"""Records whose ages are groups, or are cut off at an open group such as 85+."""

from itertools import pairwise

import numpy as np

from lifetab.ages import END, SINGLE_AGES, TOP_AGE, abridged_ages
from lifetab.arrays import Ints
from lifetab.intake.records.ages import Age
from lifetab.intake.records.cells import Distinct, Sheet
from lifetab.phrases import say

# Our own judgement: so many ages, all 5 apart, are the starts of groups and no accident.
_FEWEST_STARTS = 10


def _records_by_age(ages: Distinct) -> dict[Age, int]:
    records: dict[Age, int] = {}
    for age, rows in zip(ages.values, ages.rows_of_each, strict=True):
        if age is not None and rows:
            records[age] = records.get(age, 0) + rows
    return records


def _inner_ages(age: Age) -> set[int]:
    """The birthdays that a group spans, at which no other group can start."""
    start, width = age
    return set(range(start + 1, END if width is None else start + width))


def _are_starts_of_groups(ages: list[Age]) -> bool:
    starts = sorted(start for start, _ in ages if start >= 5)
    steps = [later - start for start, later in pairwise(starts)]
    all_bare = all(width in (1, None) for _, width in ages)
    return all_bare and all(step % 5 == 0 for step in steps) and steps.count(5) >= _FEWEST_STARTS


def _without_groups(ages: Distinct, groups: set[Age], sheet: Sheet) -> Distinct:
    """A closed group among single ages says too little, and an open one is taken at its start."""
    closed = {age for age in groups if age[1] is not None}
    rows = sheet.cells.index[ages.where(closed.__contains__)]
    if len(rows):
        remedy = say("unreadable.groups", "They are groups, where single ages are needed.")
        sheet.report_unreadable("age", rows, len(sheet.cells), remedy)
    return Distinct(ages.codes, [None if age in closed else age for age in ages.values])


def single_ages(ages: Distinct, sheet: Sheet) -> Distinct:
    """For a list that is to be linked."""
    return _without_groups(ages, {age for age in _records_by_age(ages) if age[1] != 1}, sheet)


def in_groups(ages: Distinct, sheet: Sheet) -> tuple[Distinct, Ints]:
    """The ages, and the starts of the finest groups that hold them. The last group is open."""
    records = _records_by_age(ages)
    starts = {start for start, _ in records}
    if _are_starts_of_groups(list(records)):
        sheet.understood.append(
            say(
                "understood.starts_of_groups",
                "ages as the starts of five-year groups, the last of them open",
            )
        )
        usual = abridged_ages(0, min(max(starts), TOP_AGE))
        return ages, usual if starts & {1, 2, 3, 4} else usual[usual != 1]

    groups = {age for age in records if age[1] != 1}
    in_closed_groups = sum(records[age] for age in groups if age[1] is not None)
    mostly_groups = in_closed_groups > sum(records.values()) / 2
    if not mostly_groups:
        slips = {age for age in groups if _inner_ages(age) & starts}
        ages, groups = _without_groups(ages, slips, sheet), groups - slips
    kept = set((abridged_ages(0, TOP_AGE) if mostly_groups else SINGLE_AGES).tolist())
    kept |= starts | {start + width for start, width in records if width is not None}
    for group in groups:
        kept -= _inner_ages(group)
    return ages, np.array(sorted(age for age in kept if age <= TOP_AGE))
