"""What the report says of the death lists. templates/annex.js draws it, in `lists`."""

from typing import Any

from lifetab.publish.catalogue import CSV_TABLES
from lifetab.publish.public import Publication
from lifetab.publish.report.data import records

# Our own judgement of how many estimates of all deaths one table can show.
_MOST_ESTIMATES = 26


def _place_in_table(estimate: dict[str, Any]) -> tuple[bool, bool, float]:
    """The chosen estimate, then the other methods, then the log-linear models by their AIC."""
    return (not estimate["chosen"], estimate["method"] == "loglinear", estimate["aic"] or 0)


def use_of_lists(publication: Publication) -> str:
    """The key of the sentence that says what the lists did to the life tables."""
    if "completeness" not in publication.tables:
        return "lists_unused"
    estimates = publication.tables["completeness"]
    listed = estimates.loc[estimates["method"] == "capture_recapture", ["region", "sex"]]
    applied = estimates[estimates["applied"]].merge(listed)
    correcting = set(applied.loc[applied["completeness"] < 1, "method"])
    if "capture_recapture" in correcting:
        return "lists_applied"
    if "weighed" in correcting:
        return "lists_weighed"
    factors = publication.tables["completeness_by_year"].merge(listed)
    if (factors["children"] != factors["adults"]).any():
        return "lists_not_for_adults"  # The children's own factor may be the lists'.
    return "lists_unused"


def capture_figures(publication: Publication) -> dict[str, Any]:
    figures: dict[str, Any] = {"overlaps": [], "estimates": [], "lists": [], "link_errors": []}
    for name in figures:
        table = f"capture_{name}"
        if table in publication.tables:
            figures[name] = records(publication.tables[table], CSV_TABLES[table].precisions)
    of_everyone = [row for row in figures["estimates"] if row["stratum"] == "all"]
    with_total = [row for row in of_everyone if row["total"]]
    figures["estimates"] = sorted(with_total, key=_place_in_table)[:_MOST_ESTIMATES]
    if "capture_estimates" not in publication.tables:
        return figures | {"use": None}
    chosen = [row for row in of_everyone if row["chosen"]]
    return figures | {
        "use": use_of_lists(publication) if chosen else "lists_no_total",
        # An estimate is chosen only if it has a total, so a blank one was withheld.
        "is_total_withheld": any(row["total"] is None for row in chosen),
    }
