"""What may stop an unattended run before it replaces the publication."""

from pathlib import Path

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import describe
from lifetab.keys import PERIOD
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.publish.csv_files import defused
from lifetab.rounding import number_text
from lifetab.settings.stages import Publish


def stop_on_warnings(findings: pd.DataFrame, settings: Publish) -> None:
    warnings = findings[findings["severity"] == "warning"]
    stopping = warnings[~warnings["check"].isin(settings.accept)]
    if settings.fail_on_warnings and len(stopping):
        names = ", ".join(stopping["check"].unique())
        raise InputError(
            f"{describe(stopping)}\npublish.fail_on_warnings is set. Mend these, or list those you"
            f" accept: `publish.accept: [{names}]`."
        )


def stop_on_revision(indicators: pd.DataFrame, earlier: Path, limit: float | None) -> None:
    """Against the observed tables of the publication in the folder `earlier`."""
    path = earlier / "indicators.csv"
    if limit is None or not path.exists():
        return
    published = pd.read_csv(path, dtype={"region": str}, keep_default_na=False)
    # The published names have the apostrophes that guard against formulas, so ours need them too.
    proposed = indicators.assign(region=defused(indicators["region"]))
    both = proposed.merge(published, on=PERIOD, suffixes=("", "_before"))
    change = (both["e0"] - both["e0_before"]).abs()
    precision = CSV_TABLES["indicators"].precisions["e0"]
    # Half a unit of the last place allows for the earlier figure's rounding.
    allowance = 0.5 / 10 ** precision.decimals_at(indicators["e0"].max())
    if change.max() > limit + allowance:
        row = both.loc[change.idxmax()]
        before = number_text(row["e0_before"], precision)
        after = number_text(row["e0"], precision)
        raise InputError(
            f"e0 of {row['region']}, {row['sex']}, {row['year']} would be revised from"
            f" {before} to {after}, more than publish.max_revision"
            f" ({limit:g}). If that is right, raise the setting for one run."
        )
