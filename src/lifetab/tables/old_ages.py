"""Old ages, judged against the population's own younger ones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.ages import SINGLE_AGES
from lifetab.arrays import Floats, Mask
from lifetab.findings import Findings, runs, some
from lifetab.keys import PeriodKey
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.indicators import at_age
from lifetab.lifetable.intervals import ex_standard_error
from lifetab.lifetable.old_age import FIT_FROM, law_starts, outlives_experience
from lifetab.lifetable.old_age_line import FIRST_AGE, AgainstTheLine, against_the_line
from lifetab.phrases import join, say, term
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.rates import Rates
from lifetab.tables.route import closed_rates

# Two standard deviations below the line, where about one in forty of the HMD's tables lies.
_TOO_LOW = -2
# Deaths at ages 60-69 that fix the line's level to about 3%. A table with fewer is pooled.
_ENOUGH_DEATHS = 1000
# The width of a growth-balance estimate's interval. It is about 0.02 on clean simulated data, and
# 0.25 if a fifth of the old add five years to their age.
_STRAIGHT_LINE = 0.04


def _rows_to_judge_by(yearly: SingleAgeCounts) -> dict[PeriodKey, list[int]]:
    """For each table its own row; or with too few deaths its region's years; or all of its sex."""
    registered, _ = yearly.as_registered
    deaths = registered[:, 60:70].sum(axis=1)
    of_region = yearly.rows_by(lambda key: [(key.region, key.sex)])
    of_sex = yearly.rows_by(lambda key: [key.sex])
    chosen = {}
    for row, key in enumerate(yearly.keys):
        if deaths[row] >= _ENOUGH_DEATHS:
            chosen[key] = [row]
        elif deaths[of_region[key.region, key.sex]].sum() >= _ENOUGH_DEATHS:
            chosen[key] = of_region[key.region, key.sex]
        else:
            chosen[key] = of_sex[key.sex]
    return chosen


def _steady_rates(yearly: SingleAgeCounts) -> tuple[Floats, Mask]:
    """The rates by which each table is judged, and whether even they rest on too few deaths."""
    chosen = [tuple(rows) for rows in _rows_to_judge_by(yearly).values()]
    pools = {rows: place for place, rows in enumerate(dict.fromkeys(chosen))}
    deaths, exposure = (
        np.array([each[list(rows)].sum(axis=0) for rows in pools]) for each in yearly.as_registered
    )
    rates = closed_rates(deaths, exposure, law_starts(deaths, exposure))
    thin = deaths[:, 60:70].sum(axis=1) < _ENOUGH_DEATHS / 10
    places = [pools[rows] for rows in chosen]
    return rates[places], thin[places]


def judge(yearly: SingleAgeCounts) -> tuple[AgainstTheLine, Floats]:
    """Each row against the line, with its region's z; and the rates that were judged.

    z is the mean over a region's sexes and years, as faults of age reporting last.
    """
    rates, thin = _steady_rates(yearly)
    shortfall, scatter, z = np.zeros(rates.shape), np.zeros(rates.shape), np.zeros(len(rates))
    for sex, rows in yearly.rows_by(lambda key: [key.sex]).items():
        shortfall[rows], scatter[rows], z[rows] = against_the_line(rates[rows], sex)
    shortfall[thin], z[thin] = 0, 0
    for rows in yearly.rows_by(lambda key: [key.region]).values():
        z[rows] = z[rows].mean()
    return AgainstTheLine(shortfall, scatter, z), rates


def too_low(
    yearly: SingleAgeCounts, judged: AgainstTheLine, estimates: pd.DataFrame | None
) -> Mask:
    """Far below the line, unless the region's censuses bear its old ages out.

    Exaggerated ages and missed deaths of the old both bend the growth-balance line. Where every
    line is straight, the low rates are the population's own.
    """
    borne_out = set()
    if estimates is not None:
        lines = estimates[estimates["method"] == "ggb"]
        widest = (lines["upper"] / lines["lower"] - 1).groupby(lines["region"]).max()
        borne_out = set(widest.index[widest < _STRAIGHT_LINE])
    return (judged.z <= _TOO_LOW) & np.array([key.region not in borne_out for key in yearly.keys])


def _raised(judged: AgainstTheLine) -> Floats:
    return np.exp(np.maximum(judged.shortfall, 0))


def adjusted(yearly: SingleAgeCounts, judged: AgainstTheLine) -> SingleAgeCounts:
    """With the deaths raised to the line wherever they are below it."""
    return replace(yearly, deaths=yearly.deaths * _raised(judged))


def multiples(judged: AgainstTheLine, *, was_adjusted: bool) -> Floats:
    """The least and the most that the published rates may be, shaped (row, side, age).

    Either the counts are right, or the truth is near the line. The limits hold both: they reach
    one standard deviation beyond the line, which leaves half as much chance outside as two would
    if the line were sure.
    """
    published = np.maximum(judged.shortfall, 0) if was_adjusted else 0
    least = np.minimum(judged.shortfall - judged.scatter, 0) - published
    most = np.maximum(judged.shortfall + judged.scatter, 0) - published
    return np.exp(np.stack([least, most], axis=1))


def _effect(keys: Sequence[PeriodKey], rows: list[int], rates: Floats, raised: Floats) -> str:
    """Of raising the rates, in the last year: on e0 and e65 of each sex."""
    last = max(keys[row].year for row in rows)
    effects = []
    for row in rows:
        if keys[row].year == last:
            both = np.array([rates[row], rates[row] * raised[row]])
            before, after = Conversion().table(SINGLE_AGES, both, keys[row].sex).ex
            e0, e65 = (before - after)[[0, FIRST_AGE]]
            the = say("old_ages.both_sexes", "the")
            whose = the if keys[row].sex == "both" else term(keys[row].sex)
            effects.append(
                say(
                    "old_ages.effect",
                    "{whose} e0 by {e0:.1f} years and e65 by {e65:.1f}",
                    whose=whose,
                    e0=e0,
                    e65=e65,
                )
            )
    return say("old_ages.effects", "{effects} ({year})", effects=join(", and ", effects), year=last)


def report(
    yearly: SingleAgeCounts,
    judged: AgainstTheLine,
    rates: Floats,
    doubtful: Mask,
    findings: Findings,
    *,
    was_adjusted: bool,
) -> None:
    raised = _raised(judged)
    for region, rows in yearly.rows_by(lambda key: [key.region]).items():
        if was_adjusted:
            findings.add(
                "note",
                "old_ages_adjusted",
                say(
                    "old_ages_adjusted",
                    "The rates of {region} from age {age} were raised, where they were lower, to"
                    " those that go with its own at ages 60-69. That lowers {effect}.",
                    region=region,
                    age=FIRST_AGE,
                    effect=_effect(yearly.keys, rows, rates, raised),
                ),
            )
        elif doubtful[rows[0]]:
            findings.add(
                "warning",
                "old_ages_too_low",
                say(
                    "old_ages_too_low",
                    "Death rates at ages 80-94 in {region} are {deviations:.1f} standard"
                    " deviations below what goes with its own at 60-69 in well-counted"
                    " populations. Ages may be exaggerated, or deaths of the old missed."
                    " `tables.adjust_old_ages: true` raises them, which would lower {effect}."
                    " Leave it off if the ages of the old are known to be right.",
                    region=region,
                    deviations=-judged.z[rows[0]],
                    effect=_effect(yearly.keys, rows, rates, raised),
                ),
            )


def report_impossible(periods: SingleAgeCounts, rates: Rates, findings: Findings) -> None:
    _, exposure = periods.as_registered
    mx = rates.mx[:, FIT_FROM:]
    old = Conversion().table(SINGLE_AGES[FIT_FROM:], mx, "both")
    error = ex_standard_error(old, mx * exposure[:, FIT_FROM:], rates.tail_from)
    rows = np.flatnonzero(outlives_experience(old, error))
    if not rows.size:
        return
    keys, e90 = [periods.keys[row] for row in rows], at_age(old, old.ex, 90)[rows]
    findings.add(
        "warning",
        "old_ages_implausible",
        say(
            "old_ages_implausible",
            "The very old live longer than in any known population in {regions}, {years}: e90 is"
            " up to {e90:.1f} years. Ages are exaggerated, or deaths missing, and life expectancy"
            " is too high at every age. Set `tables.adjust_old_ages: true`, or try the censuses"
            " instead of inputs.population.",
            regions=some(key.region for key in keys),
            years=runs(key.year for key in keys),
            e90=e90.max(),
        ),
    )
