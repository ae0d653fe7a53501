"""Findings on tables that look like no known human mortality."""

import numpy as np
import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.keys import TABLE
from lifetab.modeltables.families import FAMILIES

_DEPARTURE, _SPIKE, _HUMP = np.log(1.8), np.log(1.5), np.log(1.15)
_SIGMAS = 3


def _cases(rows: pd.DataFrame) -> str:
    return some(
        f"{region}, {sex}, {runs(part['year'])}"
        for (region, sex), part in rows.groupby(["region", "sex"])
    )


def _least(values: pd.DataFrame) -> pd.Series:
    """For each row, the value nearest to 0; and 0 if they lie on both sides of it."""
    return values.min(axis=1).clip(lower=0) + values.max(axis=1).clip(upper=0)


def report_departures(residuals: pd.DataFrame, noise: pd.Series, findings: Findings) -> None:
    """`residuals` has a column a system, and `noise` their standard error, by table and age."""
    margin = _SIGMAS * noise
    ages = residuals.index.get_level_values("age")
    by_table = residuals.groupby(TABLE)
    # One group out of line with both its neighbours is a slip, whatever the country's pattern.
    spike = _least(
        pd.concat([residuals - by_table.shift(step) for step in (1, -1)], axis=1).fillna(0)
    )
    neighbours = np.maximum(*(margin.groupby(TABLE).shift(step) for step in (1, -1)))
    odd = (_least(residuals).abs() > _DEPARTURE + margin / 2) & (_least(residuals).abs() > margin)
    odd |= (spike.abs() > np.maximum(_SPIKE, np.hypot(margin, neighbours))) & (ages >= 25)
    for age, rows in odd[odd].index.to_frame(index=False).groupby("age"):
        findings.add(
            "warning",
            "unlike_any_model",
            f"The death rate in the group from age {age} is unlike that of every model life table"
            f" ({_cases(rows)}). Check those deaths and their population.",
        )
    excess = _least(residuals[list(FAMILIES)])[(ages >= 15) & (ages < 30)]
    if (hump := excess[excess > _HUMP + margin[excess.index]]).size:
        rows = hump.index.to_frame(index=False)
        findings.add(
            "note",
            "young_adult_excess",
            f"Death rates at ages {rows['age'].min()}-{rows['age'].max() + 4} are up to"
            f" {np.expm1(hump.max()):.0%} above those of all nine families at the same e0"
            f" ({_cases(rows)}). Accidents and violence do that.",
        )


def report_sexes(risk: pd.Series, noise: pd.Series, findings: Findings) -> None:
    """`risk` is 45q15 by table, and `noise` the standard error of its log."""
    risks, errors = np.log(risk).unstack("sex"), noise.unstack("sex")
    if {"female", "male"} <= set(risks):
        swapped = risks["female"] - risks["male"] > 0.1 + _SIGMAS * np.hypot(
            errors["female"], errors["male"]
        )
        if swapped.any():
            rows = swapped[swapped].index.to_frame(index=False).assign(sex="both sexes")
            findings.add(
                "warning",
                "sexes_swapped",
                f"Women aged 15-59 die faster than men ({_cases(rows)}). Check that the sexes are"
                " not swapped.",
            )


def report_families(fits: pd.DataFrame, noise: pd.Series, findings: Findings) -> None:
    for (first, last), part in fits.groupby(["age_from", "age_to"]):
        ssr = part.pivot(index=TABLE, columns="family", values="ssr")
        # How far each family's misfit moved in a year, beyond what chance explains.
        misfit = np.sqrt(ssr)
        before = misfit.groupby(TABLE[:2]).shift()
        moved = (misfit - before).abs().max(axis=1)
        lost = (
            misfit.where(before.eq(before.min(axis=1), axis=0)).min(axis=1) > 2 * misfit.min(axis=1)
        ) & (moved > 0.08 + _SIGMAS * noise)
        if lost.any():
            findings.add(
                "warning",
                "family_changed",
                f"The best family at ages {first}-{last} changes abruptly"
                f" ({_cases(lost[lost].index.to_frame(index=False))}). That is often an error in"
                " the data.",
            )
        latest = part[
            (part["year"] == part.groupby("region")["year"].transform("max")) & part["about_best"]
        ]
        ties = [
            f"{region}, {sex}: {', '.join(rows['family'])}"
            for (region, sex), rows in latest.groupby(["region", "sex"])
            if len(rows) > 1
        ]
        if ties:
            findings.add(
                "note",
                "families_tie",
                f"At ages {first}-{last} in the last year, several families fit about equally well"
                f" ({some(ties)}).",
            )
