"""The options of `life_table`: their checks, and what each does to the rates or the ages."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from lifetab.ages import END, SINGLE_AGES, TOP_AGE, abridged_ages
from lifetab.arrays import Floats, Ints, ratio
from lifetab.choices import Kind
from lifetab.errors import InputError, require_choice, require_number, tell
from lifetab.findings import runs
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import Table
from lifetab.tables.given import Given

# Our own allowance for the rounding of a nax that was copied from a printed table.
_NAX_ROUNDING = 0.05
# Our own limit. A year's births are close to the years that infants live in it.
_MOST_BIRTHS_PER_INFANT = 2


def whole_age(name: str, age: int | None) -> int | None:
    if age is None:
        return None
    require_number(name, age, 1, np.inf, "an age in whole years, above 0")
    if age % 1:
        raise InputError(f"{name} is {age}, but must be an age in whole years.")
    return int(age)


def is_default_standard(standard: str | pd.DataFrame) -> bool:
    return isinstance(standard, str) and standard == "west"


def with_births(
    given: Given,
    births: float | tuple[float, float],
    separation: float | None,
    rule: Conversion,
    sex: str,
) -> Given:
    """The same rates, but for that at age 0, which now follows from the births."""
    from lifetab.tables.children import infant_rate

    if not given.counted or given.edges[:2].tolist() != [0, 1]:
        raise InputError("q0 from births needs the deaths at age 0.")
    try:
        this_year, last_year = np.broadcast_to(births, 2)
    except ValueError:
        raise InputError("births must be this year's, or (this year's, last year's).") from None
    for count in (this_year, last_year):
        require_number("births", count, 0, np.inf, "a count")
    if separation is not None:
        require_number("separation", separation, 0, 1, "a share between 0 and 1")
        if np.size(births) == 1:
            tell("separation was not used: it needs births=(this year's, last year's).")
    if rule.own_ax is not None:
        rule = replace(rule, own_ax=rule.own_ax[:1])
    rate = infant_rate(given.deaths[0], this_year, last_year, sex, rule, separation)
    infants = given.exposure[0]
    if not infants / _MOST_BIRTHS_PER_INFANT <= this_year <= infants * _MOST_BIRTHS_PER_INFANT:
        tell(
            f"q0 was taken from {this_year:,.0f} births, but the exposure at age 0 is"
            f" {infants:,.0f}. Check that both are of the same sex, place and period."
        )
    return replace(
        given,
        mx=np.append(rate, given.mx[1:]),
        exposure=np.append(ratio(given.deaths[0], rate, this_year), given.exposure[1:]),
    )


def wanted_ages(given: Given, kind: Kind | None, open_age: int | None) -> Ints:
    """The ages at which the groups of the result start."""
    starts = given.starts
    if open_age is not None and not starts[0] < open_age <= TOP_AGE:
        raise InputError(f"open_age must be above the first age, and at most {TOP_AGE}.")
    # A closed last group is followed by an open one.
    ages = starts if given.edges[-1] >= END else given.edges
    if open_age is not None:
        last = open_age
    elif kind is None:
        last = int(ages[-1])
    else:
        last = int(min(ages[-1], TOP_AGE))
    if kind == "complete":
        return SINGLE_AGES[starts[0] : last + 1]
    if kind == "abridged":
        abridged = abridged_ages(starts[0], last)
        return abridged if open_age is None else np.union1d(abridged, open_age)
    # Beyond the ages given, single years go on as single years, and groups as five years.
    step = 1 if starts[-1] - starts[-2] == 1 else 5
    added = np.arange(ages[-1], last, step)
    return np.union1d(np.append(ages[ages < last], added), last)


def nax_at(ages: Ints, nax: Floats, given: Given) -> Floats:
    """The caller's nax for each closed group of `ages`, and NaN for one that was not given."""
    by_group = dict(zip(pairwise(given.starts), nax[:-1], strict=True))
    groups = list(pairwise(ages))
    if any(group not in groups and not np.isnan(value) for group, value in by_group.items()):
        tell("nax was not used for the groups that were split into single ages.")
    return np.array([by_group.get(group, np.nan) for group in groups])


def tell_of_last_nax(nax: float, given: Given, table: Table) -> None:
    """The last group's nax follows from its rate, whatever the caller gave."""
    start = given.starts[-1]
    # Those who die in an open group have lived, on average, its life expectancy.
    column = table.ex if given.edges[-1] >= END else table.ax
    used = column[table.ages == start]
    if not np.isnan(nax) and not np.allclose(nax, used, rtol=_NAX_ROUNDING):
        tell(f"nax at age {start} was not used: in the last group it follows from the rate.")


def tell_of_conversion(rule: Conversion, ages: Ints, mx: Floats, given: Given, sex: str) -> None:
    """Warn where the conversion was overruled, and of infant options that had nothing to do."""
    _, overruled = rule.ax(ages, mx, sex)
    overruled = overruled & np.isin(ages[:-1], given.starts)
    if overruled.any():
        tell(
            f"at ages {runs(ages[:-1][overruled])} the conversion gives an impossible nax or"
            " qx, and was held within limits."
        )
    has_infants = ages[:2].tolist() == [0, 1]
    if not has_infants and rule.infant not in (None, "andreev_kingkade"):
        tell("infant was not used: the table has no group for age 0 alone.")
    # The family sets a0 under Coale and Demeny's rule, and 4a1 under Andreev and Kingkade's too.
    sets_a0 = has_infants and rule.infant == "coale_demeny"
    sets_4a1 = ages[:3].tolist() == [0, 1, 5] and rule.infant == "andreev_kingkade"
    if rule.family != "west" and not (sets_a0 or sets_4a1):
        tell(f"infant_family was not used: with these ages, infant={rule.infant!r} needs none.")


def standard_ratios(standard: str | pd.DataFrame, ages: Ints, mx: Floats, sex: str) -> Floats:
    """q / m of the standard table, in each closed group."""
    if isinstance(standard, pd.DataFrame):
        return _own_standard_ratios(standard, ages)
    from lifetab.modeltables.families import FAMILIES
    from lifetab.tables import kinds

    require_choice("standard", str(standard), FAMILIES)
    if ages[0] > 0:
        raise InputError(
            "a model standard is matched on e0: start at age 0, or give your own standard."
        )
    e0 = Conversion().table(ages, mx, sex).ex[:1]
    return kinds.standard_ratios(standard, sex, e0, ages)[0]


def _own_standard_ratios(standard: pd.DataFrame, ages: Ints) -> Floats:
    if not {"age", "mx", "qx"} <= set(standard) or not np.isin(ages, standard["age"]).all():
        raise InputError("the standard needs columns age, mx and qx, for the table's own ages.")
    rows = standard[standard["age"].between(ages[0], ages[-1] - 1)].sort_values("age")
    if len(rows) != len(ages) - 1:
        raise InputError(
            "the standard has more rows than the table has groups. Give one standard, in the"
            " table's own age groups."
        )
    if not ((rows["mx"] >= 0) & rows["qx"].between(0, 1)).all():
        raise InputError("the standard needs mx of 0 or more, and qx from 0 to 1, at every age.")
    # As m falls to 0, q / m rises to the width of the group.
    return np.where(rows["mx"] > 0, ratio(rows["qx"], rows["mx"]), np.diff(ages))
