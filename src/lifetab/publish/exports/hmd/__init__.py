"""The Human Mortality Database's text layout: a folder for each region."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from lifetab.arrays import Mask
from lifetab.lifetable.kernel import COLUMNS
from lifetab.publish.exports.hmd import by_sex, life_tables
from lifetab.publish.public import Publication

_ROWS_AT_ONCE = 50_000  # Our own choice. It bounds the memory used, and changes no byte.
_WANTED = ["region", "sex", "year", "span", "kind", "age", "width", *COLUMNS]


def _batches(regions: pd.Series) -> Iterator[Mask]:
    """Many small regions are printed at once, which is much quicker than one by one."""
    region_of_row, _ = regions.factorize()
    batch_of_region = np.bincount(region_of_row).cumsum() // _ROWS_AT_ONCE
    for batch in np.unique(batch_of_region):
        yield (batch_of_region == batch)[region_of_row]


def write(publication: Publication, folder: Path) -> None:
    if "life_tables" not in publication.tables:
        return
    simulated = publication.settings.simulated
    for is_in_batch in _batches(publication.life_table_keys["region"]):
        rows = publication.life_tables_at(is_in_batch, [*_WANTED, "status", "modelled_from"])
        life_tables.write(rows, folder, simulated)
        observed = rows[rows["status"] != "forecast"]
        by_sex.write(observed, publication.exposure, folder, simulated)
