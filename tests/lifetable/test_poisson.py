"""The one Poisson fitter: against closed forms and scipy, on thin counts, and when it gives up."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.special import expit

from lifetab import AdjustmentWarning, capture_recapture, fit_model
from lifetab.ages import END, AgeCounts, abridged_ages, single
from lifetab.errors import NotConverged
from lifetab.forecasting.models.smoothing import smooth_log_rates
from lifetab.forecasting.models.trend import smooth_trend
from lifetab.forecasting.surface import Surface
from lifetab.lifetable import poisson
from lifetab.lifetable.graduation import p_spline, topals
from lifetab.lifetable.old_age import fit_law
from lifetab.lifetable.poisson import Regression, fit_poisson
from lifetab.population.pclm import split_groups
from lifetab.population.ungroup import ungroup_deaths, ungroup_population
from lifetab.simulation.country import expected_counts

pytestmark = pytest.mark.filterwarnings("error")

DEATHS, EXPOSURE = expected_counts("male", 2000, 1e6)
EDGES = np.append(abridged_ages(0, 85), END)
ONE_RATE = Regression(np.ones((2, 1)), penalty=np.zeros((1, 1)))


def scipys_minimum(loss, start):
    return minimize(loss, start, method="BFGS", jac="3-point", options={"gtol": 1e-9}).x


def test_one_rate_is_all_deaths_over_all_exposure():
    deaths = np.array([[3.0, 7.0], [0.0, 1e6]])
    exposure = np.array([[100.0, 400.0], [1e6, 3e6]])
    fit = fit_poisson(ONE_RATE, deaths, exposure, np.zeros((2, 1)), what="a rate")
    assert fit.converged.all()
    assert np.exp(fit.coefficients[:, 0]) == pytest.approx([0.02, 0.25], rel=1e-12)
    assert fit.information[:, 0, 0] == pytest.approx([10, 1e6])


@pytest.mark.parametrize(("bounded", "link"), [(False, np.exp), (True, expit)])
def test_a_penalised_regression_finds_scipys_maximum(bounded, link):
    design = np.vander(np.linspace(-1, 1, 8), 3)
    deaths, exposure = np.array([0.0, 2, 1, 5, 4, 11, 9, 20]), np.full(8, 30.0)
    penalty, centre = np.array([[4.0, 1, 0], [1, 2, 0], [0, 0, 0]]), np.array([0.5, 0, 0])

    def loss(coefficients):
        expected = exposure * link(design @ coefficients)
        apart = coefficients - centre
        return (expected - deaths * np.log(expected)).sum() + apart @ penalty @ apart / 2

    model = Regression(design, penalty=penalty, centre=centre, bounded=bounded)
    fit = fit_poisson(model, deaths, exposure, np.zeros(3), what="a curve")
    assert fit.coefficients == pytest.approx(scipys_minimum(loss, np.zeros(3)), abs=1e-6)


def test_old_age_rates_above_one_are_ungrouped_at_scipys_maximum():
    """Whole steps of Fisher scoring leap to and fro on counts like these."""
    deaths = np.array([37_000.0, 36_000, 21_000, 8_000, 2_000])
    exposure = 70_000 * np.exp(-0.1 * np.arange(25) - 0.011 * np.arange(25) ** 2)

    def by_group(values):
        return values.reshape(5, 5).sum(axis=1)

    def loss(logits):
        expected = by_group(exposure * expit(logits))
        deviance = expected - deaths - deaths * np.log(expected / deaths)
        return deviance.sum() + 1000 * (np.diff(logits, 2) ** 2).sum() / 2

    shape = exposure * expit(scipys_minimum(loss, np.zeros(25)))
    best = shape * np.repeat(deaths / by_group(shape), 5)
    edges = np.arange(80, 106, 5)
    split = split_groups(deaths, edges, exposure, 1000, bounded=True, what="deaths")
    assert split == pytest.approx(best, rel=1e-4)


def exact_trend():
    ages, years = np.arange(60, 90), np.arange(2000, 2020)
    exposure = pd.DataFrame(1e8, ages, years)
    return exposure * np.exp(-10 + 0.1 * ages[:, None] - 0.02 * (years - 2019)), exposure


def test_the_trend_recovers_a_known_level_and_slope():
    deaths, exposure = exact_trend()
    ages = deaths.index.to_numpy()
    trend = smooth_trend(Surface(ages, deaths.columns.to_numpy(), deaths.values, exposure.values))
    assert trend.converged
    assert trend.level[:, 0] == pytest.approx(-10 + 0.1 * ages, abs=1e-4)
    assert trend.slope[:, 0] == pytest.approx(np.full(30, -0.02), abs=1e-6)


@pytest.mark.parametrize("people", [30, 100, 300, 3000])
def test_thin_districts_converge_without_a_warning(people):
    rng = np.random.default_rng(people)
    deaths = rng.poisson(DEATHS * people / 1e6, (12, END)).astype(float)
    exposure = rng.poisson(EXPOSURE * people / 1e6, (12, END)).astype(float)
    deaths[0] = 0
    for dead, alive in zip(deaths, exposure, strict=True):
        grouped = single(dead).regroup(EDGES)
        by_age = ungroup_population(single(alive).regroup(EDGES), grouped)
        assert ungroup_deaths(grouped, by_age, "male").sum() == pytest.approx(dead.sum())
    surface = Surface(np.arange(101), np.arange(2000, 2012), deaths.T[:101], exposure.T[:101])
    assert smooth_trend(surface).converged
    for rates in (
        p_spline(deaths, exposure),
        topals(deaths, exposure, DEATHS / EXPOSURE).rates,
        fit_law(deaths, exposure),
        fit_law(deaths, exposure, "gompertz"),
        smooth_log_rates(surface),
    ):
        assert np.isfinite(rates).all()


def test_deaths_only_in_the_two_oldest_groups_converge():
    """The likelihood keeps rising as the curve steepens from a rate of 0 to one of 1."""
    people = [7.0, 16, 27, 27, 15, 35, 15, 15, 13, 23, 12, 12, 9, 9, 11, 11, 5, 1, 3]
    deaths = AgeCounts(EDGES, np.append(np.zeros(17), [1, 1]))
    exposure = ungroup_population(AgeCounts(EDGES, np.array(people)), deaths)
    by_age = ungroup_deaths(deaths, exposure, "male")
    assert (by_age[80:85].sum(), by_age[85:].sum()) == pytest.approx((1, 1))


def test_the_result_and_the_warning_say_which_tables_did_not_converge(monkeypatch):
    # The second table starts further from its rate than ten steps can carry it.
    monkeypatch.setattr(poisson, "MOST_STEPS", 10)
    start = np.array([[0.0], [-50.0]])
    with pytest.warns(NotConverged, match="The fit of a rate did not converge in 1 of 2 tables"):
        fit = fit_poisson(ONE_RATE, np.ones((2, 2)), np.full((2, 2), 4.0), start, what="a rate")
    assert fit.converged.tolist() == [True, False]
    assert np.exp(fit.coefficients[0, 0]) == pytest.approx(0.25)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: p_spline(DEATHS[None], EXPOSURE[None]), "graduates the death rates"),
        (lambda: topals(DEATHS[None], EXPOSURE[None], np.full(END, 0.01)), "borrowed age pattern"),
        (lambda: fit_law(DEATHS, EXPOSURE), "Kannisto's law"),
        (lambda: ungroup_deaths(single(DEATHS).regroup(EDGES), EXPOSURE, "male"), "splits deaths"),
        (lambda: ungroup_population(AgeCounts(EDGES, np.full(19, 9.0)), None), "splits people"),
        (lambda: capture_recapture({"10": 3, "01": 2, "11": 5}), r"model \[1,2\]"),
    ],
)
def test_each_caller_names_what_it_was_fitting(monkeypatch, call, name):
    monkeypatch.setattr(poisson, "MOST_STEPS", 1)
    with pytest.warns(NotConverged, match=name):
        call()


def test_a_trend_that_did_not_converge_casts_doubt_on_the_ensemble(monkeypatch):
    monkeypatch.setattr(poisson, "MOST_STEPS", 1)
    with pytest.warns(AdjustmentWarning, match="its trend did not converge"):
        assert not fit_model("ensemble", *exact_trend()).converged
