"""Copies for databases, of the tables in which they cannot tell lx from Lx."""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from lifetab.precision import Precisions
from lifetab.publish.catalogue import CSV_TABLES, FOR_DATABASES
from lifetab.publish.exports.data_package import as_published
from lifetab.publish.labels import CASELESS_NAMES
from lifetab.publish.public import Publication
from lifetab.rounding import rounded

_ROWS_IN_A_GROUP = 2**20  # Arrow's own choice. One group is rounded and written at a time.


def _as_arrow(rows: pd.DataFrame, declared: Precisions) -> pa.Table:
    rows = rounded(rows, declared).rename(columns=CASELESS_NAMES)
    table = pa.Table.from_pandas(rows, preserve_index=False, nthreads=1)
    # Without pandas' own description, which holds its version and helps no other reader.
    return table.replace_schema_metadata()


def write(publication: Publication, folder: Path) -> None:
    """The rows, the columns and the rounding are those of the CSV file of the same name."""
    for name in FOR_DATABASES:
        if name not in publication.tables:
            continue
        rows, declared = as_published(publication, name), CSV_TABLES[name].precisions
        layout = _as_arrow(rows.head(1), declared).schema
        with pq.ParquetWriter(folder / f"{name}.parquet", layout) as file:
            for start in range(0, len(rows), _ROWS_IN_A_GROUP):
                file.write_table(_as_arrow(rows.iloc[start : start + _ROWS_IN_A_GROUP], declared))
