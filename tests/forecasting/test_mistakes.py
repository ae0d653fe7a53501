"""Mistakes in calling the public functions are refused by name, or what was meant is honoured."""

import numpy as np
import pandas as pd
import pytest

from lifetab import (
    AdjustmentWarning,
    FitFailed,
    InputError,
    LikelihoodModel,
    error_measures,
    fit_model,
)

AGES = np.arange(60, 80)
YEARS = np.arange(2000, 2008)
EXPOSURE = pd.DataFrame(1e5, AGES, YEARS)
EXPECTED = EXPOSURE * np.exp(-10 + 0.1 * AGES[:, None] - 0.02 * (YEARS - 2000))
DEATHS = pd.DataFrame(np.random.default_rng(1).poisson(EXPECTED), AGES, YEARS)  # simulated


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("lee", {}, "must be one of"),
        (None, {}, "must be one of"),
        ("apc", {"jump_off": "actual"}, "jump_off is 'actual'"),
        ("apc", {"adjust": "e0"}, "'adjust'. Its options are: tolerance, iterations"),
        ("apc", {"model": LikelihoodModel(period=["free"])}, "'model'"),
        ("maxent4", {"moments": 6}, "'moments'. Its options are: none"),
        ("renshaw_haberman", {"robust": True}, "'robust'"),
        ("renshaw_haberman", {"cohort_age_term": "false"}, "True or False"),
        ("lee_carter", {"adjust": "dt"}, "adjust is 'dt'"),
        ("hyndman_ullah", {"smooth": "no"}, "True or False"),
        ("hyndman_ullah", {"components": 0}, "1 or more"),
        ("apc", {"iterations": 0}, "1 or more"),
        ("apc", {"tolerance": np.nan}, "tolerance is nan"),
        ("li_lee", {"group": DEATHS}, "pair of frames"),
        ("li_lee", {"group": (EXPOSURE, DEATHS)}, "the group's deaths far outnumber"),
        ("li_lee", {"group": (DEATHS[1:], EXPOSURE[1:])}, "same ages and years"),
    ],
)
def test_a_wrong_option_is_named(name, options, message):
    with pytest.raises(InputError, match=message):
        fit_model(name, DEATHS, EXPOSURE, **options)


@pytest.mark.parametrize(
    ("deaths", "exposure", "message"),
    [
        (DEATHS, EXPOSURE.iloc[:, 1:], "same ages and years"),
        (-DEATHS, EXPOSURE, "deaths at age 60 in 2000"),
        (DEATHS.drop(index=61).reindex(AGES), EXPOSURE, "deaths at age 61 in 2000"),
        (EXPOSURE, DEATHS, "deaths come first"),
        (DEATHS * 0, EXPOSURE, "zero everywhere"),
        (DEATHS, EXPOSURE * np.where(YEARS == 2007, 0, 1), "zero at every age in 2007"),
        (DEATHS, EXPOSURE.set_axis(YEARS + 0.5, axis=1), "whole years"),
        (DEATHS.T, EXPOSURE.T, "single ages"),
    ],
)
def test_wrong_counts_are_named(deaths, exposure, message):
    with pytest.raises(InputError, match=message):
        fit_model("lee_carter", deaths, exposure)


def test_counts_are_matched_by_their_labels():
    shuffled = EXPOSURE.iloc[::-1, ::-1].rename(index={79: "79+"}, columns=str)
    rates = fit_model("random_walk", DEATHS, shuffled * np.arange(8, 0, -1)).rates
    assert rates.to_numpy() == pytest.approx((DEATHS / EXPOSURE / np.arange(1, 9)).to_numpy())


@pytest.mark.parametrize(
    ("method", "arguments", "message"),
    [
        ("forecast", {"horizon": 0}, "horizon is 0"),
        ("forecast", {"horizon": 2.5}, "horizon is 2.5"),
        ("forecast", {"horizon": np.nan}, "horizon is nan"),
        ("forecast", {"horizon": 2030}, "number of years after 2007"),
        ("forecast", {"horizon": 1, "jump_off": "fit"}, "jump_off is 'fit'"),
        ("simulate", {"horizon": 1, "paths": 0}, "paths is 0"),
        ("intervals", {"horizon": 1, "paths": 1}, "paths is 1"),
        ("intervals", {"horizon": 1, "level": 95}, "95% is 0.95"),
        ("intervals", {"horizon": 1, "level": -0.5}, "between 0 and 1"),
    ],
)
def test_a_wrong_request_of_a_fitted_model_is_named(method, arguments, message):
    model = fit_model("lee_carter", DEATHS, EXPOSURE)
    with pytest.raises(InputError, match=message):
        getattr(model, method)(**arguments)


@pytest.mark.parametrize(
    ("name", "by_default", "in_a_run"),
    [
        ("lee_carter", "fitted", "observed"),
        ("hyndman_ullah", "fitted", "observed"),
        ("apc", "fitted", "fitted"),
        ("ensemble", "fitted", "fitted"),
    ],
)
def test_auto_gives_the_jump_off_of_a_run(name, by_default, in_a_run):
    model = fit_model(name, DEATHS, EXPOSURE)
    assert not model.forecast(2, "fitted").equals(model.forecast(2, "observed"))
    assert model.forecast(2).equals(model.forecast(2, by_default))
    expected = model.forecast(2, in_a_run)
    assert model.forecast(2, "auto").equals(expected)
    assert fit_model(name, DEATHS, EXPOSURE, jump_off="auto").forecast(2).equals(expected)


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        ({"period": "free"}, "list of age terms"),
        ({"period": []}, "needs a period term"),
        ({"period": ["constant"]}, "'constant'"),
        ({"cohort": "none"}, "'none'"),
        ({"cohort": True}, "True, but must be"),
        ({"link": "Logit"}, "link is 'Logit'"),
        ({"age_level": "no"}, "True or False"),
        ({"cohort": "free", "cohort_process": "ar(2)"}, "cohort_process is"),
        ({"cohort": "free", "clip": -1}, "clip is -1"),
        ({"cohort": "free", "cohort_trend": 1.5}, "cohort_trend is 1.5"),
        ({"period": [lambda x: 1]}, "Age term 1"),
        ({"period": ["free", lambda x: np.column_stack([x, x**2])]}, "Age term 2"),
        ({"period": [lambda x: np.where(x > 60, x, np.nan)]}, "finite number"),
        ({"period": [np.ones_like, lambda x: x, lambda x: x - 70]}, "combination of the others"),
        ({"period": [lambda x: np.maximum(40 - x, 0)]}, "zero at these ages"),
    ],
)
def test_a_wrong_declaration_is_named(declared, message):
    with pytest.raises(InputError, match=message):
        fit_model(LikelihoodModel(**{"period": ["free"]} | declared), DEATHS, EXPOSURE)


@pytest.mark.parametrize(
    ("observed", "forecast", "message"),
    [
        ([1, 2], [[1], [2]], "shape"),
        ([], [], "empty"),
        ([1, np.nan], [1, 2], "observed has a missing"),
        ([0.1, 0.2], np.log([0.1, 0.2]), "logarithms"),
    ],
)
def test_rates_that_cannot_be_compared_are_refused(observed, forecast, message):
    with pytest.raises(InputError, match=message):
        error_measures(observed, forecast)


def test_more_terms_than_the_data_can_hold_fail_by_name():
    with pytest.raises(FitFailed, match="more period terms"):
        fit_model(LikelihoodModel(period=["free"] * 9), DEATHS, EXPOSURE)


def test_rates_are_compared_by_their_labels():
    rates = DEATHS / EXPOSURE
    assert error_measures(rates, 1.1 * rates.iloc[::-1, ::-1])["mape"] == pytest.approx(0.1)
    rates = rates.rename_axis("age")
    assert error_measures(rates[2000], 1.1 * rates[2000][::-1])["mape"] == pytest.approx(0.1)


def test_an_undefined_measure_does_not_pass_for_a_perfect_score():
    measures = error_measures([0, 0], [0.1, 0.3])
    assert measures["mae"] == pytest.approx(0.2)
    assert np.isnan([measures["rae"], measures["rse"], measures["mape"]]).all()


@pytest.mark.parametrize(
    ("name", "options", "same", "message"),
    [
        ("lee_carter", {"group": (DEATHS, EXPOSURE)}, {}, "group was not used"),
        ("hyndman_ullah", {"components": 50}, {"components": 7}, "at most 7"),
    ],
)
def test_an_argument_that_is_not_used_changes_nothing(name, options, same, message):
    with pytest.warns(AdjustmentWarning, match=message):
        model = fit_model(name, DEATHS, EXPOSURE, **options)
    expected = fit_model(name, DEATHS, EXPOSURE, **same)
    assert model.forecast(2).to_numpy() == pytest.approx(expected.forecast(2).to_numpy())


@pytest.mark.parametrize("option", [{"cohort_process": "ar2"}, {"cohort_trend": 1}, {"clip": 5}])
def test_a_cohort_option_without_a_cohort_changes_nothing(option):
    with pytest.warns(AdjustmentWarning, match="does nothing"):
        declared = LikelihoodModel(period=["free"], **option)
    expected = fit_model("lee_carter_poisson", DEATHS, EXPOSURE).deviance
    assert fit_model(declared, DEATHS, EXPOSURE).deviance == pytest.approx(expected)


def test_rates_and_deaths_are_not_mistaken_for_each_other():
    with pytest.warns(AdjustmentWarning, match="If they are rates"):
        fit_model("lee_carter", DEATHS / EXPOSURE, EXPOSURE)
    with pytest.warns(AdjustmentWarning, match="not deaths"):
        error_measures(DEATHS, DEATHS / EXPOSURE)


@pytest.mark.filterwarnings("error::lifetab.AdjustmentWarning")
def test_small_counts_are_not_taken_for_rates():
    rates = fit_model("random_walk", DEATHS / 1e5, EXPOSURE / 1e5).rates
    assert rates.to_numpy() == pytest.approx((DEATHS / EXPOSURE).to_numpy())


@pytest.mark.filterwarnings("error::lifetab.AdjustmentWarning")
def test_labels_are_read_as_fit_model_reads_them():
    rates = DEATHS / EXPOSURE
    as_text = rates.rename(index={79: "79+"}).rename(index=str, columns=str).iloc[::-1, ::-1]
    assert error_measures(as_text, 1.1 * rates)["mape"] == pytest.approx(0.1)
    melted = rates.melt().query("variable == 2003")["value"]
    assert error_measures(melted, pd.Series(1.1 * melted.to_numpy()))["mape"] == pytest.approx(0.1)


@pytest.mark.parametrize(
    ("observed", "forecast", "message"),
    [
        (pd.Series([1, 2], [1, 0]), pd.Series([2, 3]), "could be ages"),
        (pd.Series([1, 2], [60, 61]), pd.Series([2, 3], [61, 62]), "different labels"),
        (pd.DataFrame({2001: [1, 2]}), pd.DataFrame({2000: [2, 3]}), "different labels"),
        ([[1, 3], [2, 4]], [[2], [3]], "was repeated"),
    ],
)
def test_doubtful_cells_are_matched_by_position_aloud(observed, forecast, message):
    with pytest.warns(AdjustmentWarning, match=message):
        assert error_measures(observed, forecast)["mse"] == pytest.approx(1)
