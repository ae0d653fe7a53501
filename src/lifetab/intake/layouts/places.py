"""Which of a table's dimensions is its region."""

import re
from dataclasses import replace
from itertools import pairwise

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account
from lifetab.intake.columns import Columns
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.dimensions import (
    SECTION,
    Dimension,
    Dimensions,
    combinations,
    labels_of,
    needed,
)
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.headings import heading
from lifetab.intake.meanings.vocabulary import column_meaning, is_code, key, mentions_regions
from lifetab.phrases import term

# Our own judgement: fewer unknown names than this are as likely to be variants as places.
FEWEST_GUESSED_REGIONS = 5
# And a total may exceed its regions a little, by those who live abroad or in no known place.
_NEARLY_ALL = (0.95, 1.01)
_CODE_OF_A_PLACE = re.compile(r"[A-Z]{1,3}\d{4,9}|\d{5,11}")
_ABBREVIATION = re.compile("[A-Z]{2,3}")
_CODE_AND_NAME = re.compile(r"\w*\d\w*[ _-]+\w")


def _follows_a_word_for_regions(
    cells: pd.DataFrame, dimension: Dimension, dimensions: Dimensions
) -> bool:
    """A flat file may name each variable in a column of its own, before its code and its label."""
    columns = list(dimensions)
    place = columns.index(dimension.column)
    before = [labels_of(cells[column]) for column in columns[max(place - 2, 0) : place]]
    return any(len(texts) == 1 and column_meaning(texts[0]) == "region" for texts in before)


def _is_a_named_region(text: str) -> bool:
    """As `Kent County` is. `County of residence` has no name, and is one way to count everyone."""
    said = heading(text)
    return mentions_regions(text) and bool(said.rest) and said.measure is None


def _looks_like_places(cells: pd.DataFrame, dimension: Dimension, dimensions: Dimensions) -> bool:
    texts = labels_of(cells[dimension.column])
    if dimension.role is not None or any(map(cues.is_number, texts)):
        return False
    if any(map(labels.is_whole_country, texts)) or dimension.subject == "given_name":
        return True
    if _follows_a_word_for_regions(cells, dimension, dimensions):
        return True
    if len(texts) > 1 and all(map(_is_a_named_region, texts)):
        return True
    is_a_column = not dimension.in_header and dimension.name != SECTION
    if is_a_column and not heading(dimension.title).rest and dimension.subject is None:
        return True  # it has no title, or one that says nothing, such as Name
    if len(texts) < FEWEST_GUESSED_REGIONS or any(map(labels.is_total, texts)):
        return False
    has_a_column_of_codes = any(
        each.role == "remark" and cells[column].nunique() == len(texts)
        for column, each in dimensions.items()
    )
    # As LAD19NM does beside LAD19CD, which has codes such as E06000001.
    has_a_column_of_codes |= any(
        cells[column].nunique() == len(texts) == combinations(cells, [column, dimension.column])
        and all(map(_CODE_OF_A_PLACE.fullmatch, labels_of(cells[column])))
        for column in dimensions
    )
    return not is_a_column or has_a_column_of_codes or all(map(_CODE_AND_NAME.match, texts))


def _is_a_name(text: str) -> bool:
    """As `01 Stockholm` is, and E06000047 is not."""
    if re.fullmatch(r"[A-Z]+\d\w*", text):
        return False
    return sum(map(str.isalpha, text)) > sum(map(str.isdigit, text))


def _with_names_beside(cells: pd.DataFrame, column: str, dimensions: Dimensions) -> pd.DataFrame:
    """A title such as Province may span a column of codes and an untitled one of their names."""
    columns = list(dimensions)
    for beside in columns[columns.index(column) + 1 :][:1]:
        names = cells[beside].mask(cells[beside] == "", cells[column])
        are_paired = (
            names.nunique() == cells[column].nunique() == combinations(cells, [column, beside])
        )
        shares = [cues.share(_is_a_name, labels_of(each)) for each in (cells[column], names)]
        follow_codes = not dimensions[beside].title and shares[0] < 0.5
        # Beside abbreviations, the names may have a title that we do not know.
        are_abbreviations = all(map(_ABBREVIATION.fullmatch, labels_of(cells[column])))
        follow_abbreviations = are_abbreviations and dimensions[beside].role is None
        are_names = are_paired and shares[1] > 0.5 and not dimensions[beside].in_header
        if are_names and (follow_codes or follow_abbreviations):
            return cells.assign(**{column: names})
    return cells


def _with_levels_joined(
    cells: pd.DataFrame, dimensions: Dimensions, count: str | None, account: Account
) -> pd.DataFrame:
    """With a column for each level, a state's own rows leave the column of provinces blank.

    They get the state's name there too. A blank may also be an unknown province, so the figures
    must show that it is the total.
    """
    places = [
        column
        for column, each in dimensions.items()
        if each.role == "region" or labels.is_whole_country(cells[column].iloc[0])
    ]
    if count is None or account.source.opening == "earlier":
        return cells
    for wider, finer in pairwise(places):
        is_blank = cells[finer] == ""
        if not is_blank.any() or is_blank.all():
            continue
        counts, by = cues.rough_counts(cells[count]), cells[wider]
        is_a_part = ~is_blank
        for finest in places[places.index(finer) + 1 :]:
            if (is_a_part & (cells[finest] == "")).any():
                is_a_part &= cells[finest] == ""  # or they would be counted at two levels
        own, parts = (counts[rows].groupby(by[rows]).sum() for rows in (is_blank, is_a_part))
        shares = (parts / own).dropna()
        if len(shares) and shares.between(*_NEARLY_ALL).all():
            account.say(
                "understood.blank_as_total",
                "a blank in {column} as the total of the wider region",
                column=dimensions[finer].shown,
            )
            cells = cells.assign(**{finer: cells[finer].mask(is_blank, by)})
    return cells


def _region_column(
    cells: pd.DataFrame, keys: list[str], dimensions: Dimensions, account: Account
) -> str | None:
    """Of several columns of places, the finest; and of a code and its name, the name."""
    places = [column for column, each in dimensions.items() if each.role == "region"]
    if not account.source.region:
        unknown = needed(cells, keys, dimensions)
        unknown = [c for c in unknown if not (places and dimensions[c].in_header)]
        places += [c for c in unknown if _looks_like_places(cells, dimensions[c], dimensions)][:1]
    places = [c for c in places if not all(map(labels.is_total, labels_of(cells[c])))] or places
    if len(places) < 2:
        return places[0] if places else None

    def fineness(column: str) -> tuple[int, bool, bool, int]:
        texts = labels_of(cells[column])
        are_names = cues.share(_is_a_name, texts) > 0.5
        is_titled_as_names = account.source.opening == "earlier" or not is_code(
            dimensions[column].title
        )
        return len(texts), are_names, is_titled_as_names, -places.index(column)

    # Several columns of codes, and one called Name.
    places += [c for c, each in dimensions.items() if key(each.title) == "name" and c not in places]
    finest = max(places, key=fineness)
    if combinations(cells, keys + places) > combinations(cells, [*keys, finest]):
        coarsest = min((c for c in places if cells[c].nunique() > 1), key=fineness)
        hint = account.hint("columns", {"region": dimensions[coarsest].name})
        both = " and ".join(dimensions[column].shown for column in (coarsest, finest))
        raise InputError(f"{both} could both be `region`. Name the right one, as in {hint}.")
    return finest


def with_region(
    cells: pd.DataFrame, dimensions: Dimensions, expected: Columns, account: Account
) -> tuple[pd.DataFrame, Dimensions]:
    if "region" in expected.keys and "region" not in cells:
        keys = [name for name in expected.keys if name in cells]
        cells = _with_levels_joined(cells, dimensions, expected.count, account)
        column = _region_column(cells, keys, dimensions, account)
        if column is not None:
            if dimensions[column].title.casefold() != "region":
                account.say(
                    "understood.as",
                    "{label} as {meaning}",
                    label=dimensions[column].shown,
                    meaning=term("region"),
                )
            if account.source.opening != "earlier" and "region" not in account.source.columns:
                cells = _with_names_beside(cells, column, dimensions)
            cells = cells.rename(columns={column: "region"})
            dimensions = {name: each for name, each in dimensions.items() if name != column}
    # Districts add up to the province that is the region. Anything else is for the user to say.
    regions = cells["region"].nunique() if "region" in cells else len(cells)
    for column, each in dimensions.items():
        if each.role == "region":
            role = "parts" if cells[column].nunique() > regions else None
            dimensions = dimensions | {column: replace(each, role=role, subject="district")}
    return cells, dimensions
