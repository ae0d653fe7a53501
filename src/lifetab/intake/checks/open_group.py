"""A last age group that is labelled closed but holds all the older ages."""

from collections.abc import Sequence

import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings, some


def reopened(
    table: pd.DataFrame, series: Sequence[str], value: str, findings: Findings
) -> pd.DataFrame:
    """It is taken as open if the series' total leaves nobody older, or if it is too large.

    Too large counts only where every series ends alike: one that ends early was cut short.
    """
    ordered = table[table["readable"]].dropna(subset="age").sort_values("age", kind="stable")
    density = ordered[value] / ordered["width"].astype(float)
    before = density.groupby([ordered[name] for name in series]).shift()
    lasts = ordered.assign(density=density, before=before).drop_duplicates(
        list(series), keep="last"
    )
    closed = lasts[lasts["width"].notna() & (lasts["age"] >= 60)]
    alike = len(closed) == len(lasts) and closed["age"].nunique() == 1
    # Five-year groups of deaths peak as late as 90, so only older ones can be too large.
    can_tell = (closed["width"] == 1) | (closed["age"] >= 95) | (value == "population")
    bulges = (
        alike
        and can_tell.all()
        and closed["density"].sum()
        > closed["before"].sum() * (1.5 if closed["width"].eq(1).all() else 0.9)
    )
    chosen = closed[(closed["whole"] & (closed["age"] + closed["width"] <= 100)) | bool(bulges)]
    for (age, width), rows in chosen.groupby(["age", "width"]):
        evidence = "it is too large for its width" if bulges else "the totals leave nobody older"
        message = (
            f"the last group, {age_label(age, width)}, was read as {age}+ in"
            f" {some(rows[series[1]].astype(str))}, because {evidence}. Write it so to settle that."
        )
        findings.add("warning", "probably_open", message, rows["file"].iloc[0], rows["row"].min())
    table.loc[chosen.index, "width"] = pd.NA
    return table
