"""Eurostat's ways: its TSV, its cells without figures, and its open group that has no age."""

import re

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.grids.cells import Grid
from lifetab.intake.layouts.sdmx import NOT_DIMENSIONS, TIME, VALUE
from lifetab.phrases import say, term

TSV_TITLE = re.compile(r"[\w,]+\\(TIME_PERIOD|time)")
_NO_FIGURE = ("", ":", "..")
# As codes, and as the labels of its three languages.
_OPEN = r"(?i)Y_OPEN|open-ended age class|offene altersklasse|classe d.âge ouverte"
_LAST_AGE = r"^(?:Y(?:\d+-)?(\d+)|(?:\D*\d+ (?:to|bis|à) )?(\d+) (?:years?|Jahren?|Jahr|ans?))$"


def from_tsv(table: pd.DataFrame) -> pd.DataFrame:
    """Its first column holds all the codes, and its cells carry flags."""
    codes = table.iloc[:, 0].str.split(",", expand=True)
    names = table.columns[0].split("\\")[0].split(",")
    if codes.shape[1] != len(names):
        raise InputError(
            "the codes in its first column do not match their header. Download it again."
        )
    wide = pd.concat([codes.set_axis(names, axis=1), table.iloc[:, 1:]], axis=1)
    long = wide.melt(names, var_name=TIME, value_name=VALUE, ignore_index=False)
    return long.assign(**{VALUE: long[VALUE].str.replace(r"\s*[a-z@][a-zA-Z ]*$", "", regex=True)})


def with_figures(table: pd.DataFrame, value: str, grid: Grid) -> pd.DataFrame:
    """The ages that a country does not use are there, with no figure."""
    is_empty = table[value].isin(_NO_FIGURE).to_numpy()
    if is_empty.any():
        years = sorted(set(table[TIME][is_empty]) - set(table[TIME][~is_empty]))
        whole_years = (
            say(
                "understood.whole_years",
                ", among them all of {years}",
                years=some(map(term, years), 8),
            )
            if years
            else ""
        )
        grid.understood.append(
            say(
                "understood.no_figure",
                "{count:,} cells with no figure set aside{years}",
                count=is_empty.sum(),
                years=whole_years,
            )
        )
    return table[~is_empty]


def with_open_ages(table: pd.DataFrame, value: str) -> pd.DataFrame:
    """The open group begins after the last age that its country gives in that year."""
    is_open = table["age"].str.fullmatch(_OPEN).to_numpy()
    if not is_open.any():
        return table
    distinct = pd.Series(table["age"].unique())
    last_ages = distinct.str.extract(_LAST_AGE).astype(float).max(axis=1).set_axis(distinct)
    # The dimensions stand before the figure. One that holds the ages' labels tells no series.
    before = table.columns[: table.columns.get_loc(value)]
    series = [
        table[name].to_numpy()
        for name in {*before, TIME} - {"age", *NOT_DIMENSIONS}
        if not table[name][is_open].str.fullmatch(_OPEN).any()
    ]
    last = table["age"].map(last_ages).groupby(series).transform("max")
    has_an_age = last.notna().to_numpy()
    open_group = (last + 1).astype("Int64").astype("str") + "+"
    ages = table["age"].mask(is_open & has_an_age, open_group.to_numpy())
    # With no age before it, it keeps its label and is refused, unless it holds nobody.
    is_nothing = is_open & ~has_an_age & (table[value] == "0").to_numpy()
    return table.assign(age=ages)[~is_nothing]
