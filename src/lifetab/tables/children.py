"""Child mortality from births, or from outside estimates.

Both change the counts of the yearly rows, so every total and pooled period follows.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, ratio
from lifetab.errors import InputError
from lifetab.findings import Findings, runs, some
from lifetab.geography import Geography
from lifetab.keys import PeriodKey, SeriesKey, YearKey
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.infancy import q0_from_births, separation_factors
from lifetab.phrases import say, term
from lifetab.population.unknown import births_by_sex
from lifetab.tables.counts import SingleAgeCounts

_CHILD_AGES = np.arange(6)
# Roughly the fall of rates over ages 0-4 in low-mortality tables. It serves only children among
# whom no death was registered.
_CHILD_PATTERN = np.array([1, 0.08, 0.05, 0.035, 0.03])


def infant_rate(
    deaths: float,
    births: float,
    births_before: float,
    sex: str,
    conversion: Conversion,
    separation: float | None,
) -> float:
    """The m0 that goes with q0 taken directly from births."""
    # No infant mortality on record comes near 0.7, and the rule for a0 fails above it.
    if not 0 <= deaths < 0.7 * min(births, births_before):
        raise InputError(
            f"{deaths:,.0f} infant deaths cannot come of {min(births, births_before):,.0f} births."
            " Correct the births."
        )
    if separation is None:
        separation = float(
            separation_factors(
                np.array(deaths / births),
                sex,
                conversion.infant or "andreev_kingkade",
                conversion.family,
            )[0]
        )
    q0 = q0_from_births(deaths, births, births_before, separation)
    return float(conversion.rates(np.arange(2), np.array([q0]), sex)[0])


def with_births(
    counts: SingleAgeCounts,
    births: pd.DataFrame,
    conversion: Conversion,
    separation: float | None,
    findings: Findings,
) -> SingleAgeCounts:
    """Exposure at age 0 becomes whatever gives the direct q0."""
    born = births_by_sex(births)
    exposure = counts.exposure.copy()
    lone = []
    for row, (region, sex, year, _) in enumerate(counts.keys):
        now = born.get(YearKey(region, year, sex))
        if not now:
            raise InputError(
                f"tables.q0_from_births needs the {sex} births of {region} in {year}. Add them to"
                " inputs.births."
            )
        before = born.get(YearKey(region, year - 1, sex))
        if before is None:
            before = now
            lone.append(year)
        deaths = counts.deaths[row, 0]
        try:
            rate = infant_rate(deaths, now, before, sex, conversion, separation)
        except InputError as error:
            raise InputError(f"inputs.births, {region}, {year}, {sex}: {error}") from None
        exposure[row, 0] = ratio(deaths, rate, now)
    unchanged = (
        say(
            "q0_from_births.lone_years",
            " In {years} the year before is taken to have had as many births.",
            years=runs(lone),
        )
        if lone
        else ""
    )
    findings.add(
        "note",
        "q0_from_births",
        say(
            "q0_from_births",
            "q0 was taken directly from infant deaths and births.{assumption}",
            assumption=unchanged,
        ),
    )
    return replace(counts, exposure=exposure)


def _factor(
    deaths: Floats, exposure: Floats, ages: slice, target: float, sex: str, conversion: Conversion
) -> float:
    """The multiple of the deaths at `ages` that gives the target risk of dying before their end."""
    rates, factor = np.append(ratio(deaths[:5], exposure[:5]), 1), 1.0
    for _ in range(30):
        scaled = rates.copy()
        scaled[ages] *= factor
        survivors = conversion.table(_CHILD_AGES, scaled, sex).lx
        now = survivors[ages.stop] / survivors[ages.start]
        wanted = (1 - target) * survivors[0] / survivors[ages.start]
        factor *= np.log(wanted) / np.log(now)
    return factor


def _scale_to(
    name: str,
    given: pd.DataFrame,
    cells: dict[int, list[int]],
    counts: SingleAgeCounts,
    conversion: Conversion,
    findings: Findings,
) -> None:
    """Scales `counts` in place to one series' estimates of `name`. `cells` are its rows by year."""
    region, sex = given.iloc[0][["region", "sex"]]
    rows, years = given.dropna(subset=name).sort_values("year"), sorted(cells)
    if name == "1q0":
        ages = slice(0, 1)
    elif given["1q0"].notna().any():
        ages = slice(1, 5)  # age 0 has met its own estimate already
    else:
        ages = slice(0, 5)
    inside = [year for year in years if rows["year"].min() <= year <= rows["year"].max()]
    if not inside:
        raise InputError(
            f"inputs.child_mortality has {name} of {region}, {sex} for {runs(rows['year'])}, but"
            f" the deaths are of {runs(years)}. Add an estimate for one of those years."
        )
    factors = []
    for year in inside:
        own = cells[year]
        if not counts.deaths[own, ages].any():
            counts.deaths[own, ages] = 1e-3 * counts.exposure[own, ages] * _CHILD_PATTERN[ages]
        target = np.exp(np.interp(year, rows["year"], np.log(rows[name])))
        deaths, exposure = counts.deaths[own].sum(axis=0), counts.exposure[own].sum(axis=0)
        factors.append(_factor(deaths, exposure, ages, target, sex, conversion))
    if not all(factor > 0 for factor in factors):
        raise InputError(
            f"inputs.child_mortality: between its years, 5q0 of {region}, {sex} falls below"
            " 1q0. Give both for the same years."
        )
    for year, factor in zip(years, np.interp(years, inside, factors), strict=True):
        counts.deaths[cells[year], ages] *= factor
        counts.imposed[cells[year], ages] = True
    findings.add(
        "note",
        "child_mortality_replaced",
        say(
            "child_mortality_replaced",
            "{measure} of {region}, {sex} is an outside estimate: deaths were multiplied by"
            " {lowest:.2f} to {highest:.2f}.",
            measure=term(name),
            region=region,
            sex=sex,
            lowest=min(factors),
            highest=max(factors),
        ),
    )
    outside = set(years) - set(inside)
    if outside:
        findings.add(
            "warning",
            "child_mortality_carried",
            say(
                "child_mortality_carried",
                "There is no outside {measure} of {region}, {sex} for {years}. The nearest year's"
                " correction was used.",
                measure=term(name),
                region=region,
                sex=sex,
                years=runs(outside),
            ),
        )


def with_estimates(
    counts: SingleAgeCounts,
    estimates: pd.DataFrame,
    geography: Geography,
    conversion: Conversion,
    findings: Findings,
) -> SingleAgeCounts:
    """Deaths under age 5 are scaled to the outside estimates.

    An estimate for both sexes or for a sum of regions scales its parts alike, before their own do.
    Years between two estimates are interpolated, and years beyond them keep the last scale.
    """
    counts = replace(counts, deaths=counts.deaths.copy(), imposed=counts.imposed.copy())

    def wholes_of(key: PeriodKey) -> set[SeriesKey]:
        regions = (key.region, *geography.wholes_of(key.region))
        return {SeriesKey(region, sex) for region in regions for sex in (key.sex, "both")}

    parts = counts.rows_by(wholes_of)
    by_series = {SeriesKey(*key): given for key, given in estimates.groupby(["region", "sex"])}
    series = sorted(by_series, key=lambda key: (geography.level(key.region), key.sex != "both"))
    for key in series:
        region, sex = key
        given = by_series[key]
        cells: dict[int, list[int]] = {}
        for row in parts.get(key, []):
            cells.setdefault(counts.keys[row].year, []).append(row)
        other_sex = key._replace(sex="male" if sex == "female" else "female")
        if not cells and other_sex in parts:
            message = say(
                "child_mortality_unused",
                "The outside estimates of {region}, {sex} are not used: it has no such deaths.",
                region=region,
                sex=sex,
            )
            findings.add("note", "child_mortality_unused", message)
            continue
        if not cells:
            raise InputError(
                f"inputs.child_mortality has {region}, {sex}, which the deaths do not. Spell them"
                " alike, or remove those rows."
            )
        for name in ("1q0", "5q0"):
            if given[name].notna().any():
                _scale_to(name, given, cells, counts, conversion, findings)
    untouched = [
        key.region for key, row in zip(counts.keys, counts.imposed, strict=True) if not row.any()
    ]
    if series and untouched:
        findings.add(
            "note",
            "child_mortality_registered",
            say(
                "child_mortality_registered",
                "Without an outside estimate, {regions} kept the registered child mortality.",
                regions=some(untouched),
            ),
        )
    return counts
