"""Death rates and exposures in the Human Mortality Database's text layout, a column a sex."""

from pathlib import Path

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats
from lifetab.keys import PERIOD
from lifetab.plumbing.schema_files import precisions_of
from lifetab.publish.exports.hmd import (
    SEX_TITLES,
    folder_of,
    header,
    in_batches,
    lines_of,
    shape_of,
    title_of,
)
from lifetab.publish.pooling import pooled
from lifetab.publish.public import Publication
from lifetab.rounding import as_text

_COLUMNS = {"female": "Female", "male": "Male", "both": SEX_TITLES["both"]}
_WIDTHS = {"Year": 9, "Age": 12, "Female": 16, "Male": 16, "Total": 16}
_MISSING = "."
_ROW = ["region", "kind", "span", "year", "age"]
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


def _side_by_side(rows: pd.DataFrame, single_ages: pd.DataFrame | None) -> pd.DataFrame:
    """A row for each period and age, with its line of each file, and whether that has a figure."""
    exposure = np.nan if single_ages is None else _exposure_of(rows, single_ages)
    rows = rows.assign(exposure=exposure, place=rows.groupby(_ROW).ngroup())
    lines = rows.drop_duplicates("place").sort_values("place", ignore_index=True)
    for name, column, _, schema in _FILES:
        figures = np.full((len(lines), len(_COLUMNS)), np.nan)
        sexes = rows["sex"].map({sex: place for place, sex in enumerate(_COLUMNS)})
        figures[rows["place"], sexes] = rows[column]
        cells = pd.DataFrame(figures, columns=list(_COLUMNS.values()))
        cells = as_text(cells, dict.fromkeys(cells, precisions_of(schema)[column]))
        lines[name] = lines_of(lines, cells.replace("", _MISSING), _WIDTHS)
        lines[f"has_{name}"] = ~np.isnan(figures).all(axis=1)
    return lines


def write(publication: Publication, folder: Path) -> None:
    """For the observed periods. A file that would have no figure is left out."""
    tables = publication.life_tables
    if tables is None:
        return
    wanted = [*PERIOD, "kind", "age", "width", "mx", "status", "modelled_from"]
    for batch in in_batches(tables.loc[tables["status"] != "forecast", wanted]):
        lines = _side_by_side(batch, publication.exposure)
        # The marks of every sex, as one file has them all.
        marks = batch[batch["age"] == 0].groupby(["region", "kind", "span"])
        for (region, kind, span), rows in lines.groupby(["region", "kind", "span"]):
            shape, region_folder = shape_of(kind, span), folder_of(region, folder)
            for name, _, contents, _ in _FILES:
                if not rows[f"has_{name}"].any():
                    continue
                marked = marks.get_group((region, kind, span)) if name == "Mx" else None
                subject = f"{contents} (period {shape})"
                title = title_of(region, subject, marked, publication.settings.simulated)
                text = "\n".join([title, "", header(_WIDTHS), *rows[name].tolist(), ""])
                (region_folder / f"{name}_{shape}.txt").write_bytes(text.encode())
