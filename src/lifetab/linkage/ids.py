"""National ids, and other numbers that stand in their column."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints, Mask
from lifetab.intake.records.repeats import MOST_RECORDS_OF_ONE_ID

# These are our own judgement.
# Ids are taken to be Iran's if this share of a list's passes its check. By chance, a tenth would.
_SHARE_PASSING_THE_CHECK = 0.7
_DIFFERENCES_OF_TWO_PEOPLE = 3  # of the name's start, the sex, the birth and the day of death
_LEAST_CHANCE = 1e-9  # that two people have one id
_ONE_DIGIT_REPEATED = "0*(" + "|".join(f"{digit}{{5,}}" for digit in range(1, 10)) + ")?"


@dataclass(frozen=True)
class Ids:
    codes: Ints  # each record's place in `texts`, with -1 for none
    texts: np.ndarray
    checked: Mask  # it passes a check digit
    chance: Floats  # that another person's record has the same


def passes_iran_check(ids: pd.Series) -> pd.Series:
    """The tenth digit of Iran's national code checks the nine before it."""
    is_number = ids.str.fullmatch(r"\d{1,10}", na=False)
    numbers = ids.where(is_number, "0").astype("int64").to_numpy()
    digits = numbers[:, None] // 10 ** np.arange(9, -1, -1) % 10
    remainder = digits[:, :9] @ np.arange(10, 1, -1) % 11
    check_digit = np.where(remainder < 2, remainder, 11 - remainder)
    return is_number & (digits[:, 9] == check_digit)


def plain_ids(text: pd.Series) -> pd.Series:
    """Without punctuation, and without the leading zeros that spreadsheets drop.

    Placeholders such as 1111111111 are blanked, and so are ids rounded to 1.23E+09.
    """
    ids = text.str.replace(r"\.0+$|[\s\-./]", "", regex=True).str.upper()
    rounded = ids.str.contains("E+", regex=False, na=False)
    placeholder = ids.str.fullmatch(_ONE_DIGIT_REPEATED, na=False)
    has_digits = ids.str.contains(r"\d", na=False)
    return ids.mask(rounded | placeholder | ~has_digits).str.lstrip("0")


def _chances(ids: pd.Series) -> Floats:
    """Where an office numbers its records 1, 2, 3, another list's numbers often meet them.

    How often shows in the ids that differ only in their last two characters.
    """
    beginnings = ids.str[:-2]
    neighbours = ids.groupby(beginnings).transform("nunique").fillna(1).to_numpy(float) - 1
    return np.maximum(neighbours / 99 / max(ids.nunique(), 1), _LEAST_CHANCE)


def of_others_too(lists: pd.DataFrame) -> pd.Series:
    """Which records have an id that one list gives to several people, such as an undertaker's."""
    ids = plain_ids(lists["national_id"])
    repeated = lists.assign(id=ids)[
        ids.notna() & lists[["number"]].assign(id=ids).duplicated(keep=False)
    ]
    names = repeated["given_name"].fillna(repeated["full_name"]).str[:2]
    marks = repeated[["sex", "birth_year", "age", "death_day"]].assign(name=names)
    differ = marks.groupby([repeated["number"], repeated["id"]]).nunique() > 1
    differ["born"] = differ.pop("birth_year") | differ.pop("age")
    several = differ.index[differ.sum(axis=1) >= _DIFFERENCES_OF_TWO_PEOPLE]
    return ids.isin(several.get_level_values("id"))


def ids_of(text: pd.Series, list_of: pd.Series, rule: str) -> Ids:
    """`rule` is the setting `linkage.id_check`."""
    ids = plain_ids(text)
    ids = ids.mask(ids.groupby(ids).transform("size") > MOST_RECORDS_OF_ONE_ID)
    passes = passes_iran_check(ids)
    passing = passes.groupby(list_of).transform("sum") / ids.groupby(list_of).transform("count")
    is_irans = (rule == "iran") | ((rule == "auto") & (passing > _SHARE_PASSING_THE_CHECK))
    checked = (passes & is_irans).to_numpy(bool)
    codes, texts = ids.factorize()
    chance = np.where(checked, _LEAST_CHANCE, _chances(ids))
    return Ids(codes, texts.to_numpy(object), checked, chance)
