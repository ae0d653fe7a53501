"""The models against simulated truth."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifetab import FitFailed, LikelihoodModel, fit_model
from lifetab.forecasting.models.time_series import fit_autoregression, walk
from lifetab.forecasting.registry import MODEL_NAMES
from lifetab.lifetable.values import present_values
from lifetab.simulation.country import expected_counts

pytestmark = pytest.mark.filterwarnings("ignore::lifetab.AdjustmentWarning")


def truth(years, people=2e7):
    pairs = {
        year: [
            np.add.reduceat(each, np.arange(101)) for each in expected_counts("male", year, people)
        ]
        for year in years
    }
    return tuple(
        pd.DataFrame({year: pair[part] for year, pair in pairs.items()}) for part in (0, 1)
    )


def sampled(years, people=2e7, seed=0):
    deaths, exposure = truth(years, people)
    return deaths * 0 + np.random.default_rng(seed).poisson(deaths), exposure


@pytest.mark.parametrize("name", [name for name in MODEL_NAMES if name != "renshaw_haberman"])
def test_every_model_forecasts_a_steady_decline_across_missing_years(name):
    counts = sampled([*range(2000, 2010), *range(2013, 2020)])
    forecast = fit_model(
        name,
        *(each.loc[60:90] if name in ("cbd", "m7") else each for each in counts),
        **({"group": counts} if name == "li_lee" else {}),
    ).forecast(5)
    deaths, exposure = truth(range(2020, 2025))
    error = np.log(forecast / (deaths / exposure)).loc[60:90]
    assert (
        list(forecast) == list(range(2020, 2025)) and np.sqrt((error**2).to_numpy().mean()) < 0.04
    )


def test_a_declared_model_recovers_its_own_cohort_effect():
    ages, years = np.arange(50, 90), np.arange(1990, 2020)
    born = years - ages[:, None]
    log_rates = (
        -10
        + 0.09 * ages[:, None]
        - 0.02 * (years - 1990) * (100 - ages[:, None]) / 40
        + 0.1 * (born == 1930)
    )
    exposure = pd.DataFrame(1e6, ages, years)
    model = LikelihoodModel(
        period=[np.ones_like, lambda age: age], cohort=np.ones_like, cohort_trend=2, clip=0
    )
    fit = fit_model(model, exposure * np.exp(log_rates), exposure)
    assert np.log(fit.rates.to_numpy()) == pytest.approx(
        log_rates, abs=1e-6
    ) and fit.deviance == pytest.approx(0, abs=1e-4)
    with pytest.raises(FitFailed, match="cannot absorb"):
        fit_model(
            LikelihoodModel(period=["free"], cohort=np.ones_like, cohort_trend=2), *sampled(years)
        )


@settings(max_examples=15)
@given(st.integers(0, 1000), st.floats(3.5, 7), st.integers(4, 12))
def test_the_ensemble_is_sound_however_thin_the_counts(seed, log_people, years):
    rates = fit_model(
        "ensemble", *sampled(range(2010, 2010 + years), 10**log_people, seed)
    ).forecast(10)
    deaths, exposure = truth([2020])
    assert np.abs(np.log(rates.div((deaths / exposure)[2020], axis=0))).to_numpy().mean() < 1


def test_the_robust_form_ignores_a_shock_year():
    deaths, exposure = sampled(range(2000, 2020))
    clean = fit_model("hyndman_ullah", deaths, exposure).forecast(5)
    deaths.loc[15:45, 2019] *= 2
    plain, robust = (
        np.abs(
            np.log(fit_model("hyndman_ullah", deaths, exposure, robust=form).forecast(5) / clean)
        )
        .loc[20:40]
        .to_numpy()
        .mean()
        for form in (False, True)
    )
    assert robust < 0.05 < 0.5 < plain


@pytest.mark.parametrize("name", ["ensemble", "lee_carter_poisson", "maxent5"])
def test_intervals_are_seeded_and_hold_what_comes(name):
    model, (deaths, exposure) = (
        fit_model(name, *sampled(range(2000, 2015))),
        sampled(range(2015, 2020), seed=1),
    )
    lower, upper = model.intervals(5, paths=300)
    assert lower.equals(model.intervals(5, paths=300)[0]) and not lower.equals(
        model.intervals(5, paths=300, seed=2)[0]
    )
    assert ((lower < deaths / exposure) & (deaths / exposure < upper)).to_numpy().mean() > 0.9
    assert np.median(upper / lower) < 2


def test_a_walk_has_the_textbook_variance():
    rng = np.random.default_rng(0)
    series = np.cumsum(rng.normal(-1, 2, (1, 201)), axis=1)
    paths = walk(series, np.arange(201), 50, 20_000, rng)
    assert paths[:, 0, -1].var() == pytest.approx(
        np.diff(series).var(ddof=1) * (50 + 50**2 / 200), rel=0.04
    )


def test_an_autoregression_is_recovered():
    rng, series = np.random.default_rng(0), [0.0, 0.0]
    for shock in rng.normal(size=5000):
        series.append(0.9 * series[-1] - 0.3 * series[-2] + shock)
    fit = fit_autoregression(np.array(series) + 4, 2, with_mean=True)
    assert (fit.first, fit.second, fit.mean, fit.variance) == pytest.approx(
        (0.9, -0.3, 4, 1), abs=0.05
    )


def test_present_values_under_a_constant_risk():
    annuity, assurance = present_values(np.full(2000, 0.02), 0.04)
    assert (annuity[0], assurance[0]) == pytest.approx((1.04 / 0.06, 0.02 / 0.06))
