"""The rates of one table, taken through single ages only as far as it needs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifetab.ages import END, SINGLE_AGES, TOP_AGE
from lifetab.arrays import Floats, Ints
from lifetab.choices import Graduation, Law
from lifetab.errors import InputError
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import collapse
from lifetab.lifetable.old_age import law_starts
from lifetab.population.ungroup import LOW_OPEN_AGE, ungroup_deaths, ungroup_population
from lifetab.tables.given import Given, tell
from lifetab.tables.route import NO_LAW, closed_rates

# Our judgement: below this age too little of the rise of mortality is seen to extend it.
_YOUNGEST_FOR_LAW = 55


@dataclass(frozen=True)
class Refined:
    ages: Ints
    mx: Floats
    exposure: Floats | None  # None if only rates were given
    tail_from: int


class _Hole(NamedTuple):
    """The age from which a law must take over, and why."""

    age: int
    reason: str


def _first_age_without_rate(given: Given) -> _Hole | None:
    unknown = np.isnan(given.mx)
    if unknown.any():
        age = int(given.starts[unknown.argmax()])
        if given.counted:
            return _Hole(age, "nobody is at risk there")
        return _Hole(age, "the input has no rate for the open group")
    if given.edges[-1] < END:
        return _Hole(int(given.edges[-1]), "the input has no open group")
    if given.mx[-1] == 0:
        last_with_deaths = np.flatnonzero(given.mx).max(initial=-1)
        return _Hole(int(given.starts[last_with_deaths + 1]), "nobody died there")
    return None


def refine(
    given: Given,
    wanted: Ints,
    sex: str,
    ungroup: bool | None,
    law: Law | None,
    law_from: int | None,
    graduation: Graduation,
) -> Refined:
    """Rates in groups that add up to the `wanted` ones, keeping those given where it can."""
    starts, hole = given.starts, _first_age_without_rate(given)
    open_age = int(starts[-1])
    low = _YOUNGEST_FOR_LAW <= open_age < LOW_OPEN_AGE and ungroup is None
    finer = not np.isin(wanted, starts).all()
    if not (hole or law or finer or ungroup or graduation != "none" or (low and given.counted)):
        if low:
            tell(
                f"the table closes at {open_age}+ by L = l / m, which can put life expectancy out"
                " by a year or more. Counts to a higher age would mend that."
            )
        return Refined(starts, given.mx, given.exposure if given.counted else None, open_age)
    last_known = hole.age if hole else open_age
    if last_known < _YOUNGEST_FOR_LAW:
        raise InputError(
            f"the rates end at age {last_known}, too young to extend. Give them to age"
            f" {_YOUNGEST_FOR_LAW} at least."
        )
    dead, exposed = given.counts()
    exposure = ungroup_population(exposed, dead)
    deaths = ungroup_deaths(dead, exposure, sex)
    modelled_from = min(hole.age, TOP_AGE) if hole else NO_LAW
    if law:
        modelled_from = min(modelled_from, law_from or int(law_starts(deaths, exposure)))
    (rates,) = closed_rates(
        deaths[None],
        exposure[None],
        np.array([modelled_from]),
        law or "kannisto",
        graduation=graduation,
    )
    if hole and modelled_from == min(hole.age, TOP_AGE):
        tell(
            f"rates from age {modelled_from} follow {(law or 'kannisto').title()}'s law, because"
            f" {hole.reason}."
        )
    ages = np.union1d(starts[starts <= TOP_AGE], wanted[wanted <= TOP_AGE])
    if (np.diff(starts) == 1).all():
        ages = SINGLE_AGES[starts[0] : ages[-1] + 1]
    single_ages = Conversion().table(SINGLE_AGES[starts[0] :], rates[starts[0] :], sex)
    mx = collapse(single_ages, ages).mx
    if graduation == "none":
        # A group that is neither split nor modelled keeps exactly the rate it was given.
        ends = np.append(ages[1:], END)
        group = np.searchsorted(starts, ages, side="right") - 1
        same = (
            (ages == starts[group])
            & (ends == given.edges[group + 1])
            & (ends <= min(modelled_from, TOP_AGE))
        )
        mx = np.where(same, given.mx[group], mx)
    if not hole and ages[-1] == open_age and not np.isclose(mx[-1], given.mx[-1], rtol=1e-6):
        how = (
            "after smoothing"
            if law or graduation != "none"
            else (
                "because that group was split into single ages: closing it by L = l / m would bias"
                " life expectancy"
            )
        )
        tell(
            f"the rate at {open_age}+ is {mx[-1]:.5f} in the table and {given.mx[-1]:.5f} in the"
            f" input, {how}."
        )
    return Refined(
        ages,
        mx,
        np.add.reduceat(exposure, ages) if given.counted else None,
        min(modelled_from, open_age),
    )
