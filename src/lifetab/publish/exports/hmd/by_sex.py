"""Death rates and exposures, with a column for each sex."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from lifetab.ages import END
from lifetab.arrays import Floats
from lifetab.keys import PERIOD
from lifetab.plumbing.schema_files import precisions_of
from lifetab.plumbing.text_columns import Text, constant
from lifetab.precision import Precision
from lifetab.publish.exports.hmd.layout import (
    SEX_TITLES,
    Marks,
    folder_of,
    lines_of,
    row_labels,
    shape_of,
    title_of,
    write_file,
)
from lifetab.publish.pooling import pooled
from lifetab.rounding import printed_column

_COLUMNS = {"female": "Female", "male": "Male", "both": SEX_TITLES["both"]}
_WIDTHS = dict.fromkeys(_COLUMNS.values(), 16)
_MISSING = "."
_FILE = ["region", "kind", "span"]
# The start of a file's name, its column, its title, and the table that declares its decimals.
_FILES = (
    ("Mx", "mx", "Death rates", "tables/life_tables"),
    ("Exposures", "exposure", "Exposure to risk", "publish/exposure"),
)


def _exposure_of(rows: pd.DataFrame, single_ages: pd.DataFrame) -> Floats:
    """For each row of a life table. It is NaN if that of any of the row's ages is not known."""
    by_age = pooled(rows[PERIOD].drop_duplicates(), single_ages, "exposure")
    place = rows.groupby(PERIOD, sort=False).ngroup().to_numpy()
    starts = rows["age"].to_numpy(int)
    ends = (rows["age"] + rows["width"]).fillna(END).to_numpy(int)

    def in_groups(values: Floats) -> Floats:
        below = np.pad(values.cumsum(axis=1), ((0, 0), (1, 0)))
        return below[place, ends] - below[place, starts]

    return np.where(in_groups(np.isnan(by_age)) > 0, np.nan, in_groups(np.nan_to_num(by_age)))


def _cells(figures: Floats, precision: Precision) -> dict[str, Text]:
    """`figures` are shaped (line, sex)."""
    cells = {}
    for title, of_sex in zip(_COLUMNS.values(), figures.T, strict=True):
        printed = printed_column(pd.Series(of_sex), precision)
        cells[title] = pc.if_else(np.isnan(of_sex), constant(_MISSING), printed)
    return cells


def write(
    rows: pd.DataFrame, single_ages: pd.DataFrame | None, folder: Path, simulated: bool
) -> None:
    """`rows` are of observed life tables. A file that would have no figure is left out."""
    rows = rows.assign(exposure=np.nan if single_ages is None else _exposure_of(rows, single_ages))
    # The sexes share a line for each period and age.
    line_of_row = rows.groupby([*_FILE, "year", "age"]).ngroup().to_numpy()
    sex_of_row = pd.Categorical(rows["sex"], list(_COLUMNS)).codes
    _, first_rows = np.unique(line_of_row, return_index=True)
    periods_and_ages = rows[[*_FILE, "year", "age", "width"]].iloc[first_rows]
    labels, files = row_labels(periods_and_ages), periods_and_ages.groupby(_FILE).indices
    marks = Marks.of_files(rows, _FILE)  # of every sex, as one file has them all
    for name, column, contents, schema in _FILES:
        figures = np.full((len(first_rows), len(_COLUMNS)), np.nan)
        figures[line_of_row, sex_of_row] = rows[column]
        lines = lines_of(labels, _cells(figures, precisions_of(schema)[column]), _WIDTHS)
        for (region, kind, span), places in files.items():
            if np.isnan(figures[places]).all():
                continue
            shape = shape_of(kind, span)
            marked = marks[region, kind, span] if name == "Mx" else None
            title = title_of(region, f"{contents} (period {shape})", marked, simulated)
            path = folder_of(region, folder) / f"{name}_{shape}.txt"
            write_file(path, title, _WIDTHS, lines.take(places))
