"""A collection of life tables, and the systems that can be estimated from one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.ages import abridged_ages
from lifetab.arrays import Floats
from lifetab.errors import InputError
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import COLUMNS, RADIX, Table, collapse
from lifetab.modeltables.brass import brass_logit, fit_line
from lifetab.modeltables.matching import index_of
from lifetab.modeltables.systems import AT_5, AT_60, LOGIT_AGES, logit_corrections

CORPUS_AGES = abridged_ages(0, 85)
_FEWEST_TABLES = 5


def corpus_tables(frame: pd.DataFrame, sex: str) -> tuple[Table, pd.DataFrame]:
    """One sex's tables on `CORPUS_AGES`, and their names: all columns but a life table's own."""
    measure = next(
        (name for name in ("mx", "qx", "lx") if name in frame and frame[name].notna().any()), None
    )
    if measure is None or not {"sex", "age"} <= set(frame):
        raise InputError("the tables need columns sex, age, and mx, qx or lx.")
    names = [
        name
        for name in frame
        if name not in (*COLUMNS, "age", "width")
        and frame[name].notna().all()
        and not name.endswith(("_lower", "_upper"))
    ]
    rows = frame[(frame["sex"] == sex) & (frame["age"] <= 100)]
    if rows.duplicated([*names, "age"]).any():
        raise InputError(
            "an age appears twice in one table. Add the columns that tell the tables apart."
        )
    wide = rows.pivot(index=names, columns="age", values=measure).dropna(axis=1)
    ages = wide.columns.to_numpy(int)
    values = wide.to_numpy(float, copy=True)
    if not np.isin(CORPUS_AGES, ages).all() or not wide.size:
        raise InputError(f"every {sex} table must have the ages 0, 1, 5, ..., 85.")
    if measure != "mx":
        qx = (
            values[:, :-1]
            if measure == "qx"
            else 1 - values[:, 1:] / np.maximum(values[:, :-1], 1e-300)
        )
        closed = Conversion().rates(ages, np.clip(qx, 0, 0.999), sex)
        values = np.column_stack([closed, closed[:, -1] * np.exp(0.08 * (ages[-1] - ages[-2] + 1))])
    values[:, -1] = np.maximum(values[:, -1], values[:, -2])
    table = collapse(Conversion().table(ages, values, sex), CORPUS_AGES)
    if (empty := (table.mx <= 0).any(axis=1)).any():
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
    shapes = -np.linalg.lstsq(
        logit_corrections(logits, reference), fit_line(logits, reference).residuals
    )[0]
    along = (reference - reference[AT_5]) / (reference[AT_60] - reference[AT_5])
    gamma, theta = shapes - shapes[:, [AT_5]] * (1 - along) - shapes[:, [AT_60]] * along
    return pd.DataFrame(
        {"age": LOGIT_AGES, "lx_standard": survivors, "gamma": gamma, "theta": theta}
    )


def estimate_ledermann(table: Table, entries: Sequence[str]) -> pd.DataFrame:
    """ln nqx at each age, regressed on the logs of the entries. An ex enters as 100 - ex."""
    _require_enough(table)
    values = [
        100 - index_of(table, name) if name[0] == "e" else index_of(table, name) for name in entries
    ]
    slopes = np.linalg.lstsq(
        np.column_stack([np.ones(len(table.lx)), *np.log(values)]), np.log(table.qx[:, :-1])
    )[0]
    return pd.DataFrame(
        {"age": table.ages[:-1]} | dict(zip(("intercept", *entries), slopes, strict=True))
    )
