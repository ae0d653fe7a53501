"""The published single-age rates: graduated or borrowed, and closed by a law."""

from dataclasses import dataclass

import numpy as np

from lifetab.ages import SINGLE_AGES, TOP_AGE
from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.findings import Findings, runs, some
from lifetab.lifetable.graduation import graduate, p_spline, topals
from lifetab.lifetable.old_age import FIT_FROM, law_starts, with_law
from lifetab.modeltables.complete import single_age_rates
from lifetab.modeltables.families import family_tables
from lifetab.settings.stages import Tables
from lifetab.tables.stack import Stack

_TYPICAL_E0 = {"female": 77.0, "male": 72.0}


@dataclass(frozen=True)
class Rates:
    mx: Floats
    tail_from: Ints  # the age from which each table follows one fitted curve
    borrowed: Mask


def _law_starts(stack: Stack, settings: Tables) -> Ints:
    """One age for all the sexes of a region and period, as in the HMD."""
    starts = law_starts(*stack.as_registered)
    for rows in stack.rows_by(lambda region, _, *period: [(region, *period)]).values():
        starts[rows] = starts[rows].min()
    if settings.old_age_from is None:
        return starts
    empty = (stack.exposure[:, FIT_FROM:] < 1) | (SINGLE_AGES[FIT_FROM:] == TOP_AGE)
    return np.minimum(settings.old_age_from, FIT_FROM + empty.argmax(axis=1))


def _model_standard(sex: str) -> Floats:
    if sex == "both":
        return np.sqrt(_model_standard("female") * _model_standard("male"))
    return single_age_rates(family_tables("west", sex, np.array([_TYPICAL_E0[sex]])))[0]


def _standards(
    stack: Stack, thin: Ints, yearly: Stack, total: str | None, enough: int
) -> tuple[Floats, list[str]]:
    """For each thin table the nearest population that is large enough, smoothed, and its name."""
    pools = yearly.summed(yearly.rows_by(lambda region, sex, *_: [(region, sex, 0, 0)]))
    pools = stack + pools
    row_of = {key: row for row, key in enumerate(pools.keys) if pools.totals[row, 1] >= enough}
    chosen, names = [], []
    for region, sex, *period in (stack.keys[row] for row in thin):
        choices = {
            (total, sex, *period): f"{total}",
            (total or region, sex, 0, 0): f"{total or 'their own region'} in all years together",
        }
        key = next((key for key in choices if key in row_of), None)
        chosen.append(row_of[key] if key else -1)
        names.append(choices[key] if key else "the West model life table")
    rows = np.unique([row for row in chosen if row >= 0]).astype(int)
    smooth = {}
    if rows.size:
        deaths, exposure = (each[rows] for each in pools.as_registered)
        rates = with_law(p_spline(deaths, exposure), deaths, exposure, law_starts(deaths, exposure))
        rates[:, 0] = np.maximum(rates[:, 0], rates[:, 1])
        smooth = dict(zip(rows, rates, strict=True))
    models = {
        sex: _model_standard(sex)
        for sex in {
            stack.keys[row][1] for row, source in zip(thin, chosen, strict=True) if source < 0
        }
    }
    return (
        np.array(
            [
                smooth[source] if source >= 0 else models[stack.keys[row][1]]
                for row, source in zip(thin, chosen, strict=True)
            ]
        ),
        names,
    )


def estimate_rates(
    stack: Stack, yearly: Stack, settings: Tables, total: str | None, findings: Findings
) -> Rates:
    deaths, exposure = stack.as_registered
    borrowed = stack.totals[:, 1] < settings.borrow_below
    starts = _law_starts(stack, settings)
    mx = graduate(deaths, exposure, settings.graduation, settings.window)
    empty = (exposure == 0) & (starts[:, None] > SINGLE_AGES) & ~borrowed[:, None]
    if (holed := np.flatnonzero(empty.any(axis=1))).size:
        mx[holed] = np.where(empty[holed], p_spline(deaths[holed], exposure[holed]), mx[holed])
        findings.add(
            "warning",
            "no_exposure",
            f"Nobody was at risk at ages {runs(np.flatnonzero(empty.any(axis=0)))} in"
            f" {some(stack.keys[row][0] for row in holed)}. Those rates come from a spline through"
            " the other ages.",
        )
    mx = with_law(mx, deaths, exposure, starts, settings.old_age)
    first = " to ".join(map(str, sorted({starts.min(), starts.max()})))
    findings.add(
        "note",
        "old_age_law",
        f"From age {first} the observed rates are replaced by {settings.old_age.title()}'s law,"
        f" fitted to ages {FIT_FROM} and over.",
    )
    if settings.graduation != "none":
        findings.add(
            "note", "graduated", f"Rates from age 1 were smoothed ({settings.graduation})."
        )
    if (thin := np.flatnonzero(borrowed)).size:
        standards, names = _standards(stack, thin, yearly, total, settings.borrow_below)
        mx[thin] = topals(deaths[thin], exposure[thin], standards)
        starts[thin] = FIT_FROM
        for name in dict.fromkeys(names):
            regions = [
                stack.keys[row][0]
                for row, source in zip(thin, names, strict=True)
                if source == name
            ]
            findings.add(
                "warning",
                "pattern_borrowed",
                f"{len(regions)} table(s) of {some(regions)} rest on fewer than"
                f" {settings.borrow_below} deaths, and borrow their age pattern from {name}. They"
                " are marked `borrowed`; tables.spans pools years instead.",
            )
    return Rates(np.where(stack.imposed, ratio(deaths, exposure), mx), starts, borrowed)
