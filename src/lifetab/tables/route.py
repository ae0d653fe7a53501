"""From counts by single age to rates, and from a table's errors to its intervals.

Observed tables, `life_table` and the forecast all come this way. Age is the last axis.
"""

from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

import numpy as np

from lifetab.ages import END, SINGLE_AGES
from lifetab.arrays import Floats, Ints
from lifetab.choices import Graduation, Law
from lifetab.lifetable.graduation import graduate
from lifetab.lifetable.intervals import ex_standard_error, qx_margins, z_score
from lifetab.lifetable.kernel import Table
from lifetab.lifetable.old_age import FIT_FROM, fit_law

NO_LAW = END  # as the age from which a law applies
# Our choice: a law that must start before age 80 is fitted from this many years earlier.
_YEARS_BEFORE_AN_EARLY_LAW = 15


def closed_rates(
    deaths: Floats,
    exposure: Floats,
    law_from: Ints,
    law: Law = "kannisto",
    *,
    graduation: Graduation = "none",
    window: int = 5,
    fade_in: int = 1,
) -> Floats:
    """Rates at the ages 0 to 110+, a row a table: graduated if asked, and closed by a law.

    The law takes over from each table's age in `law_from`, fully after `fade_in` years of age.
    """
    rates = graduate(deaths, exposure, graduation, window)
    earliest = int(law_from.min())
    if earliest == NO_LAW:
        return rates
    fit_from = FIT_FROM if earliest >= FIT_FROM else max(earliest - _YEARS_BEFORE_AN_EARLY_LAW, 0)
    by_law = fit_law(deaths, exposure, law, fit_from)
    share_of_law = np.clip((SINGLE_AGES - law_from[:, None] + 1) / fade_in, 0, 1)
    return rates ** (1 - share_of_law) * by_law**share_of_law


class Margins(NamedTuple):
    """How far one source of error reaches below and above a column of a table."""

    below: Floats
    above: Floats


# One source of error, by the name of each column that it moves.
Error = dict[str, Margins]


def sampling_error(
    full: Table, table: Table, exposure: Floats, tail_from: Ints, level: float
) -> Error:
    """Of `table`, whose groups are sums of those of `full`. The exposure is in those of `full`."""
    deaths = full.mx * exposure
    places = np.searchsorted(full.ages, table.ages)
    of_ex = z_score(level) * ex_standard_error(full, deaths, tail_from)[..., places]
    grouped_deaths = np.add.reduceat(deaths, places, axis=-1)
    grouped_exposure = np.add.reduceat(exposure, places, axis=-1)
    return {
        "qx": Margins(*qx_margins(table, grouped_deaths, grouped_exposure, level)),
        "ex": Margins(of_ex, of_ex),
    }


def error_between(table: Table, fewest: Table, most: Table) -> Error:
    """From the tables with the fewest and the most deaths that some doubt allows."""
    return {
        "mx": Margins(table.mx - fewest.mx, most.mx - table.mx),
        "qx": Margins(table.qx - fewest.qx, most.qx - table.qx),
        "ex": Margins(table.ex - most.ex, fewest.ex - table.ex),
    }


def limits(
    table: Table, errors: Iterable[Error], columns: Iterable[str] = ("qx", "ex")
) -> dict[str, Floats]:
    """`qx_lower` and the like. Independent errors add in squares, on each side by itself."""
    errors = list(errors)
    found = {}
    for column in columns:
        central = getattr(table, column)
        below = reduce(np.hypot, [error[column].below for error in errors])
        above = reduce(np.hypot, [error[column].above for error in errors])
        found[f"{column}_lower"] = np.maximum(central - below, 0)
        found[f"{column}_upper"] = np.minimum(central + above, 1 if column == "qx" else np.inf)
    return found
