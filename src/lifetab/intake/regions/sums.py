"""Regions that are sums of others, found by their deaths whatever they are called.

Deaths scatter by chance from age to age, and no two regions scatter alike. So if a region's
deaths follow the sum of some others' far more closely than chance allows, they are the same
deaths. The others are looked for by non-negative least squares.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import nnls
from scipy.special import chdtr

from lifetab.arrays import Floats, Ints, Mask
from lifetab.findings import Findings, pasted, some
from lifetab.geography import Geography
from lifetab.intake.regions.rows import first_row, time_of
from lifetab.phrases import say

# All these limits are our own judgement.
_FEWEST_CELLS = 10  # that have deaths; fewer can agree by chance
_MOST_CELLS = 240  # more are pooled, which bounds the time and loses no sum
# Chi-squared for each cell is about 1 between regions that only resemble each other, and about
# 0.05 if a twentieth of a sum's deaths are in none of its parts.
_MOST_CHI_SQUARED = 0.25
_MOST_PROBABILITY = 1e-9  # that chance alone makes it so small
_MOST_UNPLACED = 0.1  # the share by which a sum may exceed its parts
_SAME_SHAPE = 0.01  # the most by which two regions' shares of deaths by age differ in all
_ROUNDING = 0.5  # of each part
_MOST_PEOPLE_APART = 0.005  # where the deaths add up only nearly, the people must add up to this

Sums = dict[str, list[str]]


@dataclass(frozen=True)
class _Cells:
    regions: list[str]
    deaths: Floats  # shaped (region, year, cell)
    has_year: Mask  # shaped (region, year)
    is_unknown: Mask
    people: Floats  # shaped (region, time); NaN where a region has none

    @classmethod
    def of(cls, deaths: pd.DataFrame, people: pd.DataFrame, unknown: Collection[str]) -> "_Cells":
        """The ages are grouped as all the regions have them."""
        region, regions = pd.factorize(deaths["region"], sort=True)
        year, years = pd.factorize(deaths["year"], sort=True)
        sex, sexes = pd.factorize(deaths["sex"], sort=True)
        whole = deaths[~deaths["region"].isin(unknown)]
        having = whole.groupby("age")["region"].nunique()
        starts = having.index[having == having.max()].to_numpy(float)
        group = np.searchsorted(starts, deaths["age"].to_numpy(float, na_value=-1), side="right")
        counts = np.zeros((len(regions), len(years), len(sexes), len(starts) + 1))
        np.add.at(counts, (region, year, sex, group), deaths["deaths"].to_numpy(float).clip(0))
        has_year = np.zeros(counts.shape[:2], bool)
        has_year[region, year] = True
        totals = people.groupby(["region", time_of(people)])["population"].sum().unstack()
        totals = totals.reindex(regions).astype(float)
        is_unknown = totals.index.isin(unknown)
        totals[is_unknown] = totals[is_unknown].fillna(0)
        return cls(
            list(regions),
            counts.reshape(*has_year.shape, -1),
            has_year,
            is_unknown,
            totals.to_numpy(),
        )

    def pooled(self, years: Mask) -> Floats:
        """Shaped (region, cell), of these years."""
        cells = self.deaths[:, years].reshape(len(self.regions), -1)
        firsts = np.unique(np.linspace(0, cells.shape[1], _MOST_CELLS, endpoint=False).astype(int))
        return np.add.reduceat(cells, firsts, axis=1)

    def adds_up(self, whole: int, parts: Ints) -> bool:
        years = self.has_year[whole]
        own = self.deaths[whole, years].ravel()
        theirs = self.deaths[parts][:, years].sum(axis=0).ravel()
        filled = own + theirs > 0
        if filled.sum() < _FEWEST_CELLS or not theirs.any():
            return False
        own, theirs = own[filled], theirs[filled]
        if np.allclose(own, theirs, rtol=1e-6, atol=0.01):
            return True
        rounding = _ROUNDING * np.sqrt(len(own) * (len(parts) + 1))
        if not -rounding <= own.sum() - theirs.sum() <= _MOST_UNPLACED * own.sum() + rounding:
            return False
        scaled = theirs * own.sum() / theirs.sum()
        chi_squared = ((own - scaled) ** 2 / (own + scaled)).sum()
        if chi_squared > _MOST_CHI_SQUARED * len(own):
            return False
        if chdtr(len(own), chi_squared) > _MOST_PROBABILITY:
            return False
        apart = np.abs(self.people[parts].sum(axis=0) - self.people[whole])
        return not (apart > _MOST_PEOPLE_APART * self.people[whole]).any()


def _with_fractions(chosen: Mask, deaths: Floats) -> Mask:
    """Districts that were made as fixed shares of a province stand for each other in a fit."""
    shapes = deaths / deaths.sum(axis=1, keepdims=True)
    distances = np.abs(shapes[:, None] - shapes[chosen]).sum(axis=2)
    return (distances < _SAME_SHAPE).any(axis=1)


def _guesses(own: Floats, others: Floats, is_unknown: Mask) -> Iterator[Mask]:
    """Which of the others may be the parts, the quickest guess first."""
    yield np.ones(len(others), bool)
    yield ~is_unknown
    weights = 1 / np.sqrt(own + 1)
    try:
        multiples, _ = nnls((others * weights).T, own * weights)
    except RuntimeError:  # it need not settle among regions that are all but proportional
        return
    yield multiples > 0.5
    if multiples.max() > 1:
        yield _with_fractions(multiples > 0.5, others)


def _parts_among(whole: int, others: Ints, cells: _Cells, pooled: Floats) -> Ints | None:
    own = pooled[whole]
    # A part has no more deaths than its whole at any age, but for rounding.
    fits = (pooled[others] <= own + _ROUNDING * (1 + np.sqrt(own))).all(axis=1)
    others = others[fits & pooled[others].any(axis=1)]
    if not others.size or pooled[others].sum() < (1 - _MOST_UNPLACED) * own.sum():
        return None
    for guess in _guesses(own, pooled[others], cells.is_unknown[others]):
        if cells.adds_up(whole, others[guess]):
            return others[guess]
    return None


def sums_among(deaths: pd.DataFrame, people: pd.DataFrame, unknown: Collection[str]) -> Sums:
    """Each region that is a sum, with its parts, from the smallest. Parts may be sums too."""
    if deaths["region"].nunique() < 2:
        return {}
    cells = _Cells.of(deaths, people, unknown)
    sizes = cells.deaths.sum(axis=(1, 2)) / cells.has_year.sum(axis=1)
    is_sum = np.zeros(len(sizes), bool)
    is_part = np.zeros(len(sizes), bool)
    is_smaller = cells.is_unknown.copy()
    pooled: dict[bytes, Floats] = {}
    found: dict[int, Ints] = {}
    copies: list[int] = []  # the regions that another is the same as
    for whole in np.argsort(sizes, kind="stable"):
        if cells.is_unknown[whole]:
            continue
        years = cells.has_year[whole].tobytes()
        if years not in pooled:
            pooled[years] = cells.pooled(cells.has_year[whole])
        # A nation is its provinces, if they have been found. Other groupings cut across those.
        choices = [is_smaller & ~is_part]
        if is_sum.any():
            choices.append(is_smaller & ~is_sum)
        if copies:
            # Two regions that are the same may also be the two halves of a third.
            choices.append(is_smaller & (~is_part | np.isin(np.arange(len(sizes)), copies)))
        for choice in choices:
            parts = _parts_among(whole, np.flatnonzero(choice), cells, pooled[years])
            if parts is not None:
                found[whole] = parts
                is_sum[whole] = True
                is_part[parts] = True
                if len(parts) == 1:
                    copies.append(parts[0])
                # A region that is a part beside its own parts was not their sum after all.
                for part in set(parts) & set(found):
                    if set(found[part]) <= set(parts):
                        del found[part]
                        is_sum[part] = False
                break
        is_smaller[whole] = True
    return {
        cells.regions[whole]: [cells.regions[part] for part in parts]
        for whole, parts in found.items()
    }


def _remedy(sums: Sums, regions: Collection[str], geography: Geography) -> str:
    """The settings under which nobody is counted twice."""
    declared: Sums = {}
    for part, parent in geography.parents.items():
        declared.setdefault(parent, []).append(part)
    all_parts = [part for parts in sums.values() for part in parts]
    tops = [region for region in regions if region not in all_parts]
    copies = {parts[0]: [whole] for whole, parts in sums.items() if len(parts) == 1}
    if len(copies) == len(sums):
        left_out = pasted({"where": {"region": {"not": list(sums)}}})
        return say(
            "counted_twice.copy",
            "If it has one part only, set {setting}. If it is another name for it, leave it out of"
            " each input with {hint}.",
            setting=pasted({"regions": {"parts": declared | sums}}),
            hint=left_out,
        )
    if len(set(all_parts)) < len(all_parts):
        left_out = pasted({"where": {"region": {"not": list(sums)}}})
        return say(
            "counted_twice.overlapping",
            "These sums overlap, so leave them out of each input with {hint}.",
            hint=left_out,
        )
    settings: dict[str, object] = {"total": geography.total} if geography.total else {}
    parts = declared | sums
    if len(tops) == 1:
        (nation,) = tops
        del parts[nation]
        if geography.total:
            settings["names"] = {geography.total: nation}
        else:
            settings["total"] = nation
    if parts:
        settings["parts"] = parts
    setting = pasted({"regions": settings})
    return say(
        "counted_twice.setting",
        "Add the setting {setting}, and such rows are checked and not counted again.",
        setting=setting,
    )


def report_sums(
    sums: Sums,
    deaths: pd.DataFrame,
    unknown: Collection[str],
    geography: Geography,
    findings: Findings,
) -> None:
    if not sums:
        return
    twice_in = [
        shared
        for whole, parts in sums.items()
        for shared in geography.wholes_of(whole)
        if geography.within(shared, parts)
    ]
    largest = next(reversed(sums))
    parts = sums[largest]
    relation = (
        say("region_is_sum.sum", "the sum of those")
        if len(parts) > 1
        else say("region_is_sum.same", "the same as those")
    )
    message = say(
        "region_is_sum",
        "the deaths of {region} are {relation} of {parts}",
        region=largest,
        relation=relation,
        parts=some(parts),
    )
    if len(sums) > 1:
        message += say(
            "region_is_sum.others", " (other sums: {regions})", regions=some(list(sums)[:-1])
        )
    regions = [region for region in deaths["region"].unique() if region not in unknown]
    place = first_row(deaths[deaths["region"] == largest])
    remedy = _remedy(sums, regions, geography)
    if not twice_in:
        message += say(
            "region_is_sum.apart",
            ". Nothing adds them up, so each is taken as a population of its own. {remedy}",
            remedy=remedy,
        )
        findings.add("note", "region_is_sum", message, *place)
        return
    message += say(
        "counted_twice.sum",
        ", so {wholes} would count them twice. {remedy}",
        wholes=some(twice_in),
        remedy=remedy,
    )
    # Two regions that are alike may also be a test, or a file copied by mistake.
    is_sure = any(len(parts) > 1 for parts in sums.values())
    findings.add("error" if is_sure else "warning", "counted_twice", message, *place)


def all_parts(sums: Mapping[str, list[str]]) -> dict[str, set[str]]:
    """Each sum with its parts at every level. A sum comes after those that it holds."""
    found: dict[str, set[str]] = {}
    for whole, parts in sums.items():
        found[whole] = set(parts).union(*(found.get(part, ()) for part in parts))
    return found
