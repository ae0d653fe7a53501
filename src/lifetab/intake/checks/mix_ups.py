"""Counts that are sound in themselves, but are in the wrong place.

Every limit here is our own judgement, and none of them changes a figure.
"""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Mask
from lifetab.findings import Findings, some
from lifetab.intake.regions.rows import COUNTS, first_row_of, time_of
from lifetab.phrases import join, key_label, say, term

# Two series that have this many events, in this many age groups, are not alike by chance.
_FEWEST_ALIKE, _FEWEST_GROUPS_ALIKE = 100, 8

# The sexes are compared in these bands of age, with the same bands in the nearest other years.
_BANDS = (0, 15, 40, 60, 75)
_NEAREST_YEARS = 4
# Exchanging the sexes must lower chi-squared by this much, and to this share of what it was.
_SWAP_GAIN, _SWAP_LEAVES = 40, 0.2
_SMALLEST_SWAP = 0.04  # in some band, the change in men's share
_NEAREST_IN_SIZE = 3  # the larger regions with which one is compared in the same way


def _check_repeats(table: pd.DataFrame, name: str, findings: Findings) -> None:
    """The same count at every age, for two years, two regions or the two sexes."""
    keys = ["region", time_of(table), "sex"]
    ordered = table[[*keys, "age", COUNTS[name]]].sort_values([*keys, "age"])
    counts = ordered[COUNTS[name]].to_numpy()
    alike = defaultdict(list)
    for series, places in ordered.groupby(keys).indices.items():
        own = counts[places]
        if own.sum() >= _FEWEST_ALIKE and np.count_nonzero(own) >= _FEWEST_GROUPS_ALIKE:
            alike[own.tobytes()].append(series)
    repeats = [each for each in alike.values() if len(each) > 1]
    if not repeats:
        return
    # Where both sexes repeat alike, the region and the time are enough to name.
    named = []
    for group in repeats:
        parts = 2 if len({sex for *_, sex in group}) == 1 else 3
        named.append(some([key_label(*series[:parts]) for series in group], 3))
    listed = some(["(" + each + ")" for each in named], 3)
    message = say(
        "repeated_counts",
        "inputs.{name} has the very same count at every age in {series}. See whether one file or"
        " sheet was given twice, or copied and never filled in.",
        name=name,
        series=listed,
    )
    region, when, _ = repeats[0][1]
    findings.add("warning", "repeated_counts", message, *first_row_of(table, region, when))


def _is_swapped(men: Floats, everyone: Floats, usual: Floats) -> Mask:
    """For each time: whether women's share in each band, and not men's, is like men's `usual`."""
    share = (men + 0.5) / (everyone + 1)
    weight = everyone / (usual * (1 - usual))
    as_stated = (weight * (share - usual) ** 2).sum(axis=1)
    exchanged = (weight * (1 - share - usual) ** 2).sum(axis=1)
    fits_better = (as_stated - exchanged > _SWAP_GAIN) & (exchanged < _SWAP_LEAVES * as_stated)
    return fits_better & (np.abs(share - usual) > _SMALLEST_SWAP).any(axis=1)


def _swapped_times(men: pd.DataFrame, women: pd.DataFrame) -> list[object]:
    """Of one region, whose counts have the same row for each time and column for each band."""
    if len(men) < 2:
        return []
    male = men.to_numpy(float)
    everyone = male + women.to_numpy(float)
    shares = (male + 0.5) / (everyone + 1)
    places = np.arange(len(men))
    distances = np.abs(places - places[:, None])
    nearest = np.argsort(distances, kind="stable")[:, : _NEAREST_YEARS + 1]
    # The median, with the year itself, is that of the majority. Two years have no majority.
    usual = np.median(shares[nearest if len(men) > 2 else nearest[:, 1:]], axis=1)
    return list(men.index[_is_swapped(male, everyone, usual)])


def _check_sexes(table: pd.DataFrame, name: str, findings: Findings) -> None:
    known = table[table["sex"].isin(["female", "male"]) & table["age"].notna()]
    if known["sex"].nunique() < 2:
        return
    known = known.assign(band=np.searchsorted(_BANDS, known["age"].astype(int), side="right"))
    counts = known.groupby(["region", time_of(table), "sex", "band"])[COUNTS[name]].sum()
    regions_of = defaultdict(list)
    for region, own in counts.unstack(["sex", "band"]).groupby("region"):
        own = own.droplevel("region").dropna(axis=1, how="all").dropna()
        if own.columns.get_level_values("sex").nunique() == 2:
            men, women = own["male"].align(own["female"], join="inner")
            swapped = _swapped_times(men, women)
            if swapped:
                regions_of[tuple(swapped)].append(region)
    for times, regions in regions_of.items():
        message = say(
            "sexes_exchanged",
            "in inputs.{name} the sexes seem to be swapped for {regions} in {times}: by age, the"
            " men are like the women of the other years, and the women like the men. Check the"
            " headers or codes, and say what they mean with `labels`.",
            name=name,
            regions=some(regions),
            times=join(" or ", map(term, times)),
        )
        place = first_row_of(table, regions[0], times[-1])
        findings.add("warning", "sexes_exchanged", message, *place)


def _check_regions(deaths: pd.DataFrame, findings: Findings) -> None:
    """Two regions of about one size, whose names are exchanged in a year. Others make a jump."""
    known = deaths.dropna(subset="age")
    if known["region"].nunique() < 2 or known["year"].nunique() < 3:
        return
    known = known.assign(band=np.searchsorted(_BANDS, known["age"].astype(int), side="right"))
    counts = known.groupby(["region", "year", "band"])["deaths"].sum().unstack("band").fillna(0)
    own = {region: rows.droplevel("region") for region, rows in counts.groupby("region")}
    by_size = sorted(own, key=lambda region: own[region].sum(axis=1).median())
    for place, region in enumerate(by_size):
        for other in by_size[place + 1 : place + 1 + _NEAREST_IN_SIZE]:
            first, second = own[region].align(own[other], join="inner")
            years = _swapped_times(first, second) if len(first) >= 3 else []
            # Over a longer time, one region may truly have overtaken the other.
            years = [year for year in years if (abs(first.index - year) <= 2).sum() >= 3]
            if years:
                message = say(
                    "regions_exchanged",
                    "the deaths of {region} and {other} seem to be swapped in {years}: by number"
                    " and age, each is like the other region in the other years. Check the names"
                    " or codes in that file.",
                    region=region,
                    other=other,
                    years=join(" and ", map(term, years)),
                )
                row = first_row_of(deaths, region, years[-1])
                findings.add("warning", "regions_exchanged", message, *row)


def check_mix_ups(tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    for name in ("deaths", "population", "census"):
        if len(tables[name]):
            _check_repeats(tables[name], name, findings)
            _check_sexes(tables[name], name, findings)
    if len(tables["deaths"]):
        _check_regions(tables["deaths"], findings)
