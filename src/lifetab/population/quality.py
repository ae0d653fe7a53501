"""Measuring the age quality of the censuses, and the remedies that the settings ask for."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import AgeCounts, YearlyCounts
from lifetab.arrays import Floats
from lifetab.findings import Findings, some
from lifetab.keys import YearKey
from lifetab.population.heaping import bachi, myers, un_age_sex_index, whipple
from lifetab.population.smoothing import smooth_ages
from lifetab.settings.stages import Exposure

ROUGH_WHIPPLE = 125  # the United Nations' bound of "rough" ages
_GROUPS = np.arange(0, 76, 5)


def single_run(counts: AgeCounts) -> Floats:
    """The counts of the single ages with which the groups begin."""
    return counts.values[np.logical_and.accumulate(counts.widths == 1)]


def age_quality(
    censuses: Mapping[YearKey, AgeCounts], settings: Exposure, findings: Findings
) -> pd.DataFrame:
    rows = []
    for (region, date, sex), counts in censuses.items():
        ages = single_run(counts)
        row = dict.fromkeys(("whipple", "myers", "bachi", "un_index"), np.nan)
        if len(ages) >= 78 and ages[23:63].all():
            row |= {
                "whipple": whipple(ages),
                "myers": myers(ages, last=min(89, len(ages) // 10 * 10 - 1)),
                "bachi": bachi(ages),
            }
        pair = [censuses.get((region, date, each)) for each in ("male", "female")]
        groups = [
            each.regroup(_GROUPS).values
            for each in pair
            if each and np.isin(_GROUPS, each.starts).all()
        ]
        if len(groups) == 2 and np.all(groups):
            row["un_index"] = un_age_sex_index(*groups)
        rows.append({"region": region, "date": date, "sex": sex, **row})
    heaped = [row for row in rows if row["whipple"] > ROUGH_WHIPPLE]
    if heaped and not (settings.smoothing != "none" and "census" in settings.smooth):
        places = some(f"{row['region']}, {row['date']}" for row in heaped)
        findings.add(
            "warning",
            "census_heaping",
            "Ages are heaped on 0 and 5 (Whipple's index up to"
            f" {max(row['whipple'] for row in heaped):.0f}) in the census of {places}. Consider"
            " `exposure.smoothing: sprague`.",
        )
    return pd.DataFrame(rows)


def remedied(
    series: YearlyCounts, name: str, settings: Exposure, findings: Findings
) -> YearlyCounts:
    """The counts of one input, after what the settings ask for against misreported ages."""
    series = _smoothed(series, name, settings, findings)
    if settings.open_age is None:
        return series
    findings.add(
        "note", "ages_joined", f"Ages from {settings.open_age} were joined, and then modelled."
    )
    return {key: counts.closed_at(settings.open_age) for key, counts in series.items()}


def _smoothed(
    series: dict[YearKey, AgeCounts], name: str, settings: Exposure, findings: Findings
) -> dict[YearKey, AgeCounts]:
    if settings.smoothing == "none" or name not in settings.smooth or not series:
        return series
    # Deaths fall too steeply in childhood for any of the methods.
    first = 10 if name == "deaths" else 0
    result = dict(series)
    done = 0
    for key, counts in series.items():
        if len(ages := single_run(counts)) >= first + 25:
            values = counts.values.copy()
            values[first : len(ages)] = smooth_ages(
                ages[first:], settings.smoothing, settings.window
            )
            result[key], done = AgeCounts(counts.edges, values), done + 1
    outcome = (
        f"were smoothed ({settings.smoothing}), keeping their totals"
        if done
        else "were not smoothed: they are not in single ages"
    )
    findings.add("note", "ages_smoothed", f"The counts of inputs.{name} {outcome}.")
    return result
