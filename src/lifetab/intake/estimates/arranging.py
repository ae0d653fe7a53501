"""The figures of all an input's files, under the project's regions and with a row for each key."""

from typing import NamedTuple

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.checks.structure import drop_duplicates
from lifetab.intake.declaration import Checking
from lifetab.intake.estimates.countries import country_called, how_to_choose
from lifetab.intake.meanings.vocabulary import key
from lifetab.phrases import say


class _Regions(NamedTuple):
    parts: list[str]  # those that have deaths or indices
    total: str | None
    wholes: list[str]  # the total, and the sums that regions.parts names

    @property
    def whole(self) -> str | None:
        """The region that is the whole population, if there is one."""
        return self.parts[0] if len(self.parts) == 1 else self.total

    def spelling(self, place: str) -> str | None:
        """The project's own name for a place, if it is one of its regions."""
        for region in (*self.parts, *self.wholes):
            if key(region) == key(place):
                return region
        return None


def _regions(checking: Checking) -> _Regions:
    names = pd.concat([checking.ingested[name]["region"] for name in ("deaths", "indices")])
    regions = names.dropna().unique().tolist()
    parts = [region for region in regions if key(region) != key(checking.total or "")]
    parts = [region for region in parts if region not in checking.unknown_regions]
    return _Regions(parts or regions, checking.total, checking.geography.wholes)


def _as_the_whole(places: list[str], project: str, regions: _Regions) -> dict[str, str]:
    """For a file of countries: the one that is the project's."""
    country = places[0]
    if len(places) > 1:
        match = country_called([project, regions.total, regions.whole], places)
        if match is None:
            raise InputError(how_to_choose(project, places))
        country = match
    region = regions.spelling(country) or regions.whole
    if region is None:
        raise InputError(
            f"its figures are for {country}, but the deaths are of {some(regions.parts)}. Name"
            " their sum in regions.total, or give the input the `region` that it is for."
        )
    return {country: region}


def _regions_of_file(rows: pd.DataFrame, regions: _Regions) -> dict[str, str]:
    """The project's region for each place in one file that is to be used."""
    places, project = rows["region"].unique().tolist(), rows["project"].iloc[0]
    spelt = {place: regions.spelling(place) for place in places}
    known = {place: region for place, region in spelt.items() if region}
    strangers = [place for place in places if place not in known]
    if not strangers:
        return known
    if rows["is_country"].all() or len(regions.parts) == 1:
        return _as_the_whole(places, project, regions)
    # Among several regions, a strange name may be a misspelt province: it must not pass for the
    # whole country unless it is the project's own.
    if len(strangers) == 1 and country_called([project], strangers):
        return known | _as_the_whole(strangers, project, regions)
    raise InputError(
        f"it has {some(strangers)}, which the deaths do not. Their regions are"
        f" {some(regions.parts)}: spell them alike, remove those rows, or give the input the"
        " `region` that it is for."
    )


def _under_our_regions(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    regions = _regions(checking)
    if not regions.parts or table.empty:
        return table  # there are no tables for the estimates to serve
    parts = [table.iloc[:0]]
    # One file may be named twice, each time for another region.
    for (file, _), rows in table.groupby(["file", "is_country"], sort=False):
        try:
            ours = _regions_of_file(rows, regions)
        except InputError as error:
            checking.findings.add("error", "unknown_region", str(error), file)
            continue
        left_out = rows["region"].nunique() - len(ours)
        for place, region in ours.items():
            if left_out or place != region:
                message = say(
                    "region_matched",
                    "the figures of {place} are used for {region}.",
                    place=place,
                    region=region,
                )
                if left_out:
                    message += say(
                        "region_matched.others",
                        " Those of {count:,} other place(s) are left out.",
                        count=left_out,
                    )
                checking.findings.add("note", "region_matched", message, file)
        parts.append(rows.assign(region=rows["region"].map(ours)).dropna(subset="region"))
    return pd.concat(parts)


def arrange_estimates(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """Different figures of one key may come from different rows or files; none may come twice."""
    table = _under_our_regions(table, checking)
    keys = list(checking.columns.keys)
    figures = [
        drop_duplicates(table.dropna(subset=name), keys, checking.findings)
        for name in checking.columns.values
    ]
    return pd.concat(figures).sort_index().groupby(keys, as_index=False, sort=False).first()
