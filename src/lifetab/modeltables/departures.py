"""Findings on tables that look like no known human mortality."""

import numpy as np
import pandas as pd

from lifetab.findings import Findings, runs, some
from lifetab.keys import TABLE
from lifetab.modeltables.families import FAMILIES
from lifetab.phrases import join, key_label, say, term

# Our own bounds for findings, which change no figure. Each is a difference of logs, and must
# also be more than `_SIGMAS` standard errors explain.
_DEPARTURE = np.log(1.8)  # of a rate from every system's
_SPIKE = np.log(1.5)  # of a rate from both its neighbours'
_HUMP = np.log(1.15)  # of a young adult's rate over every family's
_WOMEN_ABOVE_MEN = 0.1  # in 45q15
_MISFIT_MOVED = 0.08  # in a year, in the root of a family's squared residuals of the logit
_SIGMAS = 3
_SPIKES_FROM = 25  # below this age the accident hump makes real ones


def _cases(rows: pd.DataFrame) -> str:
    return some(
        key_label(region, term(sex), runs(part["year"]))
        for (region, sex), part in rows.groupby(["region", "sex"])
    )


def _nearest_zero(values: pd.DataFrame) -> pd.Series:
    """For each row, the value nearest to 0; and 0 if they lie on both sides of it."""
    return values.min(axis=1).clip(lower=0) + values.max(axis=1).clip(upper=0)


def report_departures(residuals: pd.DataFrame, noise: pd.Series, findings: Findings) -> None:
    """`residuals` has a column a system, and `noise` their standard error, by table and age."""
    margin = _SIGMAS * noise
    ages = residuals.index.get_level_values("age")
    by_table = residuals.groupby(TABLE)
    # One group out of line with both its neighbours is a slip, whatever the country's pattern.
    above_previous = residuals - by_table.shift(1)
    above_next = residuals - by_table.shift(-1)
    spike = _nearest_zero(pd.concat([above_previous, above_next], axis=1).fillna(0)).abs()
    neighbours = np.maximum(margin.groupby(TABLE).shift(1), margin.groupby(TABLE).shift(-1))
    departure = _nearest_zero(residuals).abs()
    odd = (departure > _DEPARTURE + margin / 2) & (departure > margin)
    odd |= (spike > np.maximum(_SPIKE, np.hypot(margin, neighbours))) & (ages >= _SPIKES_FROM)
    for age, rows in odd[odd].index.to_frame(index=False).groupby("age"):
        findings.add(
            "warning",
            "unlike_any_model",
            say(
                "unlike_any_model",
                "The death rate in the group from age {age} is unlike that of every model life"
                " table ({cases}). Check those deaths and their population.",
                age=age,
                cases=_cases(rows),
            ),
        )
    excess = _nearest_zero(residuals[list(FAMILIES)])[(ages >= 15) & (ages < 30)]
    hump = excess[excess > _HUMP + margin[excess.index]]
    if hump.size:
        rows = hump.index.to_frame(index=False)
        findings.add(
            "note",
            "young_adult_excess",
            say(
                "young_adult_excess",
                "Death rates at ages {first}-{last} are up to {excess:.0%} above those of all nine"
                " families at the same e0 ({cases}). Accidents and violence do that.",
                first=rows["age"].min(),
                last=rows["age"].max() + 4,
                excess=np.expm1(hump.max()),
                cases=_cases(rows),
            ),
        )


def report_sexes(risk: pd.Series, noise: pd.Series, findings: Findings) -> None:
    """`risk` is 45q15 by table, and `noise` the standard error of its log."""
    risks = np.log(risk).unstack("sex")
    errors = noise.unstack("sex")
    if {"female", "male"} <= set(risks):
        margin = _SIGMAS * np.hypot(errors["female"], errors["male"])
        swapped = risks["female"] - risks["male"] > _WOMEN_ABOVE_MEN + margin
        if swapped.any():
            rows = swapped[swapped].index.to_frame(index=False).assign(sex="both sexes")
            findings.add(
                "warning",
                "sexes_swapped",
                say(
                    "sexes_swapped",
                    "Women aged 15-59 die faster than men ({cases}). Check that the sexes are not"
                    " swapped.",
                    cases=_cases(rows),
                ),
            )


def report_families(fits: pd.DataFrame, noise: pd.Series, findings: Findings) -> None:
    for (first, last), part in fits.groupby(["age_from", "age_to"]):
        ssr = part.pivot(index=TABLE, columns="family", values="ssr")
        # How far each family's misfit moved in a year, beyond what chance explains.
        misfit = np.sqrt(ssr)
        before = misfit.groupby(["region", "sex"]).shift()
        moved = (misfit - before).abs().max(axis=1)
        was_best = before.eq(before.min(axis=1), axis=0)
        fits_twice_as_badly = misfit.where(was_best).min(axis=1) > 2 * misfit.min(axis=1)
        lost = fits_twice_as_badly & (moved > _MISFIT_MOVED + _SIGMAS * noise)
        if lost.any():
            findings.add(
                "warning",
                "family_changed",
                say(
                    "family_changed",
                    "The best family at ages {first}-{last} changes abruptly ({cases}). That is"
                    " often an error in the data.",
                    first=first,
                    last=last,
                    cases=_cases(lost[lost].index.to_frame(index=False)),
                ),
            )
        last_year = part.groupby("region")["year"].transform("max")
        latest = part[(part["year"] == last_year) & part["about_best"]]
        ties = [
            say(
                "families_tie.case",
                "{region}, {sex}: {families}",
                region=region,
                sex=sex,
                families=join(", ", map(term, rows["family"])),
            )
            for (region, sex), rows in latest.groupby(["region", "sex"])
            if len(rows) > 1
        ]
        if ties:
            findings.add(
                "note",
                "families_tie",
                say(
                    "families_tie",
                    "At ages {first}-{last} in the last year, several families fit about equally"
                    " well ({cases}).",
                    first=first,
                    last=last,
                    cases=some(ties),
                ),
            )
