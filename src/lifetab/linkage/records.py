"""From the lists' text to the fields that are compared."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from lifetab.arrays import Mask
from lifetab.intake.meanings.text import fold
from lifetab.linkage.names import are_swapped, clean_name, consonants, each_distinct, mixes_scripts

_COMMON_NAME = 0.001  # of the records: too frequent to be a slip of the pen
_MOST_RECORDS_OF_ONE_ID = 25
_MARGIN = 45  # days by which two records of one death may straddle New Year


def passes_iran_check(ids: pd.Series) -> pd.Series:
    """The tenth digit of Iran's national code checks the nine before it."""
    numbers = (
        pd.to_numeric(ids.where(ids.str.fullmatch(r"\d{1,10}", na=False)))
        .fillna(-1)
        .to_numpy("int64")
    )
    digits = numbers[:, None] // 10 ** np.arange(9, -1, -1) % 10
    rest = digits[:, :9] @ np.arange(10, 1, -1) % 11
    return pd.Series(
        (numbers >= 0) & (digits[:, 9] == np.where(rest < 2, rest, 11 - rest)), ids.index
    )


def _ids(text: pd.Series, rule: str) -> tuple[pd.Series, pd.Series]:
    """Ids, and whether each passes a check digit. Placeholders such as 1111111111 are blanked."""
    ids = text.str.replace(r"\.0+$|[\s\-./]", "", regex=True).str.upper()
    # Spreadsheets drop leading zeros, and turn long ids into 1.23E+09.
    width = 10 if rule == "iran" or ids.isna().all() else int(ids.str.len().mode().max())
    ids = ids.mask(ids.str.fullmatch(r"\d+", na=False), ids.str.zfill(width))
    one_digit = ids.str.fullmatch(
        "0*(" + "|".join(f"{digit}{{5,}}" for digit in range(1, 10)) + ")?", na=False
    )
    ids = ids.mask(
        one_digit
        | ~ids.str.contains(r"\d", na=False)
        | ids.str.contains("E+", regex=False, na=False)
    )
    ids = ids.mask(ids.map(ids.value_counts()) > _MOST_RECORDS_OF_ONE_ID)
    valid = passes_iran_check(ids)
    checked = rule == "iran" or (rule == "auto" and valid.sum() > 0.7 * ids.count())
    return ids, valid & checked


def _names(lists: pd.DataFrame) -> pd.DataFrame:
    def cleaned(given: pd.Series, family: pd.Series) -> tuple[pd.Series, pd.Series]:
        as_woman, as_man = (
            each_distinct(given, partial(clean_name, given=True, female=female))
            for female in (True, False)
        )
        return as_woman.where(lists["sex"] == "female", as_man), each_distinct(
            family, partial(clean_name, given=False)
        )

    given, family = lists["given_name"], lists["family_name"]
    swapped = are_swapped(*cleaned(given, family))
    given, family = cleaned(given.mask(swapped, family), family.mask(swapped, given))
    names = pd.DataFrame(
        {
            "given": given,
            "family": family,
            "father": each_distinct(lists["father_name"], partial(clean_name, given=True)),
        }
    )
    if mixes_scripts(pd.concat([given, family])):
        names = names.apply(each_distinct, function=consonants)
    counts = names["given"].map(names["given"].value_counts())
    return names.assign(
        stem=names["family"].str[:4], given_common=counts >= max(_COMMON_NAME * len(names), 6)
    )


def comparable(lists: pd.DataFrame, id_check: str) -> pd.DataFrame:
    """A row for each record, in the same order. An unknown birthday counts as one on 1/1."""
    ids, valid = _ids(lists["national_id"], id_check)
    birth_year = lists["birth_year"].fillna(lists["year"] - lists["age"])
    return _names(lists).assign(
        unique_id=np.arange(len(lists)),
        national_id=ids,
        id_valid=valid,
        sex=lists["sex"],
        birth=lists["birth_day"].astype("str"),
        birth_year=birth_year,
        age=lists["age"],
        died=lists["death_day"],
        week=lists["death_day"] // 8,
        region=each_distinct(lists["region"], fold),
    )


def yearly_windows(records: pd.DataFrame, years: pd.Series) -> Iterator[Mask]:
    """Each year's records, with those that could be of the same deaths.

    Candidate pairs grow with the square of the records, so years are never linked at once.
    """
    ids = records["national_id"].factorize()[0]
    for year in sorted(years.dropna().unique()) or [None]:
        own = years.eq(year).fillna(False)
        days = records.loc[own, "died"]
        same_id = np.isin(ids, ids[own & (ids >= 0)], kind="table")
        near = (
            records["died"].between(days.min() - _MARGIN, days.max() + _MARGIN).fillna(False)
            if days.count()
            else False
        )
        yield (own | near | years.isna() | same_id).to_numpy(bool)
