"""How the exchange formats name regions and ages."""

import re
import zlib
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings, some
from lifetab.phrases import say

_MOST_LETTERS = 30  # Our own choice, to keep paths short. To change it would rename files.
# For databases and Excel's tables, which do not tell capitals from small letters.
CASELESS_NAMES = {"Lx": "nLx"}


def region_code(region: str) -> str:
    """Safe as a file name and as an SDMX code. The checksum tells apart names in other scripts."""
    letters = re.sub(r"[^A-Za-z0-9]+", "_", region).strip("_")[:_MOST_LETTERS]
    checksum = zlib.crc32(region.encode())
    return f"{letters or 'region'}_{checksum:08x}"


def area_codes(regions: Iterable[str], own: Mapping[str, str]) -> dict[str, str]:
    """Each region's SDMX code: the user's `own`, or else one made from its name."""
    return {region: own.get(region, region_code(region)) for region in regions}


def report_area_codes(regions: Iterable[str], own: Mapping[str, str], findings: Findings) -> None:
    """A misspelt name would quietly leave a region with a code that its recipient does not know."""
    if not own:
        return
    regions = list(regions)
    unknown = [name for name in own if name not in regions]
    if unknown:
        message = say(
            "sdmx_areas.unknown",
            "publish.sdmx_areas has a code for {regions}, but no table has that name. Write each"
            " name as it is published.",
            regions=some(unknown),
        )
        findings.add("warning", "sdmx_areas", message)
    lacking = [region for region in regions if region not in own]
    if lacking:
        message = say(
            "sdmx_areas.lacking",
            "publish.sdmx_areas has no code for {regions}, so lifetab made one from the name. Add"
            " your own.",
            regions=some(lacking),
        )
        findings.add("warning", "sdmx_areas", message)


def age_labels(rows: pd.DataFrame) -> pd.Series:
    """Such as `0`, `1-4` and `100+`. Each group is labelled once, since the rows are many."""
    group_of_row = rows.groupby(["age", "width"], sort=False, dropna=False).ngroup().to_numpy()
    firsts = rows[["age", "width"]].iloc[np.unique(group_of_row, return_index=True)[1]]
    labels = pd.array(list(map(age_label, firsts["age"], firsts["width"])), dtype="str")
    return pd.Series(labels.take(group_of_row), index=rows.index)
