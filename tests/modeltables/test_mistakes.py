"""The public functions on model tables use all that they are given, or say so."""

import numpy as np
import pandas as pd
import pytest

from lifetab import (
    AdjustmentWarning,
    InputError,
    fit_system,
    fit_united_nations,
    model_table,
    predictive_validity,
)
from lifetab.modeltables.corpus import corpus_tables
from lifetab.modeltables.systems import murray_coefficients

CHILEAN = model_table("chilean", "male", {"e0": 60})
STANDARD = murray_coefficients("male")


def west(level, **form):
    return model_table("west", "male", level=level, **form).assign(sex="male", level=level)


@pytest.fixture(scope="module")
def tables():
    return pd.concat([west(level) for level in range(12, 18)], ignore_index=True)


@pytest.mark.parametrize(
    ("system", "options", "message"),
    [
        ("west", {"coefficients": STANDARD}, "takes no coefficients"),
        ("west", {"level": 17, "kind": None}, "kind is"),
        ("wset", {"level": 17}, "system is"),
        ("brass", {"coefficients": STANDARD.drop(columns="age")}, "once at each of the ages"),
        ("brass", {"coefficients": CHILEAN.assign(lx=CHILEAN["dx"])}, "must fall with age"),
        (
            "modified_logit",
            {"coefficients": STANDARD.assign(lx_standard=STANDARD["lx_standard"] / 1e5)},
            "out of 100,000",
        ),
    ],
)
def test_model_table_refuses(system, options, message):
    indices = None if "level" in options else {"e0": 60}
    with pytest.raises(InputError, match=message):
        model_table(system, "male", indices, **options)


def test_indices_may_be_a_series():
    table = model_table("log_quad", "male", pd.Series({"e0": 60, "5q0": 0.1}))
    assert (table["ex"][0], table["lx"][2]) == pytest.approx((60, 90_000))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (CHILEAN.assign(qx=100 * CHILEAN["qx"]), "not per thousand"),
        (CHILEAN.assign(sex="female"), "sex is not male"),
        (pd.concat([CHILEAN, CHILEAN]), "appears twice"),
        (CHILEAN.assign(width=1), "not of other ages"),
        (CHILEAN.drop(columns="qx"), "columns age and qx"),
    ],
)
def test_fit_united_nations_refuses(table, message):
    with pytest.raises(InputError, match=message):
        fit_united_nations(table, "chilean", "male")


def test_a_group_without_deaths_is_left_out_aloud():
    table = CHILEAN.assign(qx=CHILEAN["qx"].where(CHILEAN["age"] != 10, 0))
    with pytest.warns(AdjustmentWarning, match="from age 10"):
        fitted = fit_united_nations(table, "chilean", "male")
    assert fitted["ex"][0] == pytest.approx(60)


@pytest.mark.parametrize("measure", ["mx", "qx"])
def test_abridged_and_complete_tables_are_each_read_on_their_own_ages(measure):
    mixed = pd.concat([west(12, open_age=85), west(15, kind="complete"), west(18)])
    read, _ = corpus_tables(mixed[["sex", "level", "age", measure]], "male")
    assert read.ex[:, 0] == pytest.approx(mixed.query("age == 0")["ex"].to_numpy(), abs=0.1)


def test_a_missing_single_age_is_refused():
    with pytest.raises(InputError, match="just above 35"):
        corpus_tables(west(15, kind="complete").query("age != 37"), "male")


def test_fit_system_refuses(tables):
    with pytest.raises(InputError, match="twice"):
        fit_system(tables, "ledermann", ["e0", "e0"])
    with pytest.raises(InputError, match="not 'Female'"):
        fit_system(pd.concat([tables, tables.assign(sex="Female")]))
    with pytest.raises(InputError, match="not per thousand"):
        fit_system(tables.assign(mx=1000 * tables["mx"]))


def test_one_entry_may_be_given_as_text(tables):
    assert list(fit_system(tables, "ledermann", "e0")) == ["sex", "age", "intercept", "e0"]


@pytest.mark.parametrize(
    ("other", "seed", "message"),
    [("Test", 1, "train or test"), (None, 1, "train or test")],
)
def test_a_split_is_honoured_or_refused(tables, other, seed, message):
    split = np.where(tables["level"] < 15, "train", other)
    with pytest.raises(InputError, match=message):
        predictive_validity(tables.assign(split=split), seed)


def test_an_argument_that_is_not_used_changes_nothing(tables):
    with pytest.warns(AdjustmentWarning, match="coefficients were not used"):
        assert west(17, coefficients=STANDARD).equals(west(17))
    with pytest.warns(AdjustmentWarning, match="entries were not used"):
        assert fit_system(tables, entries=["e0"]).equals(fit_system(tables))
    split = pd.concat([tables, *map(west, range(18, 24))])
    split["split"] = np.where(split["level"] % 2, "test", "train")
    with pytest.warns(AdjustmentWarning, match="seed was not used"):
        errors, _ = predictive_validity(split, 2)
    assert errors.equals(predictive_validity(split)[0])
