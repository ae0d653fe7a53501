"""What a referee would query in the finished tables.

The checks read the yearly tables, from which every pooled one follows, and change nothing.
"HMD" below means the Human Mortality Database's five-year tables from 1950.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from lifetab.ages import SINGLE_AGES, repeat_keys
from lifetab.arrays import Floats
from lifetab.calendars import PANDEMIC, Calendar
from lifetab.findings import Findings
from lifetab.geography import Geography
from lifetab.keys import TABLE, PeriodKey
from lifetab.lifetable.intervals import ex_standard_error
from lifetab.phrases import say, term
from lifetab.settings.model import Settings
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.faults import beyond_chance, regions_and_years
from lifetab.tables.jumps import check_jumps
from lifetab.tables.kinds import full_table
from lifetab.tables.rates import Rates

# Girls' infant death rate is 0.78 of boys' at the HMD's median, and under 0.87 in 95% of it.
_GIRLS_TO_BOYS = 0.9
# The least by which women's ex leads men's in the HMD is 0.6 years at 65, and 0.2 at 80.
_WOMEN_LEAD_BY = {65: 0.5, 80: 0.1}
# Our judgement: men die faster at every age, so a closed population has fewer than this.
_OLD_MEN_TO_WOMEN = 0.9
_VERY_OLD = 80  # older ages are too often a model's share of an open group
_FEWEST_YEARS, _DECADE = 6, 10


class _Pace(NamedTuple):
    """The limits of a life expectancy's trend, in years a year."""

    least: float
    most: float
    least_if_younger_improve: float
    most_if_younger_worsen: float


# Rounded outwards from the extremes of the HMD's changes over ten years, and of the decades of
# Norway, France, Japan and Sweden from 1990. The younger are those aged 40-64.
_PACES = {"e65": _Pace(-0.17, 0.30, -0.03, 0.10), "e80": _Pace(-0.10, 0.22, -0.04, 0.07)}
_IMPROVING = -0.01  # the yearly change in the logarithm of their rates


def _registered(yearly: SingleAgeCounts, counts: pd.DataFrame, geography: Geography) -> Floats:
    """Each row's registered deaths, at the age where their group starts. NaN for summed sexes."""
    parts = counts.pivot(index=TABLE, columns="age", values="registered")
    parts = parts.reindex(columns=SINGLE_AGES).fillna(0).reset_index()
    parts["region"] = [[region, *geography.wholes_of(region)] for region in parts["region"]]
    sums = parts.explode("region").groupby(TABLE).sum()
    keys = repeat_keys(PeriodKey, yearly.keys, 1)
    return sums.reindex(pd.MultiIndex.from_frame(keys[TABLE])).to_numpy()


def _figures(
    yearly: SingleAgeCounts, rates: Rates, registered: Floats, settings: Settings
) -> pd.DataFrame:
    """What the checks read of each table. The index is its row in `yearly`."""
    _, exposure = yearly.as_registered
    frames = []
    for sex, rows in yearly.rows_by(lambda key: [key.sex]).items():
        table = full_table(rates.mx[rows], sex, settings.tables)
        deaths = table.mx * exposure[rows]
        error = ex_standard_error(table, deaths, rates.tail_from[rows])
        columns = {
            "q0": table.qx[:, 0],
            "infant_deaths": np.minimum(registered[rows, 0], deaths[:, 0]),
            "younger": np.log(np.maximum(table.mx[:, 40:65].sum(axis=1), 1e-9)),
            "younger_error": 1 / np.sqrt(np.maximum(deaths[:, 40:65].sum(axis=1), 1)),
            "very_old": yearly.exposure[rows, _VERY_OLD:].sum(axis=1),
        }
        for age in (0, 65, 80):
            columns |= {f"e{age}": table.ex[:, age], f"e{age}_error": error[:, age]}
        frames.append(pd.DataFrame(columns, index=rows))
    figures = repeat_keys(PeriodKey, yearly.keys, 1).join(pd.concat(frames))
    return figures[~np.isnan(registered[:, 0])].sort_values(TABLE)


def _reversed(pairs: pd.DataFrame, excess: pd.Series, usual: float, error: pd.Series) -> pd.Index:
    """The years with an excess above 0, the largest first, in regions where it is not chance.

    It is not chance if one year, or the mean of all years, is above 0 and well above `usual`.
    """
    years = pd.DataFrame({"region": pairs["region"], "weight": error**-2, "sum": excess / error**2})
    regions = years.groupby("region").transform("sum")
    mean = regions["sum"] / regions["weight"]
    z = beyond_chance(len(pairs) + pairs["region"].nunique())
    in_one_year = (excess > 0) & (excess - usual > z * error)
    in_all_years = (mean > 0) & (mean - usual > z / np.sqrt(regions["weight"]))
    return excess[in_one_year | (in_all_years & (excess > 0))].sort_values(ascending=False).index


def _check_infancy(pairs: pd.DataFrame, findings: Findings) -> None:
    pairs = pairs.assign(deaths=pairs["infant_deaths_female"] + pairs["infant_deaths_male"])
    pairs = pairs[pairs["deaths"] > 0]
    # As a share, which is binomial and stays finite where one sex had no deaths.
    girls = pairs["q0_female"] / (pairs["q0_female"] + pairs["q0_male"])
    usual = _GIRLS_TO_BOYS / (1 + _GIRLS_TO_BOYS)
    faults = pairs.loc[_reversed(pairs, girls - 0.5, usual - 0.5, 0.5 / np.sqrt(pairs["deaths"]))]
    if faults.empty:
        return
    worst = faults.iloc[0]
    findings.add(
        "warning",
        "sexes_reversed_in_infancy",
        say(
            "sexes_reversed_in_infancy",
            "Girls' q0 is above boys' in {where}: {girls:.1f} against {boys:.1f} per 1,000 in"
            " {year}. It is nearly everywhere 10 to 30% below. Unless girls are known to be"
            " neglected, each sex's adult correction was probably applied to its infants, or the"
            " sexes are mislabelled. Name an outside 1q0 or 5q0 for each sex in"
            " inputs.child_mortality, or set `completeness.children: own`.",
            where=regions_and_years(faults),
            girls=1000 * worst["q0_female"],
            boys=1000 * worst["q0_male"],
            year=worst["year"],
        ),
    )


def _check_sexes_at_old_ages(pairs: pd.DataFrame, findings: Findings) -> None:
    """A region is named at the younger of the two ages only."""
    for age, usual_lead in _WOMEN_LEAD_BY.items():
        pairs = pairs.assign(lead=pairs[f"e{age}_male"] - pairs[f"e{age}_female"])
        error = np.hypot(pairs[f"e{age}_error_male"], pairs[f"e{age}_error_female"])
        faults = pairs.loc[_reversed(pairs, pairs["lead"], -usual_lead, error)]
        if faults.empty:
            continue
        findings.add(
            "warning",
            f"sexes_reversed_at_{age}",
            say(
                "sexes_reversed_at_old_ages",
                "Men's e{age} is above women's in {where}, by up to {lead:.2f} years. In"
                " well-counted populations women always lead. Old men's ages are probably"
                " exaggerated, or the sexes' deaths are corrected unequally, and pensions priced"
                " by sex would be wrong. Compare the sexes in completeness_by_year.csv, and try"
                " `tables.adjust_old_ages: true`, which judges the old by ages 60-69.",
                age=age,
                where=regions_and_years(faults),
                lead=faults["lead"].max(),
            ),
        )
        pairs = pairs[~pairs["region"].isin(faults["region"])]


def _check_very_old(pairs: pd.DataFrame, findings: Findings) -> None:
    men, women = pairs["very_old_male"], pairs["very_old_female"]
    usual = _OLD_MEN_TO_WOMEN / (1 + _OLD_MEN_TO_WOMEN)
    # Year by year only: the same people are counted again, so more years are not more evidence.
    z = (men - usual * (men + women)) / (0.5 * np.sqrt(men + women))
    faults = pairs.assign(per_100=100 * men / women.clip(lower=1))
    faults = faults[(men > women) & (z > beyond_chance(len(pairs)))]
    if faults.empty:
        return
    faults = faults.sort_values("per_100", ascending=False)
    findings.add(
        "warning",
        "more_very_old_men",
        say(
            "more_very_old_men",
            "The population has more men than women aged {age} and over in {where}: up to"
            " {men:.0f} for every 100, where under 80 is usual. Unless migration explains it,"
            " men's ages are exaggerated or old women were missed, and men's death rates at old"
            " ages are too low beside women's. Check the population's ages, and try"
            " `tables.adjust_old_ages: true`, which judges the old by ages 60-69.",
            age=_VERY_OLD,
            where=regions_and_years(faults),
            men=faults["per_100"].max(),
        ),
    )


def _trends(series: pd.DataFrame, name: str, z: float) -> tuple[Floats, Floats]:
    """The slope in each run of ten tables, and how far chance or unsteadiness may have moved it."""
    length = min(len(series), _DECADE)
    years, values, errors = (
        sliding_window_view(series[column].to_numpy(float), length)
        for column in ("year", name, f"{name}_error")
    )
    time = years - years.mean(axis=1, keepdims=True)
    spread = (time**2).sum(axis=1)
    slope = (time * values).sum(axis=1) / spread
    residuals = values - values.mean(axis=1, keepdims=True) - slope[:, None] * time
    by_scatter = np.sqrt((residuals**2).sum(axis=1) / (length - 2) / spread)
    by_chance = np.sqrt(((time * errors) ** 2).sum(axis=1)) / spread
    return slope, np.maximum(z * by_chance, 2 * by_scatter)


def _check_drift(figures: pd.DataFrame, offset: int, findings: Findings) -> None:
    ordinary = figures[~(figures["year"] + offset).isin(PANDEMIC)]
    z = beyond_chance(len(ordinary))
    faults = []
    for _, series in ordinary.groupby(["region", "sex"]):
        if len(series) < _FEWEST_YEARS:
            continue
        younger, younger_margin = _trends(series, "younger", z=2)
        improve, worsen = younger + younger_margin < _IMPROVING, younger - younger_margin > 0
        for name, pace in _PACES.items():
            slope, margin = _trends(series, name, z)
            least = np.where(improve, pace.least_if_younger_improve, pace.least)
            most = np.where(worsen, pace.most_if_younger_worsen, pace.most)
            excess = np.maximum(least - slope, slope - most) - margin
            first = excess.argmax()
            if excess[first] > 0:
                decade = series.iloc[first : first + _DECADE][TABLE]
                trend = {"slope": slope[first], "younger": younger[first], "excess": excess[first]}
                faults.append(decade.assign(measure=name, **trend))
    if not faults:
        return
    found = pd.concat(faults).sort_values("excess", ascending=False, kind="stable")
    worst = found.iloc[0]
    findings.add(
        "warning",
        "old_age_expectancy_drifts",
        say(
            "old_age_expectancy_drifts",
            "Life expectancy at old ages drifts as no well-counted population's has in {where}. At"
            " worst, {sex} {measure} moves by {drift:+.1f} years a decade, while death rates at"
            " ages 40-64 move by {younger:+.0%}. Registration or the reporting of ages has"
            " probably changed, or the population estimates have strayed from the censuses, and a"
            " forecast would carry the drift on. Check the old in the population against a census,"
            " try `tables.adjust_old_ages: true`, and keep those years out of forecast.fit_years.",
            where=regions_and_years(found),
            sex=worst["sex"],
            measure=term(worst["measure"]),
            drift=10 * worst["slope"],
            younger=np.expm1(10 * worst["younger"]),
        ),
    )


def review(
    yearly: SingleAgeCounts,
    rates: Rates,
    counts: pd.DataFrame,
    settings: Settings,
    findings: Findings,
) -> None:
    """Makes every check. `counts` is `completeness/counts`, for the deaths as registered."""
    registered = _registered(yearly, counts, settings.regions.geography)
    figures = _figures(yearly, rates, registered, settings)
    women, men = figures[figures["sex"] == "female"], figures[figures["sex"] == "male"]
    pairs = women.merge(men, on=["region", "year"], suffixes=("_female", "_male"))
    _check_infancy(pairs, findings)
    _check_sexes_at_old_ages(pairs, findings)
    _check_very_old(pairs, findings)
    _check_drift(figures, Calendar(settings.calendar, "01-01").offset, findings)
    check_jumps(figures, yearly, rates.mx, registered, settings, findings)
