"""People counted by capture history and stratum, within what all the lists cover."""

import json

import numpy as np
import pandas as pd

from lifetab.arrays import Ints
from lifetab.intake.records.tabulation import age_bands
from lifetab.linkage.scope import Gap, dimensions_of, lie_in, shares_inside
from lifetab.settings.model import Settings

_STRATA = ["region", "year", "sex", "age"]


class Counter:
    """`lists` has the records' list, strata and dates, and `marks` their rows of `records`."""

    def __init__(self, lists: pd.DataFrame, marks: pd.DataFrame, settings: Settings) -> None:
        self._lists, self._marks, self._settings = lists, marks, settings
        self.names = lists["list"].unique().tolist()
        # Where the lists disagree on a person's stratum, the register is believed.
        off_register = (lists["list"] != settings.completeness.register_).to_numpy()
        self._register_first = np.argsort(off_register, kind="stable")

    def people(self, person: Ints, gaps: list[Gap]) -> pd.DataFrame:
        """A row for each person. `count` is how far they are within the lists' shared scope."""
        lists, order = self._lists, self._register_first
        # A history such as 101 is a binary number, with the first list in its highest digit.
        history = np.zeros(person.max(), np.int8)  # people are numbered from 1
        bits = 1 << (len(self.names) - lists["number"].to_numpy())
        np.bitwise_or.at(history, person - 1, bits.astype(np.int8))
        people = pd.DataFrame({"history": history})
        for name in (*_STRATA, "month", "death_day"):
            people[name] = lists[name].iloc[order].groupby(person[order]).first().array
        # A clerk may have linked a record that the model could not.
        is_alone = np.bincount(person)[person] == 1
        unlinkable = self._marks["unlinkable"].to_numpy() & is_alone
        people["unlinkable"] = np.bincount(person, unlinkable)[1:] > 0
        people["alike"] = np.bincount(person, unlinkable * self._marks["has_a_like"])[1:]
        people["count"] = shares_inside(dimensions_of(people), history, gaps) if gaps else 1.0
        return people

    def _by_stratum(self, people: pd.DataFrame) -> pd.DataFrame:
        people = people.assign(alike=people["alike"] * people["count"])
        keys = ["history", *_STRATA]
        table = people.groupby(keys, dropna=False, as_index=False)[["count", "alike"]].sum()
        table = table[table["count"] > 0].assign(
            age=age_bands(table["age"], self._settings.capture.age_bands),
            year=table["year"].astype("str"),
            history=table["history"].map(lambda number: f"{number:0{len(self.names)}b}"),
        )
        table = table.astype({"region": "str", "sex": "str"})
        return table.groupby(keys, dropna=False, as_index=False).sum()

    def histories(self, people: pd.DataFrame, threshold: float) -> pd.DataFrame:
        """Rows of `linkage/histories`. It has a row of nobody if nobody can be counted."""
        table = self._by_stratum(people[~people["unlinkable"]]).drop(columns="alike")
        if table.empty:
            nobody = {"history": ["1" * len(self.names)], "count": 0.0}
            table = pd.DataFrame(nobody | dict.fromkeys(_STRATA))
        return table.assign(
            threshold=threshold,
            used=threshold == self._settings.linkage.threshold,
            lists=json.dumps(self.names, ensure_ascii=False),
        )

    def unlinkable(self, people: pd.DataFrame) -> pd.DataFrame:
        """The table `linkage/unlinkable`."""
        return self._by_stratum(people[people["unlinkable"]])


def left_out(people: pd.DataFrame, gaps: list[Gap]) -> pd.DataFrame:
    """The table `linkage/scope`: the share of the people that each kind of gap leaves out."""
    kinds = {"year": "period", "month": "period", "day": "period", "age group": "age"}
    outside: dict[str, np.ndarray] = {}
    for gap in gaps:
        kind = kinds.get(gap.dimension, gap.dimension)
        outside[kind] = outside.get(kind, False) | lie_in(gap, dimensions_of(people))
    rows = [{"dimension": kind, "left_out": each.mean()} for kind, each in outside.items()]
    return pd.DataFrame(rows)
