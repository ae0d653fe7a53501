"""The sentences that open the report. Each can be checked against the published figures."""

import math
from collections.abc import Sequence

import pandas as pd
from markupsafe import Markup

from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.public import Publication
from lifetab.publish.report.language import Language
from lifetab.publish.report.messages import Messages, place_of_effect
from lifetab.rounding import number_text, rounded

_MOST_TIED_NAMES = 3  # Our own choice, to keep a sentence short.
# These may name a region without faulting its figures: as the lender of a pattern, or for its code.
_NAMING_IN_PASSING = ("pattern_borrowed", "sdmx_areas")

Point = list[Markup]  # its sentences


class KeyPoints:
    """Of life expectancy at birth in `region`. `expectancies` are as in latest.py."""

    def __init__(
        self, publication: Publication, expectancies: pd.DataFrame, region: str, language: Language
    ) -> None:
        self._publication, self._language = publication, language
        self._geography = publication.settings.regions.geography
        self._at_birth = expectancies[expectancies["age"] == 0]
        own = self._at_birth[self._at_birth["region"] == region]
        self._by_sex = own[own["year"] == own["year"].max()].set_index("sex", drop=False)
        sex = "both" if "both" in self._by_sex.index else self._by_sex.index[0]
        self._series = own[own["sex"] == sex].sort_values("year")
        self._last = self._series.iloc[-1]

    def _say(self, key: str, /, **values: object) -> Markup:
        return self._language.sentence("points", key, **values)

    def _years(self, value: float) -> str:
        return self._language.digits(number_text(abs(value), life_table_precisions()["ex"]))

    def _stressed(self, value: float) -> Markup:
        return Markup("<b>{}</b>").format(self._years(value))

    def _period(self, row: pd.Series) -> str:
        return self._language.period(row["year"], row["span"])

    def _interval(self, row: pd.Series) -> Point:
        if row[["ex_lower", "ex_upper"]].isna().any():
            return []
        level = self._language.digits(f"{100 * self._publication.settings.level:g}")
        lower, upper = self._years(row["ex_lower"]), self._years(row["ex_upper"])
        return [self._say("interval", level=level, lower=lower, upper=upper)]

    def level(self) -> Point:
        last = self._last
        region = self._language.names([last["region"]])
        values = {"region": region, "period": self._period(last), "e0": self._stressed(last["ex"])}
        point = [self._say(f"level_{last['sex']}", **values), *self._interval(last)]
        return point + [self._say(mark) for mark in last["status"].split(", ") if mark != "final"]

    def change(self) -> Point:
        """Against the last period that shares no year, so that their chance is independent."""
        last = self._last
        earlier = self._series[self._series["year"] <= last["year"] - last["span"]]
        if earlier.empty:
            return []
        before = earlier.iloc[-1]
        first_year = before["year"] - before["span"] + 1
        changes = self._geography.changes_of(last["region"])
        if any(first_year < change.year <= last["year"] for change in changes):
            return []  # The two figures are not of the same land.
        change = round(last["ex"] - before["ex"], 6)
        if change == 0:
            return [self._say("unchanged", period=self._period(before))]
        direction = "rose" if change > 0 else "fell"
        point = [self._say(direction, change=self._stressed(change), period=self._period(before))]
        # The other doubts are much the same in both periods, so they would hide a real change.
        chance = round(math.hypot(last["ex_margin_sampling"], before["ex_margin_sampling"]), 6)
        if math.isnan(chance):
            return [*point, self._say("chance_unknown")]
        if abs(change) <= chance:
            return [*point, self._say("within_chance")]
        point.append(self._say("beyond_chance"))
        if {last["grade"], before["grade"]} != {"A"}:
            point.append(self._say("or_registration"))
        return point

    def sexes(self) -> Point:
        if not {"female", "male"} <= set(self._by_sex.index):
            return []
        women, men = self._by_sex["ex"][["female", "male"]]
        values = {"women": self._years(women), "men": self._years(men)}
        if women == men:
            return [self._say("sexes_equal", **values)]
        key = "women_longer" if women > men else "men_longer"
        return [self._say(key, gap=self._stressed(women - men), **values)]

    def _tied(self, rows: pd.DataFrame) -> Markup:
        names = self._language.names(sorted(rows["region"])[:_MOST_TIED_NAMES])
        if len(rows) > _MOST_TIED_NAMES:
            more = self._language.digits(len(rows) - _MOST_TIED_NAMES)
            return self._say("and_more", names=names, count=more)
        return names

    def regions(self) -> Point:
        """Of the highest level that has several, in the same period. None is only a model's."""
        same = ["sex", "year", "span"]
        rows = self._at_birth[(self._at_birth[same] == self._last[same]).all(axis=1)]
        rows = rows[rows["basis"] != "modelled"]
        levels = [own for _, own in rows.groupby(rows["region"].map(self._geography.level))]
        peers = next((own for own in levels if own["ex"].nunique() > 1), None)
        if peers is None:
            return []
        highest, lowest = (peers[peers["ex"] == peers["ex"].agg(end)] for end in ("max", "min"))
        point = [
            self._say(
                "regions",
                highest=self._tied(highest),
                most=self._stressed(highest["ex"].iloc[0]),
                lowest=self._tied(lowest),
                least=self._stressed(lowest["ex"].iloc[0]),
            )
        ]
        rivals_above = peers.drop(highest.index)["ex_upper"] >= highest["ex_lower"].min()
        rivals_below = peers.drop(lowest.index)["ex_lower"] <= lowest["ex_upper"].max()
        if rivals_above.any() or rivals_below.any():
            point.append(self._say("order_uncertain"))
        return point

    def _shock(self) -> Point:
        """Without it, the recovery from an exceptional year would be read as the trend."""
        excess, keys = self._publication.tables.get("excess_deaths"), ["region", "sex", "year"]
        if excess is None or not (excess[keys] == self._last[keys]).all(axis=1).any():
            return []
        return [self._say("after_shock", year=self._language.digits(self._last["year"]))]

    def _doubts_of_forecast(self, warnings: Sequence[Messages]) -> Point:
        region, sentences = self._last["region"], []
        for warning in warnings:
            if warning.rules_out_forecast and warning.may_be_of(region):
                key = "forecast_unfit" if region in warning.regions else "forecasts_unfit"
                sentences.append(self._say(key, title=warning.title))
        return sentences

    def forecast(self, warnings: Sequence[Messages] = ()) -> Point:
        rows, last = self._publication.tables.get("forecast_life_tables"), self._last
        if rows is None:
            return []
        rows = rows[(rows["age"] == 0) & (rows["year"] > last["year"])]
        rows = rows[(rows["region"] == last["region"]) & (rows["sex"] == last["sex"])]
        rows = rounded(rows[rows["kind"] == "complete"], life_table_precisions())
        if rows.empty:
            return []
        target = rows.loc[rows["year"].idxmax()]
        values = {"e0": self._stressed(target["ex"]), "period": self._period(target)}
        region = self._language.names([last["region"]])
        point = [self._say("forecast", region=region, **values), *self._interval(target)]
        return point + self._shock() + self._doubts_of_forecast(warnings)

    def grade(self) -> Point:
        quality, keys = self._publication.tables["quality"], ["region", "sex", "year", "span"]
        row = quality[(quality[keys] == self._last[keys]).all(axis=1)].iloc[0]
        grade = Markup("<b>{}</b>").format(row["grade"])
        reasons = [self._language.sentence("reasons", code) for code in row["reasons"].split()]
        return [self._say("grade", grade=grade), *reasons]

    def _bears_on_headline(self, warning: Messages) -> bool:
        region = self._last["region"]
        if warning.effect_in and warning.effect_in.region == region:
            return True
        if warning.check in _NAMING_IN_PASSING:
            return False
        # A warning that names no region and has no effect may be of anything, such as a file.
        return warning.may_be_of(region) if warning.effect else region in warning.regions

    def caveat(self, warnings: list[Messages]) -> Point:
        if not warnings:
            return [self._say("no_caveat")]
        first = next(filter(self._bears_on_headline, warnings), warnings[0])
        # Only a measured effect makes one warning the main one.
        key = "caveat" if first.effect or len(warnings) == 1 else "a_caveat"
        point = [self._say(key, title=first.title.removesuffix("."))]
        if first.effect_in:
            effect = {
                "table": place_of_effect(first.effect_in, self._language),
                "measure": self._language.words["effects"][first.measure],
                "years": self._language.digits(first.effect),
            }
            point.append(self._say("caveat_effect", **effect))
        return point

    def revision(self) -> Point:
        revision = self._publication.revision
        if revision is None or revision.moved.empty:
            return []
        largest = revision.moved["e0_change"].abs().max()
        if largest == 0:
            return []
        release = self._language.names([revision.since])
        return [self._say("revised", release=release, years=self._stressed(largest))]

    def all(self, warnings: list[Messages]) -> list[Markup]:
        points = [self.level(), self.change(), self.sexes(), self.regions()]
        points += [self.forecast(warnings), self.revision(), self.grade(), self.caveat(warnings)]
        return [Markup(" ").join(point) for point in points if point]
