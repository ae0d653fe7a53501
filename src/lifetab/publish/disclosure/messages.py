"""The findings: those that tell what was withheld, and those that would tell too much."""

import pandas as pd

from lifetab.findings import Findings, some
from lifetab.phrases import say
from lifetab.publish.disclosure.cells import Withholding
from lifetab.publish.disclosure.lists import PublicLists

# These quote a count or a total of deaths, and do not always say of what.
_CHECKS_WITH_TOTALS = (
    "added",
    "added_twice",
    "crude_rate",
    "cut_short",
    "nothing_to_add_to",
    "out_of_scale",
    "parts_exceed_total",
    "revision_removes",
    "total_mismatch",
)
# These quote a ratio of deaths, which is made before any stand-in replaces a count.
_CHECKS_WITH_RATIOS = (
    "heaping",
    "infant_deaths",
    "partial_year",
    "sex_ratio",
    "unknown_age_change",
    "unknown_age_share",
    "yearly_jump",
)


def report_deaths(held: Withholding, findings: Findings) -> None:
    small = int(held.cells["small"].sum())
    if not small:
        return
    publish = held.settings.publish
    counts = {"counts": f"{small:,}", "threshold": publish.withhold_below}
    if publish.protection == "strict":
        message = say(
            "counts_withheld.strict",
            "{counts} counts of deaths below {threshold} are withheld. The tables were made"
            " without them.",
            **counts,
        )
    elif publish.protection == "earlier":
        message = say(
            "counts_withheld.earlier",
            "{counts} counts of deaths below {threshold} are left blank, but can be worked out"
            " from the life tables. Remove `publish.protection: earlier` to prevent that.",
            **counts,
        )
    else:
        message = say(
            "counts_withheld",
            "{counts} counts of deaths below {threshold} are withheld, with {partners} larger ones"
            " and the limits of qx from which they could be solved. The rates are unchanged, so"
            " someone who knows the population, or estimates it from the ages nearby, can still"
            " work a count back. `publish.protection: strict` prevents that.",
            partners=f"{held.cells['withheld'].sum() - small:,}",
            **counts,
        )
    findings.add("note", "counts_withheld", message)


def report_lists(shown: PublicLists, threshold: int, findings: Findings) -> None:
    if shown.is_limited:
        message = say(
            "overlaps_withheld",
            "The lists' overlaps, and the figures from which they could be solved, are withheld:"
            " they would reveal a count of fewer than {threshold} people.",
            threshold=threshold,
        )
        findings.add("note", "overlaps_withheld", message)
    if shown.limited_strata:
        message = say(
            "overlaps_withheld.strata",
            "The lists' figures by {dimensions} are rounded or withheld: in full, they would reveal"
            " a count of fewer than {threshold} people.",
            dimensions=some(shown.limited_strata),
            threshold=threshold,
        )
        findings.add("note", "overlaps_withheld", message)


def without_details(found: pd.DataFrame, is_telling: pd.Series) -> pd.DataFrame:
    """These findings keep their name and their severity, and lose all else."""
    message = say(
        "details_withheld",
        "The details stay with the office, because they could reveal a withheld count.",
    )
    parts = [found[~is_telling]]
    for place, finding in found[is_telling].iterrows():
        bare = Findings()
        bare.add(finding["severity"], finding["check"], message)
        parts.append(bare.frame().set_axis([place]))
    return pd.concat(parts).sort_index()


def quote_a_number(found: pd.DataFrame) -> pd.Series:
    return found["message"].str.contains(r"\d")


def quote_withheld_deaths(found: pd.DataFrame, held: Withholding) -> pd.Series:
    """Which findings quote a count, a total or an interval of a table with a withheld cell."""
    withheld = held.cells.loc[held.cells["withheld"], ["region", "year"]]
    is_telling = found["check"].isin(_CHECKS_WITH_TOTALS) & (not withheld.empty)
    for check, tables in (("odd_count", withheld), ("benchmark_outside", held.guarded)):
        for place, message in found.loc[found["check"] == check, "message"].items():
            named = tables[["region", "year"]].drop_duplicates().itertuples(index=False)
            is_telling[place] = any(
                name in message and str(year) in message for name, year in named
            )
    if held.settings.publish.protection == "strict":
        regions = withheld["region"].unique()
        for place, message in found.loc[
            found["check"].isin(_CHECKS_WITH_RATIOS), "message"
        ].items():
            is_telling[place] = any(region in message for region in regions)
    return is_telling
