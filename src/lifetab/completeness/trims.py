"""Which ages a method's answer is taken from. A trim (15, 55) is the groups 15-19 to 55-59."""

from typing import Literal

from lifetab.completeness.intercensal import NotEstimable
from lifetab.errors import InputError
from lifetab.phrases import say

Trim = tuple[int, int]
Ages = Trim | Literal["auto", "auto_rmse"]
# The automatic choice follows the R package DDM: eight groups or more, from 15-19 to 75-79.
_SHORTEST_RUN = 35
_YOUNGEST, _OLDEST = 15, 75


def checked_ages(ages: Ages) -> Ages:
    """The name of a rule, or a trim in whole numbers."""
    mistake = InputError(
        f"ages is {ages!r}, but must be the first and last group, as in (5, 65), or else"
        ' "auto" or "auto_rmse".'
    )
    if isinstance(ages, str):
        if ages not in ("auto", "auto_rmse"):
            raise mistake
        return ages
    try:
        first, last = ages
        are_whole = first == int(first) and last == int(last)
    except (TypeError, ValueError, OverflowError):
        raise mistake from None
    if not are_whole:
        raise mistake
    return int(first), int(last)


def groups_of(trim: Trim, open_age: int) -> slice:
    """The positions of a trim's groups among 0-4, 5-9, ..."""
    first, last = trim
    # Age 0 has no count of birthdays, and two points always lie on a line.
    if first < 5 or first % 5 or last % 5 or last - first < 10:
        raise InputError(
            "ages must be multiples of 5, from 5 up and at least 10 apart, as in (5, 65)."
        )
    if last >= open_age:
        raise NotEstimable(
            say(
                "obstacle.ages_too_high",
                "the ages reach {last}, but the common open group is {open_age}+: lower"
                " completeness.ages",
                last=last,
                open_age=open_age,
            )
        )
    return slice(first // 5, last // 5 + 1)


def runs_of_groups(open_age: int, youngest: int = _YOUNGEST) -> list[Trim]:
    """Every run of eight groups or more up to age 75: longest first, then youngest."""
    oldest = min(_OLDEST, open_age - 5)
    lengths = range(oldest - youngest, _SHORTEST_RUN - 1, -5)
    if not lengths:
        raise NotEstimable(
            say(
                "obstacle.open_too_early",
                "an open group at {open_age}+ leaves too few ages to choose among",
                open_age=open_age,
            )
        )
    return [
        (first, first + length)
        for length in lengths
        for first in range(youngest, oldest - length + 1, 5)
    ]
