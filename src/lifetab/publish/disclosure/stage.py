"""The stages' tables, less all that would give away a small count."""

from collections import ChainMap
from collections.abc import Mapping

import pandas as pd

from lifetab.findings import Findings
from lifetab.publish.catalogue import DIAGNOSTICS
from lifetab.publish.disclosure import derived, earlier, limits, lists, messages
from lifetab.publish.disclosure.cells import Withholding, withholding
from lifetab.settings.model import Settings

Tables = Mapping[str, pd.DataFrame]

_STAGES_OF_THE_LISTS = ("linkage/", "capture/")


def _of_the_deaths(tables: Tables, held: Withholding) -> dict[str, pd.DataFrame]:
    single_ages = tables["tables/single_ages"]
    life_tables = limits.public_life_tables(
        tables["tables/life_tables"], tables["tables/quality"], single_ages, held
    )
    made = {
        "publish/deaths": derived.public_deaths(held),
        "publish/exposure": derived.public_exposure(single_ages, held),
        "tables/life_tables": life_tables,
        "tables/benchmarks": limits.public_benchmarks(
            tables["tables/benchmarks"], life_tables, held
        ),
        "completeness/factors": derived.public_factors(tables["completeness/factors"], held),
    }
    if "forecast/excess_deaths" in tables:
        excess = tables["forecast/excess_deaths"]
        made["forecast/excess_deaths"] = derived.public_excess(excess, held)
    for name in tables:
        if name in DIAGNOSTICS:
            made[name] = derived.public_diagnostic(name, tables[name], held)
        elif name.endswith("/findings") and held.settings.publish.protection != "earlier":
            rows = tables[name]
            made[name] = messages.without_details(rows, messages.quote_withheld_deaths(rows, held))
    return made


def _of_the_lists(
    tables: Tables, settings: Settings, held: Withholding | None, findings: Findings
) -> dict[str, pd.DataFrame]:
    threshold = settings.publish.withhold_below
    made = {}
    if settings.publish.protection == "earlier":
        shown = earlier.lists_as_earlier(tables, threshold)
    else:
        shown = lists.public_lists(tables, settings, held)
        if "completeness/estimates" in tables:
            estimates = tables["completeness/estimates"]
            made["completeness/estimates"] = lists.public_completeness(estimates, shown)
        for name in tables:
            if not (shown.is_limited and name.startswith(_STAGES_OF_THE_LISTS)):
                continue
            rows = tables[name]
            # Nothing else of these stages is published, whatever tables they may come to have.
            made[name] = rows.iloc[:0]
            if name.endswith("/findings"):
                made[name] = messages.without_details(rows, messages.quote_a_number(rows))
    messages.report_lists(shown, threshold, findings)
    return made | {
        "publish/capture_overlaps": shown.overlaps,
        "capture/estimates": shown.estimates,
        "capture/lists": shown.lists,
    }


def protected(
    tables: Tables, settings: Settings, findings: Findings
) -> ChainMap[str, pd.DataFrame]:
    """`tables` as they may be published, with the publish stage's own tables of counts."""
    # What is made here stands before `tables`, none of which is read until it is needed.
    public: ChainMap[str, pd.DataFrame] = ChainMap({}, tables)  # type: ignore[arg-type]
    held = None
    if "completeness/counts" in tables:
        registered = tables["exposure/registered"]
        if settings.publish.protection == "earlier":
            registered = earlier.registered_as_earlier(tables["completeness/counts"])
        held = withholding(registered, settings)
        messages.report_deaths(held, findings)
        public |= _of_the_deaths(tables, held)
    if "capture/estimates" in tables:
        public |= _of_the_lists(public, settings, held, findings)
    return public
