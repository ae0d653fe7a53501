"""A last year that lacks some of its deaths, judged by how much the series usually varies.

Every limit here is our own judgement. `benchmarks/input_checks.py` measures how often they raise
a false alarm in real series, and how often they notice a true shortfall.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.calendars import PANDEMIC, Calendar
from lifetab.findings import Findings, some
from lifetab.phrases import say

_YEARS_LOOKED_BACK = 11
# The expected figure is the lower of these many years', so that a bad winter is not the standard.
_YEARS_COMPARED = 2
# A short series says little of its own variation, so it is given one more change of this size.
_USUAL_CHANGE = 0.015
_SMALLEST_SHORTFALL = 0.02
_POISSON_SIGMAS = 2.5
_SIGMAS_OF_ALL = 2.0
# One of many regions will often be low by chance, so they share this risk, by Bonferroni's rule.
_RISK_OF_REGIONS = 0.002
_FEWEST_DEATHS = 100


class Shortfall(NamedTuple):
    share: float  # of the expected figure
    usual: float  # the standard deviation of a year's change


def shortfall_of(
    figures: pd.Series, deaths: float, sigmas: float, calendar: Calendar
) -> Shortfall | None:
    """Whether the last of the yearly `figures` lies too far below the trend of the others.

    The logarithms are taken as a random walk with drift, fitted without the pandemic's years.
    `deaths` is the count behind a figure, which sets the variation that chance alone would give.
    """
    last_year = figures.index[-1]
    earlier = np.log(figures.iloc[:-1])
    ordinary = earlier[~(earlier.index + calendar.offset).isin(PANDEMIC)].tail(_YEARS_LOOKED_BACK)
    if len(ordinary) < 2:
        return None
    changes, gaps = np.diff(ordinary), np.diff(ordinary.index)
    drift = changes.sum() / gaps.sum()
    squares = ((changes - drift * gaps) ** 2 / gaps).sum()
    variance = (squares + _USUAL_CHANGE**2) / len(changes)
    if len(changes) == 1:
        # One change may as well be a bad winter as a trend, so it is counted as variation.
        variance = (changes[0] ** 2 / gaps[0] + _USUAL_CHANGE**2) / 2
        drift = min(drift, 0)

    compared = pd.concat([ordinary.tail(_YEARS_COMPARED), earlier.tail(1)])
    expected = (compared + drift * (last_year - compared.index)).min()
    below = expected - np.log(figures.iloc[-1])

    years_ahead = last_year - ordinary.index[-1]
    # The second term is the error of the drift.
    spread = years_ahead + years_ahead**2 / gaps.sum()
    by_own_variation = sigmas * np.sqrt(variance * spread)
    by_chance = max(sigmas, _POISSON_SIGMAS) * np.sqrt(2 / deaths * spread)
    if below <= max(by_own_variation, by_chance, _SMALLEST_SHORTFALL):
        return None
    return Shortfall(share=-np.expm1(-below), usual=np.sqrt(max(variance, 2 / deaths)))


def _report(
    subject: str, standard: str, short: Shortfall, rows: pd.DataFrame, findings: Findings
) -> None:
    year = rows["year"].max()
    first = rows[rows["year"] == year].iloc[0]
    message = say(
        "partial_year.shortfall",
        "{regions}, {year}: the last year has {share:.1%} fewer deaths than {standard}, where a"
        " year usually differs by {usual:.1%}. If it is short of late registrations, its life"
        " expectancy is too high: give them in a file with `adds: true`, or leave the year out.",
        regions=subject,
        year=year,
        share=short.share,
        standard=standard,
        usual=short.usual,
    )
    findings.add("warning", "partial_year", message, first["file"], first["row"])


def check_last_year(deaths: pd.DataFrame, calendar: Calendar, findings: Findings) -> None:
    """Each region against the others, which share its winters; then all of them together."""
    by_region = deaths.groupby(["year", "region"])["deaths"].sum().unstack("region")
    recent = by_region.loc[:, by_region.iloc[-1] > 0]
    # Only the years that all these regions have, so that their sum is of one territory.
    recent = recent[(recent > 0).all(axis=1)]
    if len(recent) < 3 or recent.empty:
        return
    in_all = recent.sum(axis=1)
    sigmas = -NormalDist().inv_cdf(_RISK_OF_REGIONS / recent.shape[1])
    found = False
    for region in recent.columns if recent.shape[1] > 1 else ():
        own, others = recent[region], in_all - recent[region]
        if min(own.min(), others.min()) < _FEWEST_DEATHS:
            continue
        behind_the_ratio = 1 / (1 / own.iloc[-2] + 1 / others.iloc[-2])
        short = shortfall_of(own / others, behind_the_ratio, sigmas, calendar)
        # A region does not lack deaths merely because an epidemic struck the others.
        if short and shortfall_of(own, np.inf, 0, calendar):
            found = True
            standard = say(
                "partial_year.by_share", "its usual share of all the regions' would give"
            )
            _report(region, standard, short, deaths[deaths["region"] == region], findings)
    if found or in_all.min() < _FEWEST_DEATHS:
        return
    short = shortfall_of(in_all, in_all.iloc[-2], _SIGMAS_OF_ALL, calendar)
    if short:
        _report(
            some(recent.columns),
            say("partial_year.by_trend", "the trend would give"),
            short,
            deaths,
            findings,
        )
