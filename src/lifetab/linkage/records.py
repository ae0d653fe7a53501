"""From the lists' text to the fields that are compared."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from anyascii import anyascii

from lifetab.arrays import Floats, Ints, Mask
from lifetab.intake.meanings.labels import is_unknown
from lifetab.intake.meanings.text import fold
from lifetab.intake.records.list_columns import FURTHER
from lifetab.linkage.frequencies import shares_of
from lifetab.linkage.ids import Ids, ids_of, of_others_too
from lifetab.linkage.names import Names, names_of

UNKNOWN = -1
# The shares of people who have one value, for lists too small to show them. Our own judgement.
_TYPICAL_YEAR, _TYPICAL_DAY, _TYPICAL_TEXT = 0.015, 1 / 365, 0.01
_DAYS_A_YEAR = 365
_YEAR_FIRST = re.compile(r"(\d{4})(?:\D(\d\d?)(?:\D(\d\d?))?)?")


class Values(NamedTuple):
    """One field of every record."""

    values: Ints  # UNKNOWN where it is not given
    shares: Floats  # of the records that have the same value

    @property
    def known(self) -> Mask:
        return self.values != UNKNOWN


class Texts(NamedTuple):
    """A region or a further column. Its values are places in `texts`."""

    coded: Values
    texts: np.ndarray


@dataclass(frozen=True)
class Records:
    list_of: Ints  # numbered from 0
    names: Names
    ids: Ids
    sex: Values
    birth: Values  # as the number YYYYMMDD, with 00 for a month or a day that is not known
    birth_year: Values
    died: Values  # the number of the day
    death_year: Values
    texts: dict[str, Texts]
    is_child: Mask
    is_infant: Mask

    def __len__(self) -> int:
        return len(self.list_of)

    @property
    def has_birthday(self) -> Mask:
        return self.birth.known & (self.birth.values % 100 > 0)


def _values(column: pd.Series, typical: float) -> Values:
    values = column.fillna(UNKNOWN).to_numpy(np.int32)
    shares = np.ones(len(values), np.float32)
    shares[values != UNKNOWN] = shares_of(values[values != UNKNOWN], typical)
    return Values(values, shares)


def _texts(column: pd.Series) -> Texts:
    codes, written = column.factorize()
    plain = [
        None if is_unknown(text) else re.sub(r"[\W_]", "", anyascii(fold(text)).lower()) or None
        for text in written.tolist()
    ]
    numbers, texts = pd.factorize(np.array([*plain, None], object))
    return Texts(_values(pd.Series(numbers[codes]), _TYPICAL_TEXT), texts)


def _as_written(text: str) -> int | None:
    """The digits of a date that lacks its day, or that no calendar has, such as 1967-13-01."""
    match = _YEAR_FIRST.fullmatch(text)
    if not match or match[1] in ("0000", "9999"):
        return None
    year, month, day = (int(part or 0) % 10_000 for part in match.groups())
    if (month, day) == (1, 1) or month == 99:  # clerks write these for a birthday not known
        month = day = 0
    return year * 10_000 + month * 100 + (0 if day == 99 else day)


def _births(lists: pd.DataFrame) -> pd.Series:
    """A birthday on 1/1, or one worked out from an age, counts only for its year."""
    inexact = lists.loc[lists["birth_day"].isna(), "birth_date"].dropna()
    written = inexact.map({text: _as_written(text) for text in inexact.unique()}).astype("Int64")
    written = written.reindex(lists.index)
    # The digits are of no use where the list is in another calendar than the project.
    in_calendar = ((written // 10_000 == lists["birth_year"]) | lists["birth_year"].isna()).fillna(
        False
    )
    years = lists["birth_year"].fillna(lists["year"] - lists["age"])
    return lists["birth_day"].fillna(written.where(in_calendar)).fillna(years * 10_000)


def comparable(lists: pd.DataFrame, id_check: str) -> Records:
    """The records in the same order. `lists` has the columns of `ingest/death_lists`."""
    lists = lists.reset_index(drop=True)
    births = _births(lists)
    birth_year = _values(births // 10_000, _TYPICAL_YEAR)
    birth = _values(births, _TYPICAL_YEAR / _DAYS_A_YEAR)
    # A list has too few records to count each birthday. But some days are commoner than their
    # year explains: those that clerks favour, and those of newborns who die together.
    sharing_too = birth.shares - 2 / len(lists)
    birth = Values(birth.values, np.maximum(birth_year.shares / _DAYS_A_YEAR, sharing_too))
    died = _values(lists["death_day"], _TYPICAL_DAY)
    if died.known.any():
        usual_days = np.ptp(np.quantile(died.values[died.known], [0.02, 0.98]))
        evenly = 1 / max(usual_days, _DAYS_A_YEAR)
        died = Values(died.values, np.maximum(evenly, died.shares - 2 / len(lists)))
    return Records(
        list_of=lists["number"].to_numpy(np.int64) - 1,
        names=names_of(lists),
        ids=ids_of(lists["national_id"].mask(of_others_too(lists)), lists["number"], id_check),
        sex=_values(lists["sex"].map({"female": 0, "male": 1}), 0.5),
        birth=birth,
        birth_year=birth_year,
        died=died,
        death_year=_values(lists["year"], 1),
        texts={name: _texts(lists[name]) for name in ("region", *FURTHER) if lists[name].count()},
        is_infant=(lists["age"] == 0).fillna(False).to_numpy(bool),
        is_child=(lists["age"] < 5).fillna(False).to_numpy(bool),
    )
