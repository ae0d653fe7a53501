"""A last age group that is labelled closed but holds all the older ages."""

from collections.abc import Sequence

import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings, some
from lifetab.intake.checks.structure import LOWEST_OPEN_AGE
from lifetab.phrases import say, term

# These limits are our own judgement. Counts fall with age at the end of a table, so a last group
# is too large if it has more, for each year of age, than this multiple of the group before it.
# Single years are allowed more, because ages heap on round numbers.
_MOST_IN_A_SINGLE_YEAR = 1.5
_MOST_IN_A_GROUP = 0.9
# Five-year groups of deaths peak as late as 90, so only older ones can be too large.
_PAST_THE_PEAK_OF_DEATHS = 95
# A table that goes beyond this age may really have nobody older.
_SOMEONE_LIVES_TO = 100


def _too_large(lasts: pd.DataFrame, closed: pd.DataFrame, value: str) -> bool:
    """It counts only where every series ends alike: one that ends early was cut short."""
    if len(closed) != len(lasts) or closed["age"].nunique() != 1:
        return False
    single = closed["width"] == 1
    if value != "population" and not (single | (closed["age"] >= _PAST_THE_PEAK_OF_DEATHS)).all():
        return False
    most = _MOST_IN_A_SINGLE_YEAR if single.all() else _MOST_IN_A_GROUP
    return bool(closed["density"].sum() > most * closed["density_before"].sum())


def reopened(
    table: pd.DataFrame, series: Sequence[str], time: str, value: str, findings: Findings
) -> pd.DataFrame:
    """It is taken as open if the series' total leaves nobody older, or if it is too large."""
    ordered = table[table["readable"] & table["age"].notna()].sort_values("age", kind="stable")
    is_last = ~ordered.duplicated(list(series), keep="last")
    if ordered["width"][is_last].isna().all():
        return table
    ordered["density"] = ordered[value] / ordered["width"].astype(float)
    ordered["density_before"] = ordered.groupby(list(series), dropna=False)["density"].shift()
    lasts = ordered[is_last]
    closed = lasts[lasts["width"].notna() & (lasts["age"] >= LOWEST_OPEN_AGE)]
    if _too_large(lasts, closed, value):
        chosen, evidence = closed, say("probably_open.too_large", "it is too large for its width")
    else:
        chosen = closed[closed["whole"] & (closed["age"] + closed["width"] <= _SOMEONE_LIVES_TO)]
        evidence = say("probably_open.totals", "the totals leave nobody older")
    for (age, width), rows in chosen.groupby(["age", "width"]):
        message = say(
            "probably_open",
            "the last group, {group}, was read as {age}+ in {times}, because {evidence}. Write it"
            " so to settle that.",
            group=term(age_label(age, width)),
            age=age,
            times=some(map(term, rows[time].unique())),
            evidence=evidence,
        )
        findings.add("warning", "probably_open", message, rows["file"].iloc[0], rows["row"].min())
    table.loc[chosen.index, "width"] = pd.NA
    return table
