"""The life tables, a file for each sex."""

from pathlib import Path

import pandas as pd

from lifetab.lifetable.kernel import COLUMNS
from lifetab.publish.catalogue import life_table_precisions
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
from lifetab.rounding import printed_column

_SEX_LETTERS = {"female": "f", "male": "m", "both": "b"}
# After the HMD's own, with room for the sixth decimal of mx and qx.
_WIDTHS = {"mx": 12, "qx": 10, "ax": 6, "lx": 8, "dx": 8, "Lx": 8, "Tx": 9, "ex": 7}
_FILE = ["region", "sex", "kind", "span", "is_forecast"]


def write(rows: pd.DataFrame, folder: Path, simulated: bool) -> None:
    """Forecasts have files of their own."""
    rows = rows.assign(is_forecast=rows["status"] == "forecast")
    declared = life_table_precisions()
    cells = {name: printed_column(rows[name], declared[name]) for name in COLUMNS}
    lines = lines_of(row_labels(rows), cells, _WIDTHS)
    marks = Marks.of_files(rows, _FILE)
    for file, places in rows.groupby(_FILE).indices.items():
        region, sex, kind, span, is_forecast = file
        shape = shape_of(kind, span)
        name = f"{_SEX_LETTERS[sex]}ltper_{shape}"
        if is_forecast:
            name += "_forecast"
        subject = f"Life tables (period {shape}), {SEX_TITLES[sex]}"
        title = title_of(region, subject, marks[file], simulated)
        write_file(folder_of(region, folder) / f"{name}.txt", title, _WIDTHS, lines.take(places))
