"""How the exchange formats name regions and ages."""

import re
import zlib
from collections.abc import Iterable

import pandas as pd

from lifetab.ages import age_label


def region_codes(regions: Iterable[str]) -> dict[str, str]:
    """Safe as file names and SDMX codes. A region's code depends on its own name alone."""
    return {
        region: (
            (re.sub(r"[^A-Za-z0-9]+", "_", region).strip("_")[:30] or "region")
            + f"_{zlib.crc32(region.encode()):08x}"
        )
        for region in regions
    }


def age_labels(rows: pd.DataFrame) -> pd.Series:
    groups = rows[["age", "width"]].drop_duplicates()
    labels = groups.assign(label=list(map(age_label, groups["age"], groups["width"])))
    return pd.Series(
        rows[["age", "width"]].merge(labels, "left")["label"].to_numpy(), rows.index, "str"
    )
