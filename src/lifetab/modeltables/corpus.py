"""A collection of life tables, and the systems that can be estimated from one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.ages import abridged_ages
from lifetab.arrays import Floats, Ints
from lifetab.errors import InputError
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import COLUMNS, RADIX, Table, collapse
from lifetab.modeltables.brass import brass_logit, fit_line
from lifetab.modeltables.matching import index_of, is_expectancy
from lifetab.modeltables.systems import AT_5, AT_60, LOGIT_AGES, logit_corrections

CORPUS_AGES = abridged_ages(0, 85)
# The rest are our own choices.
_FEWEST_TABLES = 5
_OLDEST_AGE_READ = 100
# qx and lx say nothing of the open group, so its ln m is extrapolated at this slope a year.
_OPEN_GROUP_SLOPE = 0.08
_HIGHEST_RATE = 2  # below age 85, a higher rate can only be per thousand


def sexes_in(frame: pd.DataFrame) -> list[str]:
    """Which of female and male the tables have. Those of both sexes together are not used."""
    labels = set(frame["sex"]) if "sex" in frame else set()
    unknown = labels - {"female", "male", "both"}
    if unknown:
        raise InputError(f"sex must be female, male or both, not {min(map(repr, unknown))}.")
    sexes = sorted(labels - {"both"})
    if not sexes:
        raise InputError("the tables need a column sex, with female or male.")
    return sexes


def _measure_of(frame: pd.DataFrame) -> str:
    if {"sex", "age"} <= set(frame):
        for name in ("mx", "qx", "lx"):
            if name in frame and frame[name].notna().any():
                return name
    raise InputError("the tables need columns sex, age, and mx, qx or lx.")


def _require_readable(ages: Ints, values: Floats, measure: str, sex: str) -> None:
    if not np.isin(CORPUS_AGES, ages).all():
        raise InputError(f"every {sex} table must have the ages 0, 1, 5, ..., 85.")
    # With a single age left out, the mx or qx before it would be taken for two years'.
    ages_per_group = np.diff(np.searchsorted(ages, CORPUS_AGES))
    whole_or_single = (ages_per_group == 1) | (ages_per_group == np.diff(CORPUS_AGES))
    if measure != "lx" and not whole_or_single.all():
        start = CORPUS_AGES[whole_or_single.argmin()]
        raise InputError(f"a {sex} table lacks {measure} at a single age just above {start}.")
    highest = {"mx": _HIGHEST_RATE, "qx": 1, "lx": np.inf}[measure]
    if (values < 0).any() or (values[:, ages < CORPUS_AGES[-1]] >= highest).any():
        raise InputError(
            f"a {sex} table has an impossible {measure}. Give mx and qx per person, not per"
            " thousand, and nothing negative."
        )


def _tables_from(ages: Ints, values: Floats, measure: str, sex: str) -> Table:
    """Tables that share their ages, brought to `CORPUS_AGES`."""
    _require_readable(ages, values, measure, sex)
    if measure == "mx":
        mx = values.copy()
    else:
        if measure == "qx":
            qx = values[:, :-1]
        else:
            qx = 1 - values[:, 1:] / np.maximum(values[:, :-1], 1e-300)
        closed = Conversion().rates(ages, np.clip(qx, 0, 0.999), sex)
        rise = np.exp(_OPEN_GROUP_SLOPE * (ages[-1] - ages[-2] + 1))
        mx = np.column_stack([closed, closed[:, -1] * rise])
    mx[:, -1] = np.maximum(mx[:, -1], mx[:, -2])
    return collapse(Conversion().table(ages, mx, sex), CORPUS_AGES)


def corpus_tables(frame: pd.DataFrame, sex: str) -> tuple[Table, pd.DataFrame]:
    """One sex's tables on `CORPUS_AGES`, and their names: all columns but a life table's own."""
    measure = _measure_of(frame)
    names = [
        name
        for name in frame
        if name not in (*COLUMNS, "age", "width")
        and frame[name].notna().all()
        and not name.endswith(("_lower", "_upper"))
    ]
    rows = frame[(frame["sex"] == sex) & (frame["age"] <= _OLDEST_AGE_READ)]
    if rows.empty:
        raise InputError(f"every {sex} table must have the ages 0, 1, 5, ..., 85.")
    if rows.duplicated([*names, "age"]).any():
        raise InputError(
            "an age appears twice in one table. Add the columns that tell the tables apart."
        )
    wide = rows.pivot(index=names, columns="age", values=measure)
    ages = wide.columns.to_numpy(int)
    values = wide.to_numpy(float)
    # Some tables may be abridged and others complete, or close at another age. Each is read
    # on its own ages.
    given = ~np.isnan(values)
    columns = {name: np.empty((len(wide), len(CORPUS_AGES))) for name in COLUMNS}
    for has_age in np.unique(given, axis=0):
        alike = (given == has_age).all(axis=1)
        part = _tables_from(ages[has_age], values[alike][:, has_age], measure, sex)
        for name in COLUMNS:
            columns[name][alike] = getattr(part, name)
    table = Table(CORPUS_AGES, **columns)
    empty = (table.mx <= 0).any(axis=1)
    if empty.any():
        raise InputError(
            f"the table {wide.index[empty][0]} has an age group without deaths. Leave it out, or"
            " pool years."
        )
    if "lx" in rows and rows["lx"].notna().all():
        # Published survivors are more exact than those rebuilt from rounded rates.
        alive = rows.pivot(index=names, columns="age", values="lx")[CORPUS_AGES].to_numpy(float)
        table = replace(table, lx=RADIX * alive / alive[:, :1])
    return table, wide.index.to_frame(index=False)


def _require_enough(table: Table) -> None:
    if len(table.lx) < _FEWEST_TABLES:
        raise InputError(f"estimation needs at least {_FEWEST_TABLES} tables of each sex.")


def estimate_logit(table: Table, standard: Floats | None = None) -> pd.DataFrame:
    """Murray and others' section 6: least squares for gamma, theta and each table's line.

    The standard is the mean lx unless given. gamma and theta are 0 at ages 5 and 60.
    """
    _require_enough(table)
    survivors = table.lx[:, 1:].mean(axis=0) if standard is None else standard
    logits = brass_logit(table.lx[:, 1:] / RADIX)
    reference = brass_logit(survivors / RADIX)
    # With each table's own line taken out, what is left is an ordinary regression.
    residuals = fit_line(logits, reference).residuals
    shapes = -np.linalg.lstsq(logit_corrections(logits, reference), residuals)[0]
    along = (reference - reference[AT_5]) / (reference[AT_60] - reference[AT_5])
    gamma, theta = shapes - shapes[:, [AT_5]] * (1 - along) - shapes[:, [AT_60]] * along
    return pd.DataFrame(
        {"age": LOGIT_AGES, "lx_standard": survivors, "gamma": gamma, "theta": theta}
    )


def estimate_ledermann(table: Table, entries: Sequence[str]) -> pd.DataFrame:
    """ln nqx at each age, regressed on the logs of the entries. An ex enters as 100 - ex."""
    _require_enough(table)
    design = [np.ones(len(table.lx))]
    for name in entries:
        values = index_of(table, name)
        design.append(np.log(100 - values if is_expectancy(name) else values))
    slopes = np.linalg.lstsq(np.column_stack(design), np.log(table.qx[:, :-1]))[0]
    return pd.DataFrame(
        {"age": table.ages[:-1]} | dict(zip(("intercept", *entries), slopes, strict=True))
    )
