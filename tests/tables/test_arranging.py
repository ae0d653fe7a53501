"""Sorting, splitting and summing many tables at once, against doing so in the plain way."""

import numpy as np
import pandas as pd
import pytest

from lifetab.ages import ranks_by, split_rows
from lifetab.keys import PeriodKey, TableKey
from lifetab.tables.counts import SingleAgeCounts

KEYS = list(TableKey._fields)


@pytest.fixture
def rows():
    rng, size = np.random.default_rng(3), 400
    return pd.DataFrame(
        {
            "region": rng.choice(["Qom", "قم", "Alborz", "alborz", "10", "9"], size),
            "sex": rng.choice(["male", "female"], size),
            "year": rng.choice([1399, 2021, 998], size),
            "age": pd.array(rng.choice([0, 5, 110, 999, None], size), "Int64"),
            "deaths": np.arange(size, dtype=float),
        }
    )


def test_ranks_sort_rows_as_pandas_does(rows):
    by = [*KEYS, "age"]
    order = np.argsort(ranks_by([rows[name] for name in by]), kind="stable")
    assert order.tolist() == rows.sort_values(by, kind="stable").index.tolist()


def test_rows_are_split_as_groupby_splits_them(rows):
    groups = rows.sort_values("age", kind="stable").groupby(KEYS)["deaths"]
    split = split_rows(rows, TableKey, ["deaths"])
    assert [(key, deaths.tolist()) for key, (deaths,) in split.items()] == [
        (key, deaths.tolist()) for key, deaths in groups
    ]
    assert split_rows(rows.iloc[:0], TableKey, ["deaths"]) == {}


def test_sums_of_any_lengths_each_get_their_own_rows(monkeypatch):
    monkeypatch.setattr("lifetab.tables.counts._ROWS_AT_ONCE", 4)
    rng, size, ages = np.random.default_rng(4), 12, 7
    counts = SingleAgeCounts(
        [PeriodKey(str(row), "male", 2020, 1) for row in range(size)],
        *rng.uniform(1, 9, (2, size, ages)),
        *rng.random((2, size, ages)) < 0.7,
        rng.random((size, 3, 2, ages)),
        rng.random((size, 5)),
        *rng.random((4, size)),
    )
    members = [[3], [0, 1], list(range(9)), [11, 2], [4], [5, 6], [7, 8, 9]]
    summed = counts.summed(dict(zip(counts.keys, members, strict=False)))
    for place, rows in enumerate(members):
        deaths = counts.deaths[rows]
        assert summed.deaths[place] == pytest.approx(deaths.sum(axis=0))
        assert summed.all_most[place] == pytest.approx(counts.all_most[rows].sum())
        assert (summed.starts_group[place] == counts.starts_group[rows].all(axis=0)).all()
        assert (summed.imposed[place] == counts.imposed[rows].any(axis=0)).all()
        doubt = np.average(counts.doubts[rows, 2, 1], axis=0, weights=deaths)
        assert summed.doubts[place, 2, 1] == pytest.approx(doubt)
        reasons = np.average(counts.reasons[rows], axis=0, weights=deaths.sum(axis=1))
        assert summed.reasons[place] == pytest.approx(reasons)
