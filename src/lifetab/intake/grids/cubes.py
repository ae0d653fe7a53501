"""A cube, which has a figure for every combination of its dimensions, as a long grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from lifetab.intake.grids.cells import Grid, distinct_labels, under_header
from lifetab.intake.grids.limits import within_limit
from lifetab.phrases import say

NO_FIGURE = ".."


@dataclass
class Dimension:
    title: str
    labels: list[str]
    codes: list[str] | None = None  # one for each label, if the file has any
    other_titles: list[str] = field(default_factory=list)
    units: list[str] | None = None  # of each label's figures, if the file says


def cube_size(dimensions: Sequence[Dimension]) -> int:
    """A few bytes can declare a vast cube, so this is asked before anything is laid out."""
    size = math.prod(len(dimension.labels) for dimension in dimensions)
    within_limit(size, "rows")
    within_limit(len(dimensions) + 1, "columns")
    within_limit(size * (len(dimensions) + 1), "cells in a sheet")
    for dimension in dimensions:
        repeats = size // max(len(dimension.labels), 1)
        texts = dimension.labels + (dimension.units or [])
        within_limit(repeats * sum(map(len, texts)), "unpacked bytes")
    return size


def cube_grid(dimensions: Sequence[Dimension], values: Sequence[str], name: str) -> Grid:
    """`values` has every cell, with the last dimension changing fastest. `name` is the format's."""
    columns, codes, other_titles = [], {}, {}
    units, common_units = [], []  # a column of those that differ, and those that hold for all
    run = size = len(values)
    for place, dimension in enumerate(dimensions):
        labels = [label.strip() for label in dimension.labels]
        if dimension.codes:
            by_code = distinct_labels(dict(zip(dimension.codes, labels, strict=True)))
            labels = list(by_code.values())
            codes[place] = {label: code for code, label in by_code.items()}
        others = [title for title in dimension.other_titles if title != dimension.title]
        if others:
            other_titles[place] = list(dict.fromkeys(others))
        run //= len(labels)  # the rows for which one label lasts
        positions = np.arange(size) // run % len(labels)
        columns.append(pd.Series(labels, dtype="str").take(positions))
        if len(set(dimension.units or ())) > 1:
            units = [pd.Series(dimension.units, dtype="str").take(positions)]
        elif dimension.units and dimension.units[0]:
            common_units.append(dimension.units[0])
    titles = [dimension.title for dimension in dimensions] + (["unit"] if units else [])
    cells = under_header([*titles, "value"], [*columns, *units, pd.Series(values, dtype="str")])
    understood = say(
        "understood.cube",
        "{format}, laid out with a row for each of its {cells:,} cells",
        format=name,
        cells=size,
    )
    return Grid(
        cells,
        decimal=".",
        understood=[understood],
        titles=common_units,
        other_titles=other_titles,
        codes=codes,
    )
