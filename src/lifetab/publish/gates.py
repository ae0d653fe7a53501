"""What may stop an unattended run before it replaces the publication."""

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import describe
from lifetab.publish.csv_files import defused
from lifetab.settings.stages import Publish

_TABLE = ["region", "sex", "year", "span"]


def stop_on_warnings(findings: pd.DataFrame, settings: Publish) -> None:
    stopping = findings[
        (findings["severity"] == "warning") & ~findings["check"].isin(settings.accept)
    ]
    if settings.fail_on_warnings and len(stopping):
        names = ", ".join(stopping["check"].unique())
        raise InputError(
            f"{describe(stopping)}\npublish.fail_on_warnings is set. Mend these, or list those you"
            f" accept: `publish.accept: [{names}]`."
        )


def stop_on_revision(indicators: pd.DataFrame, published: pd.DataFrame, limit: float) -> None:
    """`published` is an earlier indicators.csv."""
    both = indicators.assign(region=defused(indicators["region"])).merge(
        published, on=_TABLE, suffixes=("", "_before")
    )
    change = (both["e0"] - both["e0_before"]).abs()
    # Half a unit of the last place allows for the earlier figure's rounding.
    if change.max() > limit + 0.005:
        row = both.loc[change.idxmax()]
        raise InputError(
            f"e0 of {row['region']}, {row['sex']}, {row['year']} would be revised from"
            f" {row['e0_before']:.2f} to {row['e0']:.2f}, more than publish.max_revision"
            f" ({limit:g}). If that is right, raise the setting for one run."
        )
