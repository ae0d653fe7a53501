"""The functions on one table honour what was meant, or say what is wrong."""

import numpy as np
import pandas as pd
import pytest

import lifetab
from lifetab import AdjustmentWarning, InputError, life_table
from lifetab.ages import abridged_ages, age_label, widths_of
from lifetab.simulation.country import expected_counts

pytestmark = pytest.mark.filterwarnings("error::lifetab.AdjustmentWarning")

AGES, SINGLE = abridged_ages(0, 90), np.arange(91)
LABELS = list(map(age_label, AGES, widths_of(AGES)))


def counts(ages):
    deaths, exposure = expected_counts("male", 2010, 1e6, 1.0)
    return np.add.reduceat(deaths, ages), np.add.reduceat(exposure, ages)


DEATHS, EXPOSURE = counts(AGES)
COUNTS = {"ages": AGES, "deaths": DEATHS, "exposure": EXPOSURE}
TABLE = life_table(**COUNTS)
COMPLETE = life_table(SINGLE, deaths=counts(SINGLE)[0], exposure=counts(SINGLE)[1])


@pytest.mark.parametrize(
    "exposure",
    [
        pd.Series(EXPOSURE, LABELS).sort_index(),
        pd.Series(EXPOSURE, ["infants", *LABELS[1:]]),
        pd.Series(EXPOSURE, AGES).sort_values(),
        pd.Series(EXPOSURE, AGES.astype(str)).sort_index(),
        pd.Series(EXPOSURE, pd.MultiIndex.from_product([[2010], AGES], names=["year", "age"]))[
            ::-1
        ],
    ],
)
def test_a_series_is_matched_by_its_ages(exposure):
    assert life_table(AGES, deaths=DEATHS, exposure=exposure).equals(TABLE)
    deaths = pd.Series(DEATHS, LABELS).sort_index()
    assert life_table(deaths=deaths, exposure=exposure).equals(TABLE)


@pytest.mark.parametrize("first_row", [0, 20, 202])
def test_row_numbers_are_read_by_position(first_row):
    rows = np.arange(first_row, first_row + len(AGES))
    deaths, exposure = pd.Series(DEATHS, rows), pd.Series(EXPOSURE, rows[::-1])
    assert life_table(AGES, deaths=deaths, exposure=exposure).equals(TABLE)


def test_shuffled_row_numbers_of_single_ages_are_read_by_position():
    deaths, exposure = counts(SINGLE)
    frame = pd.DataFrame({"age": SINGLE, "deaths": deaths, "exposure": exposure}, SINGLE[::-1])
    columns = {"deaths": frame["deaths"], "exposure": frame["exposure"]}
    assert life_table(frame["age"], **columns).equals(COMPLETE)
    with pytest.warns(AdjustmentWarning, match="read by position") as caught:
        assert life_table(SINGLE, **columns).equals(COMPLETE)
    assert caught[0].filename == __file__
    by_age = frame.set_index("age")[::-1]
    assert life_table(deaths=by_age["deaths"], exposure=by_age["exposure"]).equals(COMPLETE)


def test_an_index_taken_as_ages_is_told_of_if_it_could_be_row_numbers():
    with pytest.warns(AdjustmentWarning, match="20 to 39, was taken as the ages"):
        life_table(mx=pd.Series(DEATHS / EXPOSURE, np.arange(20, 40)))
    assert life_table(mx=pd.Series(DEATHS / EXPOSURE, AGES))["ex"].equals(TABLE["ex"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"exposure": pd.Series(EXPOSURE, 5 * np.arange(20)).rename_axis("age")}, "the label 95"),
        ({"exposure": pd.Series(EXPOSURE, LABELS)[:-1]}, "lacks age 90"),
        ({"exposure": pd.Series(EXPOSURE, [*LABELS[:-1], "Total"])}, "the label Total"),
        ({"ages": LABELS, "exposure": pd.Series(EXPOSURE, [*LABELS[:-1], "90-94"])}, "last group"),
        ({"exposure": EXPOSURE[:, None]}, "one column"),
        ({"conversion": None}, "must be one of"),
        ({"ungroup": "no"}, "True, False or None"),
        ({"open_age": 82.5}, "whole years"),
        ({"old_age_from": 0}, "above 0"),
        ({"level": 95}, "such as 0.95"),
        ({"radix": np.inf}, "radix"),
        ({"births": (1e4, 1e4, 1e4)}, "last year's"),
        ({"births": (2e4, np.nan)}, "births is nan"),
        ({"births": (2e4, 1e4), "separation": 20}, "between 0 and 1"),
        ({"conversion": "standard", "standard": COMPLETE}, "own age groups"),
        ({"conversion": "standard", "standard": TABLE.assign(mx=np.nan)}, "at every age"),
    ],
)
def test_mistaken_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        life_table(**COUNTS | arguments)


@pytest.mark.parametrize(
    ("others", "idle"),
    [
        ({}, {"separation": 0.2}),
        ({"births": 2e4}, {"separation": 0.2}),
        ({}, {"standard": "north"}),
        ({}, {"standard": TABLE}),
        ({}, {"nax": [*[np.nan] * 19, 25]}),
        ({"infant": None}, {"infant_family": "east"}),
        (
            {"ages": AGES[2:], "deaths": DEATHS[2:], "exposure": EXPOSURE[2:]},
            {"infant": "coale_demeny"},
        ),
        ({"deaths": None, "exposure": None, "mx": TABLE["mx"]}, {"level": 0.9}),
    ],
)
def test_an_argument_without_effect_is_told_of(others, idle):
    (name,) = idle
    with pytest.warns(AdjustmentWarning, match=f"{name} .*was not used"):
        table = life_table(**COUNTS | others | idle)
    pd.testing.assert_frame_equal(table, life_table(**COUNTS | others))


def test_a_tables_own_nax_gives_it_back_without_a_warning():
    assert life_table(**COUNTS, nax=TABLE["ax"])["ex"].tolist() == pytest.approx(TABLE["ex"])


def test_the_comparison_uses_the_standard_or_says_why_not():
    north = life_table(**COUNTS, conversion="standard", standard="north")
    compared = lifetab.compare_conversions(**COUNTS, standard="north")
    assert compared.loc["e0", "standard"] == north["ex"].iloc[0]
    with pytest.warns(AdjustmentWarning, match="left out, because standard is 'nort'"):
        lifetab.compare_conversions(**COUNTS, standard="nort")
    with pytest.warns(AdjustmentWarning, match="conversion was not used"):
        lifetab.compare_conversions(**COUNTS, conversion="greville")


@pytest.mark.parametrize(
    "measure",
    [lifetab.indicators, lifetab.survivorship_ratios, lambda table: lifetab.arriaga(table, TABLE)],
)
@pytest.mark.parametrize(
    ("table", "message"),
    [
        (TABLE["ex"], "DataFrame"),
        (TABLE.assign(age=LABELS), "whole years"),
        (TABLE.assign(age=AGES + 0.5), "whole years"),
        (TABLE.assign(lx=TABLE["lx"].where(AGES != 60)), "lx at age 60"),
    ],
)
def test_what_is_not_a_life_table_is_refused(measure, table, message):
    with pytest.raises(InputError, match=message):
        measure(table)


def test_rows_left_out_of_a_table_are_told_of():
    assert lifetab.indicators(TABLE.round({"lx": 0, "dx": 0}))["e0"] == TABLE["ex"].iloc[0]
    for part in (TABLE.query("age <= 60"), COMPLETE.query("age % 5 == 0")):
        with pytest.warns(AdjustmentWarning, match="rows are missing"):
            lifetab.indicators(part)


def test_a_step_of_no_years_is_refused():
    with pytest.raises(InputError, match="step is 0"):
        lifetab.survivorship_ratios(TABLE, 0)


@pytest.mark.parametrize("codes", [np.arange(len(AGES)), np.arange(len(AGES)) + 1])
def test_group_codes_named_age_are_read_by_position(codes):
    exposure = pd.Series(EXPOSURE, codes).rename_axis("age")
    assert life_table(AGES, deaths=DEATHS, exposure=exposure).equals(TABLE)
    with pytest.raises(InputError, match="to_numpy"):
        life_table(AGES, deaths=DEATHS, exposure=exposure.sort_values())


def test_qx_given_as_mx_is_doubted():
    with pytest.warns(AdjustmentWarning, match="give it as `qx`"):
        life_table(AGES, mx=TABLE["qx"])


def test_births_of_another_population_are_doubted():
    with pytest.warns(AdjustmentWarning, match="same sex, place and period"):
        table = life_table(**COUNTS, births=10 * EXPOSURE[0])
    assert table["qx"][0] == pytest.approx(DEATHS[0] / (10 * EXPOSURE[0]))
