"""Copies for databases, of the tables in which they cannot tell lx from Lx."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from lifetab.publish.catalogue import CSV_TABLES, FOR_DATABASES
from lifetab.publish.exports.data_package import as_published
from lifetab.publish.labels import CASELESS_NAMES
from lifetab.publish.public import Publication
from lifetab.rounding import rounded


def write(publication: Publication, folder: Path) -> None:
    """The rows, the columns and the rounding are those of the CSV file of the same name."""
    for name in FOR_DATABASES:
        if name not in publication.tables:
            continue
        rows = rounded(as_published(publication, name), CSV_TABLES[name].precisions)
        table = pa.Table.from_pandas(rows.rename(columns=CASELESS_NAMES), preserve_index=False)
        # Without pandas' own description, which holds its version and helps no other reader.
        pq.write_table(table.replace_schema_metadata(), folder / f"{name}.parquet")
