"""Public functions on tables that `life_table` returned."""

import warnings
from typing import Any, get_args

import numpy as np
import pandas as pd

from lifetab.choices import ConversionMethod
from lifetab.errors import AdjustmentWarning, InputError, require_number, tell
from lifetab.lifetable import indicators as measure
from lifetab.lifetable.kernel import COLUMNS, Table
from lifetab.tables.api import life_table
from lifetab.tables.given import refuse
from lifetab.tables.options import is_default_standard

# Our own allowance for a printed table: l - d may miss the next l by this share of the radix.
_ROUNDING = 0.002


def table_of(frame: pd.DataFrame) -> Table:
    if not isinstance(frame, pd.DataFrame):
        raise InputError("give a life table as a DataFrame, such as `life_table` returns.")
    missing = {"age", *COLUMNS} - set(frame)
    if missing:
        raise InputError(f"this is not a life table: it lacks {', '.join(sorted(missing))}.")
    ages = pd.to_numeric(frame["age"], errors="coerce").to_numpy(float, na_value=np.nan)
    if len(ages) == 0 or not (ages % 1 == 0).all():
        raise InputError("the column age must hold each group's first age, in whole years.")
    if (np.diff(ages) <= 0).any():
        raise InputError("give one table, in order of age.")
    columns = [frame[name].to_numpy(float, na_value=np.nan) for name in COLUMNS]
    return Table(ages.astype(int), *columns)


def _require_columns(table: Table, *names: str) -> None:
    for name in names:
        values = getattr(table, name)
        is_fit = np.isfinite(values) & (values >= 0)
        refuse(name, "must be a number, 0 or more", ~is_fit, table.ages)


def indicators(table: pd.DataFrame) -> pd.Series:
    """The usual summary measures of a life table.

    Parameters
    ----------
    table : DataFrame
        One table, as `life_table` returns it.

    Returns
    -------
    Series
        e0 and e65 in years; the probabilities 1q0, 5q0, 45q15 and 20q60; modal_age, the commonest
        adult age at death; and decile_1 to decile_9, the ages by which each tenth has died. One
        that the table's ages do not allow is NaN.

    Raises
    ------
    InputError
        If this is not one life table in order of age, or a figure is missing from it.

    Warns
    -----
    AdjustmentWarning
        If rows have been left out of the table.

    Notes
    -----
    nqx = 1 - l(x + n) / l(x). The mode is placed within its group by Kannisto's formula. For the
    deciles, l is linear within a closed group and exponential in the open one.

    References
    ----------
    Kannisto (2001).

    Examples
    --------
    >>> from lifetab import indicators, life_table
    >>> table = life_table([0, 1, 5, 15, 60, 85], mx=[0.02, 0.001, 0.0005, 0.003, 0.04, 0.2])
    >>> indicators(table)[["1q0", "5q0"]].round(4).tolist()
    [0.0197, 0.0236]
    """
    columns = table_of(table)
    _require_columns(columns, "lx", "dx", "ex")
    next_lx = np.append(columns.lx[1:], 0)
    if (np.abs(columns.lx - columns.dx - next_lx) > _ROUNDING * columns.lx[0]).any():
        tell(
            "rows are missing from this table, so the modal age and the deciles may be wrong. For"
            " fewer rows, give `kind` or `open_age` to life_table."
        )
    return pd.Series({name: float(value) for name, value in measure.summary(columns).items()})


def survivorship_ratios(table: pd.DataFrame, step: int = 5) -> pd.DataFrame:
    """The share of each age group that survives one step of a population projection.

    Parameters
    ----------
    table : DataFrame
        One table, as `life_table` returns it.
    step : int
        The years in a step, which is also the width of the groups.

    Returns
    -------
    DataFrame
        age_from and age_to, the groups' first ages, and ratio. If the table starts at age 0, the
        first row is of the births during the step, and has no age_from.

    Raises
    ------
    InputError
        If this is not one life table, or its groups do not add up to groups of `step` years.

    Notes
    -----
    The ratio is L(x + step) / L(x). For births it is L(0) / (step l(0)), and the last row, of
    everyone from age x up, has T(x + step) / T(x).

    References
    ----------
    Preston, Heuveline and Guillot (2001).

    Examples
    --------
    >>> from lifetab import life_table, survivorship_ratios
    >>> table = life_table([75, 80, 85, 90], mx=[0.04, 0.07, 0.12, 0.22])
    >>> survivorship_ratios(table).round(3)
       age_from  age_to  ratio
    0        75      80  0.765
    1        80      85  0.629
    2        85      90  0.390
    """
    columns = table_of(table)
    _require_columns(columns, "lx", "Tx")
    require_number("step", step, 1, np.inf, "a whole number of years, 1 or more")
    ages = columns.ages[columns.ages % step == 0]
    if len(ages) < 2 or (np.diff(ages) != step).any():
        raise InputError(f"the table's age groups do not add up to groups of {step} years.")
    starts, ends, ratios = measure.survivorship(columns, step)
    return pd.DataFrame({"age_from": pd.array(starts, "Int64"), "age_to": ends, "ratio": ratios})


def arriaga(baseline: pd.DataFrame, other: pd.DataFrame) -> pd.Series:
    """Split the difference between two life expectancies by age.

    Parameters
    ----------
    baseline, other : DataFrame
        Two tables with the same age groups, as `life_table` returns them.

    Returns
    -------
    Series
        The years that each group contributes, by its first age. They add up to `other`'s life
        expectancy at the first age less `baseline`'s.

    Raises
    ------
    InputError
        If either is not one life table, or their ages differ.

    Notes
    -----
    With l and e of the baseline, and e' of the other table, the ages from x up contribute
    l(x) / l(0) (e'(x) - e(x)). A group's part is that at its start less that at its end. This is
    the sum of Arriaga's direct, indirect and interaction effects.

    References
    ----------
    Arriaga (1984).

    Examples
    --------
    Mortality falls at the ages 80-84 alone:

    >>> from lifetab import arriaga, life_table
    >>> before = life_table([80, 85, 90], mx=[0.07, 0.12, 0.22], conversion="uniform")
    >>> after = life_table([80, 85, 90], mx=[0.05, 0.12, 0.22], conversion="uniform")
    >>> round(arriaga(before, after).loc[80].item(), 2)
    0.67
    """
    start, end = table_of(baseline), table_of(other)
    _require_columns(start, "lx", "ex")
    _require_columns(end, "ex")
    if not np.array_equal(start.ages, end.ages):
        raise InputError("the two tables must have the same age groups.")
    return pd.Series(
        measure.arriaga(start.lx, start.ex, end.ex),
        pd.Index(start.ages, name="age"),
        name="contribution",
    )


def compare_conversions(ages: Any = None, **arguments: Any) -> pd.DataFrame:
    """nqx and life expectancy by every conversion from rates, side by side.

    Parameters
    ----------
    ages : array-like, optional
        The groups' first ages or labels, as for `life_table`.
    **arguments
        Those of `life_table`, with `deaths` and `exposure` or with `mx`, and without `conversion`.

    Returns
    -------
    DataFrame
        A column for each conversion, and a row of nqx for each age. Two more rows, such as e0 and
        e0_change, hold life expectancy at the first age and its gap to that of "auto", in years.
        "standard" is left out if the model tables lack these ages.

    Raises
    ------
    InputError
        If `qx` or `lx` is given, or `life_table` refuses the arguments.

    Warns
    -----
    AdjustmentWarning
        As `life_table` does, and if `conversion` is given.

    References
    ----------
    Greville (1943).
    Reed and Merrell (1939).

    Examples
    --------
    >>> from lifetab import compare_conversions
    >>> table = compare_conversions([75, 80, 85, 90], mx=[0.04, 0.07, 0.12, 0.22])
    >>> table.loc[85, ["uniform", "constant_force"]].round(4).tolist()
    [0.4615, 0.4512]
    """
    if arguments.get("qx") is not None or arguments.get("lx") is not None:
        raise InputError("conversions turn rates into probabilities: give mx, or counts.")
    if arguments.pop("conversion", None) not in (None, "auto"):
        tell("conversion was not used: all of them are compared.")
    standard = arguments.pop("standard", "west")
    auto = life_table(ages, **arguments)
    tables = {"auto": auto}
    for method in get_args(ConversionMethod):
        if method in tables:
            continue
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", AdjustmentWarning)  # auto has given them once
                tables[method] = life_table(ages, conversion=method, standard=standard, **arguments)
        except InputError as error:
            if method != "standard":
                raise
            # The model tables do not have every set of ages.
            if not is_default_standard(standard):
                tell(f"the conversion `standard` is left out, because {error}")
    columns = {}
    for method, table in tables.items():
        expectancy = table["ex"].iloc[0]
        columns[method] = [*table["qx"], expectancy, expectancy - auto["ex"].iloc[0]]
    name = f"e{auto['age'].iloc[0]}"
    return pd.DataFrame(columns, pd.Index([*auto["age"], name, f"{name}_change"], name="age"))
