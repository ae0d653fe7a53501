"""Whether the inputs fit the parts and the changes of boundaries that the settings name."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Findings, pasted, runs, some
from lifetab.geography import Geography, Moment
from lifetab.intake.checks import alignment
from lifetab.intake.regions.rows import COUNTS, first_row, moments, summed
from lifetab.phrases import join, say

Tables = Mapping[str, pd.DataFrame]
# Our own judgement. A hierarchy is meant to be whole if it leaves out no more than this many
# regions for each that it places.
_MOST_ORPHANS = 1 / 3


def on_boundaries_of_deaths(
    tables: Tables, geography: Geography, calendar: Calendar
) -> pd.DataFrame:
    """The population, added up wherever the deaths are of a larger region than it is."""
    population = tables["population"]
    deaths = list(moments(tables["deaths"], calendar).values())
    if not geography.named or not deaths:
        return population
    names = pd.Series(None, population.index, "str")
    for year, own in moments(population, calendar).items():
        nearest = min(deaths, key=lambda moment: abs(moment.year - own.year))
        for region in nearest.present & geography.named if nearest != own else ():
            land = geography.same_land(region, [nearest, own])
            if (
                len(land) > 1
                and land & nearest.present == {region}
                and not geography.lacking(land, own)
            ):
                names[(population["year"] == year) & population["region"].isin(land)] = region
    return summed(population, names, "population")


@dataclass(frozen=True)
class Boundaries:
    tables: Tables
    geography: Geography
    calendar: Calendar
    in_total_only: Collection[str] = ()  # those that regions.parts lists under the total itself

    @cached_property
    def _moments(self) -> dict[str, dict[int | str, Moment]]:
        return {name: moments(self.tables[name], self.calendar) for name in COUNTS}

    @cached_property
    def lands(self) -> dict[str, str]:
        """For each region whose boundaries ever differ, the name of an area whose never do."""
        if not self.geography.named:
            return {}
        all_moments = {moment for own in self._moments.values() for moment in own.values()}
        with_deaths = set(self.tables["deaths"]["region"].unique())
        lands: dict[str, str] = {}
        for region in sorted(self.geography.named):
            if region in lands:
                continue
            land = self.geography.same_land(region, all_moments)
            if len(land) > 1:
                parents = [whole for whole in self.geography.wholes if whole in land]
                name = join(" with ", parents[:1] or sorted(land & with_deaths or land))
                lands |= dict.fromkeys(land, name)
        return lands

    def constant(self) -> dict[str, pd.DataFrame]:
        """The inputs on boundaries that never change, for the checks that compare times."""
        tables = dict(self.tables)
        if not self.lands:
            return tables
        for name, count in (*COUNTS.items(), ("migration", "migration")):
            if len(tables[name]):
                tables[name] = summed(tables[name], tables[name]["region"].map(self.lands), count)
        return tables

    def _check_deaths_are_whole(self, findings: Findings) -> None:
        deaths = self.tables["deaths"]
        lacking = defaultdict(list)
        for moment in self._moments["deaths"].values():
            for region in self.geography.lacking(sorted(self.geography.named), moment):
                lacking[region].append(moment.year)
        modelled = set(self.tables["indices"]["region"])
        missing = {region: years for region, years in lacking.items() if region not in modelled}
        if not missing or findings.has("incomplete_total"):
            return
        years = [year for own in missing.values() for year in own]
        short = [whole for region in missing for whole in self.geography.wholes_of(region)]
        message = say(
            "missing_deaths.declared",
            "{regions} is in regions.parts or regions.changes, but has no deaths in {years}",
            regions=some(missing),
            years=runs(years),
        )
        remedy = say(
            "missing_deaths.declared_remedy",
            "Add the deaths, spell the region as they do or give both names in regions.names, or"
            " say in regions.changes when it began or ended.",
        )
        file = deaths["file"].iloc[0]
        if short:
            message = say(
                "incomplete_total",
                "{problem}, so {total} would be short. {remedy}",
                problem=message,
                total=some(short),
                remedy=remedy,
            )
            findings.add("error", "incomplete_total", message, file)
        elif not findings.has("missing_deaths"):
            findings.add("warning", "missing_deaths", join(". ", [message, remedy]), file)

    def _check_sides(self, findings: Findings) -> None:
        """Rows for a region beside those of its successors count its people twice."""
        for name, own in self._moments.items():
            for when, moment in own.items():
                for change in self.geography.changes:
                    gone = moment.present.intersection(change.before).difference(change.after)
                    new = moment.present.intersection(change.after).difference(change.before)
                    if gone and new:
                        table = self.tables[name]
                        message = say(
                            "counted_twice.both_sides",
                            "inputs.{name} has both {gone} and {new} in {when}, but by"
                            " regions.changes the one became the other. Leave one side out with"
                            " `where`, or correct the change.",
                            name=name,
                            gone=some(sorted(gone)),
                            new=some(sorted(new)),
                            when=when,
                        )
                        rows = table[table["region"].isin(gone)]
                        findings.add("error", "counted_twice", message, *first_row(rows))

    def _has_population(self, region: str, own: Moment) -> bool:
        given = self._moments["population"]
        # A count at the turn of the year may bear the number of the year before or after.
        at_ends = self.tables["population"]["as_of"].isin(["year_start", "year_end"]).any()
        years = [own.year] if own.year in given or not at_ends else [own.year - 1, own.year + 1]
        return any(
            region in given[year].present and self.geography.is_unchanged(region, own, given[year])
            for year in years
            if year in given
        )

    def _has_census(self, region: str, own: Moment) -> bool:
        """One on its own boundaries, or one of regions that together make it up."""
        for counted in self._moments["census"].values():
            land = self.geography.same_land(region, [own, counted])
            is_whole = land & counted.present and not self.geography.lacking(land, counted)
            if is_whole and land & own.present == {region}:
                return True
        return False

    def _check_people(self, findings: Findings) -> None:
        is_given = len(self.tables["population"]) > 0
        has_people = self._has_population if is_given else self._has_census
        missing = defaultdict(list)
        for own in self._moments["deaths"].values():
            for region in sorted(own.present.intersection(self.lands)):
                if not has_people(region, own):
                    missing[region].append(own.year)
        if not missing or findings.has("no_population"):
            return
        years = [year for own in missing.values() for year in own]
        message = (
            f"{some(missing)} has deaths in {runs(years)},"
            f" but no {'population' if is_given else 'census'} on the same boundaries. Add one, or"
            " give those deaths on the boundaries that the people were counted in."
        )
        deaths = self.tables["deaths"]
        findings.add(
            "error",
            "no_population",
            message,
            *first_row(deaths[deaths["region"].isin(list(missing))]),
        )

    def _lacks_its_parent(self, region: str, orphans: Collection[str]) -> bool:
        """Whether `parts` was probably meant to name it, as when a district is new."""
        parents = self.geography.parents
        if any(change.regions & set(parents) for change in self.geography.changes_of(region)):
            return True
        sums = set(parents.values())
        placed = set(parents) - sums
        provinces = sums - {parents[each] for each in sums & set(parents)}
        return len(provinces) > 1 and len(orphans) <= _MOST_ORPHANS * len(placed)

    def _report_orphans(self, findings: Findings) -> None:
        placed = {*self.geography.parents, *self.geography.wholes, *self.in_total_only}
        deaths, total = self.tables["deaths"], self.geography.total
        orphans = sorted(set(deaths["region"].unique()) - placed)
        if not self.geography.parents or not orphans:
            return
        forgotten = [region for region in orphans if self._lacks_its_parent(region, orphans)]
        if forgotten:
            message = say(
                "incomplete_total.no_parent",
                "regions.parts gives no parent for {regions}, though it does for the regions"
                " beside it. If it has one, that sum is short: add it to its parts.",
                regions=some(forgotten),
            )
            if total:
                message += say(
                    "incomplete_total.in_total_only",
                    " If not, add {setting} under regions.parts.",
                    setting=pasted({total: forgotten}),
                )
            rows = deaths[deaths["region"].isin(forgotten)]
            findings.add("warning", "incomplete_total", message, *first_row(rows))
            return
        message = say(
            "region_without_parent",
            "regions.parts gives no parent for {regions}.",
            regions=some(orphans),
        )
        if total:
            message += say(
                "region_without_parent.total", " That is counted in {total} only.", total=total
            )
        findings.add("note", "region_without_parent", message)

    def check(self, findings: Findings) -> None:
        """What the checks on constant boundaries cannot see. It comes after them."""
        if not self.geography.named:
            return
        self._check_deaths_are_whole(findings)
        self._check_sides(findings)
        self._check_people(findings)
        self._report_orphans(findings)

    def check_rates(self, findings: Findings) -> None:
        """Of the regions that were joined for the other checks, each against its own people."""
        if self.lands and len(self.tables["population"]):
            own = {name: self.tables[name] for name in COUNTS}
            own["deaths"] = own["deaths"][own["deaths"]["region"].isin(list(self.lands))]
            alignment.check_rates(own, findings)
