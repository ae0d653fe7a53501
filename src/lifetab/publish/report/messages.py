"""The findings as the report shows them: check by check, the weightiest first."""

from itertools import chain
from typing import Any, NamedTuple

import pandas as pd
from markupsafe import Markup, escape

from lifetab.causes import RegionNames
from lifetab.findings import SHOWN_PER_CHECK
from lifetab.publish.public import Publication
from lifetab.publish.report.language import Language

# These say that some tables are not fit for use, so they come first whatever their effect.
_RULING_OUT = ("impossible_table", "forecast_collapses", "forecast_runs_away")
# A reader must not take the headline without these, so they stand beside it.
PROMINENT_CHECKS = (
    *_RULING_OUT,
    "sexes_reversed_at_65",
    "sexes_reversed_at_80",
    "sexes_reversed_in_infancy",
)
_CUT_SHORT = r" and [\d,]+ more\b"  # as `findings.some` ends a long list


class Table(NamedTuple):
    region: str
    sex: str
    year: str


class Message(NamedTuple):
    text: str
    in_english: bool
    file: str  # empty if it has none, and so is the row
    row: str


class Messages(NamedTuple):
    """The findings of one check."""

    check: str
    title: str
    shown: list[Message]
    left_out: int
    effect: str  # on e0, as it is printed; empty if it was not measured
    measure: str
    effect_in: Table | None = None  # where the effect is largest
    regions: tuple[str, ...] = ()  # those that the findings name
    may_be_of_others: bool = True  # They name no region, or their list is cut short.
    rules_out_forecast: bool = False

    def may_be_of(self, region: str) -> bool:
        return self.may_be_of_others or region in self.regions


def findings_to_show(publication: Publication) -> pd.DataFrame:
    """With the `regions` that each warning names, and whether it `may_be_of_others`."""
    english, findings = publication.tables["findings"], publication.translated("findings")
    tables = publication.tables.get("life_tables")
    names = RegionNames([] if tables is None else tables["region"].unique())
    warned = english["message"].where(english["severity"] == "warning", "")
    regions = warned.map(names.in_message)
    return findings.assign(
        in_english=findings["message"] == english["message"],
        regions=regions,
        may_be_of_others=(regions.map(len) == 0) | warned.str.contains(_CUT_SHORT),
        effect_in=english.get("effect_in"),
    )


def _message(finding: pd.Series) -> Message:
    file, row = ("" if pd.isna(cell) else str(cell) for cell in finding.reindex(["file", "row"]))
    return Message(finding["message"], finding["in_english"], file, row)


def _of_one_check(check: str, rows: pd.DataFrame, language: Language) -> Messages:
    titles = language.words["warnings"]
    shown = [_message(finding) for _, finding in rows.head(SHOWN_PER_CHECK).iterrows()]
    years, measure, table = rows.iloc[0].reindex(["e0_effect", "effect_measure", "effect_in"])
    is_measured = pd.notna(years)
    return Messages(
        check,
        titles.get(check, titles["other"]),
        shown,
        left_out=len(rows) - len(shown),
        effect=f"{years:.1f}" if is_measured else "",
        measure=measure,
        # From the right, as a region's name may have commas of its own.
        effect_in=Table(*table.rsplit(", ", 2)) if is_measured else None,
        regions=tuple(dict.fromkeys(chain.from_iterable(rows["regions"]))),
        may_be_of_others=bool(rows["may_be_of_others"].any()),
        rules_out_forecast=check in _RULING_OUT and bool((rows["stage"] == "forecast").any()),
    )


def _rank(warning: Messages) -> tuple[bool, bool, bool]:
    is_measured = bool(warning.effect)
    is_next = is_measured or warning.check in PROMINENT_CHECKS
    return (warning.check not in _RULING_OUT, not is_measured, not is_next)


def messages(findings: pd.DataFrame, severity: str, language: Language) -> list[Messages]:
    by_check = findings[findings["severity"] == severity].groupby("check", sort=False)
    # The findings come ranked by their effect, where it was measured, and sorting keeps that.
    return sorted((_of_one_check(check, rows, language) for check, rows in by_check), key=_rank)


def forecast_warnings(warnings: list[Messages], regions: list[str]) -> list[dict[str, Any]]:
    """What the scripts show beside a forecast, with the regions in whose view they do so."""
    return [
        {
            "title": warning.title,
            "texts": [message.text for message in warning.shown],
            "named": warning.regions,
            "regions": [region for region in regions if warning.may_be_of(region)],
        }
        for warning in warnings
        if warning.rules_out_forecast
    ]


def place_of_effect(table: Table, language: Language) -> Markup:
    sex = language.words["labels"][table.sex]
    parts = [language.names([table.region]), sex, language.digits(table.year)]
    return escape(language.writing["comma"]).join(parts)
