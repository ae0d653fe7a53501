"""How the exchange formats name regions and ages."""

import re
import zlib
from collections.abc import Iterable

import pandas as pd

from lifetab.ages import age_label

_MOST_LETTERS = 30  # Our own choice, to keep paths short. To change it would rename files.


def region_code(region: str) -> str:
    """Safe as a file name and as an SDMX code. The checksum tells apart names in other scripts."""
    letters = re.sub(r"[^A-Za-z0-9]+", "_", region).strip("_")[:_MOST_LETTERS]
    checksum = zlib.crc32(region.encode())
    return f"{letters or 'region'}_{checksum:08x}"


def region_codes(regions: Iterable[str]) -> dict[str, str]:
    return {region: region_code(region) for region in regions}


def age_labels(rows: pd.DataFrame) -> pd.Series:
    """Such as `0`, `1-4` and `100+`. Each group is labelled once, since the rows are many."""
    groups = rows[["age", "width"]].drop_duplicates()
    groups["label"] = [age_label(group.age, group.width) for group in groups.itertuples()]
    labelled = rows[["age", "width"]].merge(groups, how="left")
    return pd.Series(labelled["label"].to_numpy(), index=rows.index, dtype="str")
