"""Measuring the age quality of the censuses, and the remedies that the settings ask for."""

import numpy as np
import pandas as pd

from lifetab.ages import AgeCounts, CensusCounts, Key
from lifetab.arrays import Floats
from lifetab.findings import Findings, some
from lifetab.keys import CensusKey
from lifetab.phrases import key_label, say
from lifetab.population.heaping import BACHI_LAST_AGE, bachi, myers, un_index_of, whipple
from lifetab.population.smoothing import FEWEST_AGES, smooth_counts
from lifetab.settings.stages import Exposure

ROUGH_WHIPPLE = 125  # the United Nations' bound of "rough" ages
_WHIPPLE_AGES = slice(23, 63)
_UN_INDEX_EDGES = np.arange(0, 76, 5)
# Our own choice: below this age deaths fall too steeply for any of the smoothing methods.
_DEATHS_SMOOTHED_FROM = 10


def single_run(counts: AgeCounts) -> Floats:
    """The counts of the single ages with which the groups begin."""
    return counts.values[np.logical_and.accumulate(counts.widths == 1)]


def _heaping_indices(counts: AgeCounts) -> dict[str, float]:
    """NaN unless the census has single ages, with somebody at each of Whipple's.

    Bachi's index needs more ages than the others, and a census closed at 75+ lacks them.
    """
    ages = single_run(counts)
    if len(ages) < _WHIPPLE_AGES.stop or not ages[_WHIPPLE_AGES].all():
        return dict.fromkeys(("whipple", "myers", "bachi"), np.nan)
    end_of_last_decade = len(ages) // 10 * 10 - 1
    return {
        "whipple": whipple(ages),
        "myers": myers(ages, last=min(89, end_of_last_decade)),
        "bachi": bachi(ages) if len(ages) > BACHI_LAST_AGE else np.nan,
    }


def _un_index(censuses: CensusCounts, key: CensusKey) -> float:
    """NaN unless both sexes have somebody in each five-year group below 75."""
    groups = {}
    for sex in ("male", "female"):
        counts = censuses.get(key._replace(sex=sex))
        if counts is None or not np.isin(_UN_INDEX_EDGES, counts.starts).all():
            return np.nan
        groups[sex] = counts.regroup(_UN_INDEX_EDGES).values
        if not groups[sex].all():
            return np.nan
    return un_index_of(groups["male"], groups["female"])


def age_quality(censuses: CensusCounts, settings: Exposure, findings: Findings) -> pd.DataFrame:
    """The indices of each census, with a warning if its ages are heaped and left so."""
    rows = []
    heaped: dict[CensusKey, float] = {}
    for key, counts in censuses.items():
        indices = _heaping_indices(counts)
        rows.append({**key._asdict(), **indices, "un_index": _un_index(censuses, key)})
        if indices["whipple"] > ROUGH_WHIPPLE:
            heaped[key] = indices["whipple"]
    will_be_smoothed = settings.smoothing != "none" and "census" in settings.smooth
    if heaped and not will_be_smoothed:
        places = some(key_label(key.region, key.date) for key in heaped)
        findings.add(
            "warning",
            "census_heaping",
            say(
                "census_heaping",
                "Ages are heaped on 0 and 5 (Whipple's index up to {index:.0f}) in the census of"
                " {censuses}. Consider `exposure.smoothing: sprague`.",
                index=max(heaped.values()),
                censuses=places,
            ),
        )
    return pd.DataFrame(rows)


def remedied(
    series: dict[Key, AgeCounts], name: str, settings: Exposure, findings: Findings
) -> dict[Key, AgeCounts]:
    """The counts of one input, after what the settings ask for against misreported ages."""
    series = _smoothed(series, name, settings, findings)
    if settings.open_age is None:
        return series
    findings.add(
        "note",
        "ages_joined",
        say(
            "ages_joined", "Ages from {age} were joined, and then modelled.", age=settings.open_age
        ),
    )
    return {key: counts.closed_at(settings.open_age) for key, counts in series.items()}


def _smoothed(
    series: dict[Key, AgeCounts], name: str, settings: Exposure, findings: Findings
) -> dict[Key, AgeCounts]:
    if settings.smoothing == "none" or name not in settings.smooth or not series:
        return series
    first = _DEATHS_SMOOTHED_FROM if name == "deaths" else 0
    smoothed = {}
    for key, counts in series.items():
        ages = single_run(counts)
        if len(ages) >= first + FEWEST_AGES:
            values = counts.values.copy()
            values[first : len(ages)] = smooth_counts(
                ages[first:], settings.smoothing, settings.window
            )
            smoothed[key] = AgeCounts(counts.edges, values)
    if smoothed:
        outcome = say(
            "ages_smoothed.done",
            "were smoothed ({method}), keeping their totals",
            method=settings.smoothing,
        )
    else:
        outcome = say("ages_smoothed.not_done", "were not smoothed: they are not in single ages")
    findings.add(
        "note",
        "ages_smoothed",
        say("ages_smoothed", "The counts of inputs.{name} {outcome}.", name=name, outcome=outcome),
    )
    return series | smoothed
