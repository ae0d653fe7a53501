"""Fifty years ahead, on simulated deaths: convergence, agreement and intervals."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifetab import AdjustmentWarning, InputError, fit_model, forecast_rates
from lifetab.findings import Findings
from lifetab.forecasting.ensemble.coherence import rising
from lifetab.forecasting.projection.reporting import report_long_lives
from lifetab.simulation.country import true_e0

from forecasting.long_series import AGES, YEARS, counts_of, frames_of, wide

TARGET = 2065


@pytest.fixture(scope="module")
def counts():
    return counts_of()


def fitted(counts, sex="male", name="ensemble", **options):
    return fit_model(name, *frames_of(counts, sex), sex=sex, group=frames_of(counts), **options)


def improvement(rates, year):
    return 1 - rates[year] / rates[year - 1]


def test_a_given_rate_is_reached_in_the_time_given_and_tapers(counts):
    rates = fitted(counts, long_term_rate=0.03, convergence_years=15).forecast(30)
    # The simulated rates fall by about 1.1% a year at 70.
    assert improvement(rates, 2017)[70] < 0.018
    assert improvement(rates, 2026)[70] < 0.0298
    assert improvement(rates, 2031)[[0, 40, 70, 85, 95]].tolist() == pytest.approx(
        [0.03, 0.03, 0.03, 0.03, 0.018]
    )


def test_rates_by_age_are_joined_by_straight_lines(counts):
    rates = fitted(counts, long_term_rate={50: 0.02, 90: 0}).forecast(40)
    assert improvement(rates, 2050)[[30, 50, 70, 95]].tolist() == pytest.approx(
        [0.02, 0.02, 0.01, 0]
    )


def test_by_default_a_fast_gain_slows_to_the_usual_one():
    fast = counts_of(times=lambda sex, year: 0.5 * 0.97 ** (year - 2015))
    e0 = fitted(fast, "female").life_expectancy(25)
    assert e0[2017] - e0[2016] > 0.25
    usual = np.interp(e0[2039], [86, 95], [0.12, 0.065])
    assert e0[2040] - e0[2039] == pytest.approx(usual, abs=0.001)


def test_by_default_the_longest_lived_improve_steadily_and_not_ever_faster():
    rates = fitted(counts_of(times=lambda sex, year: 0.6), "female").forecast(80)
    assert 0.01 < improvement(rates, 2060)[60] < 0.02
    assert improvement(rates, 2095)[60] == pytest.approx(improvement(rates, 2060)[60], abs=0.001)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"long_term_rate": 1.5}, "1.5% a year is 0.015"),
        ({"long_term_rate": {60: 2}}, "1.5% a year is 0.015"),
        ({"long_term_rate": "1.5%"}, "give a share"),
        ({"long_term_rate": {"male": 0.01}}, "keys must be single ages"),
        ({"shock_weights": [2014]}, "give each year its weight"),
        ({"convergence_years": 0}, "convergence_years"),
        ({"method": "straight", "long_term_rate": 0.01}, "no use for long_term_rate"),
    ],
)
def test_a_mistaken_assumption_is_refused(counts, options, message):
    with pytest.raises(InputError, match=message):
        fitted(counts, **options)


def test_a_rise_among_young_men_fades_and_leaves_no_dip():
    hump = np.exp(-(((AGES - 32) / 6) ** 2))
    overdoses = counts_of(
        times=lambda sex, year: np.exp(0.05 * hump * (year - 1996) * (sex == "male"))
    )
    straight = fitted(overdoses, method="straight").forecast(50)
    assert straight.loc[32, TARGET] > 1.5 * straight.loc[32, 2016]
    rates = fitted(overdoses).forecast(50)
    assert rates.loc[32, TARGET] < rates.loc[32, 2016]
    assert (rates.loc[35:].diff().dropna() > 0).all().all()


def test_men_who_gain_on_women_do_not_pass_them_at_any_age():
    catching_up = counts_of(
        times=lambda sex, year: 1.2 * 0.97 ** (year - 2015) if sex == "male" else 1
    )
    rates = wide(forecast_rates(catching_up, TARGET, long_term_rate=0.01, convergence_years=100))
    ratio = rates["male"] / rates["female"]
    assert ratio.min().min() == pytest.approx(1, abs=1e-9)  # so the rule has had work to do
    assert (rates.loc[35:].diff().dropna() > 0).all().all()


def test_a_crossing_that_the_data_show_is_kept():
    crossed = counts_of(times=lambda sex, year: np.where((AGES < 15) & (sex == "female"), 2, 1))
    rates = wide(forecast_rates(crossed, 2016))
    assert (rates["male"] / rates["female"]).loc[1].item() == pytest.approx(0.55, abs=0.1)


@given(st.lists(st.floats(-1, 1), min_size=8, max_size=8), st.floats(0, 1))
def test_evening_out_makes_rates_rise_and_keeps_a_higher_curve_higher(bumps, gap):
    ages = np.arange(33, 41)
    lower = np.array(bumps)[:, None]
    evened = rising(ages, lower)
    assert (np.diff(evened[2:], axis=0) > 0).all() and (evened[:2] == lower[:2]).all()
    assert (rising(ages, lower + gap * (ages[:, None] % 2)) >= evened).all()
    np.testing.assert_allclose(rising(ages, evened), evened, atol=1e-12)


def test_regions_with_trends_of_their_own_add_up_and_a_tiny_one_borrows():
    regions = pd.concat(
        [
            counts_of(8e6, seed=1, times=lambda sex, year: 0.98 ** (year - 2015), region="Fast"),
            counts_of(8e6, seed=2, times=lambda sex, year: 1.01 ** (year - 1996), region="Slow"),
            counts_of(3e4, seed=3, region="Tiny"),
        ]
    )
    rates = wide(forecast_rates(regions, TARGET, total="All"))
    last = regions.query("year == 2015")
    for sex in ("female", "male"):
        people = last[last["sex"] == sex].pivot(index="age", columns="region", values="exposure")
        deaths = sum(rates[sex][name].loc[:99].mul(people[name][:100], axis=0) for name in people)
        of_total = rates[sex]["All"].loc[:99].mul(people.sum(axis=1)[:100], axis=0)
        np.testing.assert_allclose(deaths, of_total, rtol=1e-3)
        change = np.log(
            rates[sex].xs(2025, axis=1, level="year") / rates[sex].xs(2016, axis=1, level="year")
        )
        assert (change["Tiny"] - change["All"]).abs().max() < 0.08
        assert change.loc[70, "Fast"] < change.loc[70, "Slow"] - 0.05
    assert (rates.loc[35:].diff().dropna() > 0).all().all()
    assert (rates["male"] >= rates["female"] * (1 - 1e-9)).all().all()


def e0_of_paths(rates):
    survivors = np.exp(-np.cumsum(rates, axis=1))
    return survivors.sum(axis=1) + 0.5


@pytest.mark.parametrize("people", [4e4, 3e5, 5e7])
def test_fifty_years_of_noise_do_not_accumulate(people):
    model = fitted(counts_of(people), "female")
    observed, underlying = (
        e0_of_paths(model.simulate(50, 300, underlying=underlying)) for underlying in (False, True)
    )
    lower, upper = np.quantile(observed[:, -1], [0.025, 0.975])
    assert 10 < upper - lower < 16 and lower > 70 and upper < 100
    # Chance in the deaths is as large in the fiftieth year as in the first, or a little less.
    chance = (observed - underlying).std(axis=0)
    assert 0.5 * chance[0] < chance[-1] < 1.2 * chance[0]


def test_a_small_populations_underlying_interval_holds_its_true_e0():
    held = []
    for seed in range(12):
        model = fitted(counts_of(1e5, seed=seed))
        paths = e0_of_paths(model.simulate(3, 200, underlying=True))[:, -1]
        paths += (
            model.life_expectancy(3)[2018] - e0_of_paths(model.forecast(3).to_numpy()[None])[0, -1]
        )
        lower, upper = np.quantile(paths, [0.025, 0.975])
        held.append(lower < true_e0("male", 2018) < upper and upper - lower < 3.5)
    assert sum(held) >= 10


def test_a_named_model_that_runs_away_warns_in_python():
    fast = counts_of(times=lambda sex, year: 0.7 * 0.98 ** (year - 2015))
    model = fit_model("lee_carter", *frames_of(fast, "female"), sex="female")
    with pytest.warns(AdjustmentWarning, match="Do not trust this forecast: e0 passes 100 in"):
        model.forecast(100)
    with pytest.warns(
        AdjustmentWarning, match="Do not trust the forecast of Testland, (fe)?male|both"
    ):
        forecast_rates(fast, 2115, model="lee_carter")


def test_a_run_names_every_population_that_runs_away_at_any_age():
    expectancies = {"Fast": (104, 41), "Old": (98, 39), "Usual": (86, 23)}
    tables = pd.DataFrame(
        [
            (region, "female", 2100, "complete", age, ex)
            for region, at_ages in expectancies.items()
            for age, ex in zip((0, 65), at_ages, strict=True)
        ],
        columns=["region", "sex", "year", "kind", "age", "ex"],
    )
    report_long_lives(tables, findings := Findings())
    at_birth, at_65 = findings.frame()["message"]
    assert at_birth.startswith("The forecast of Fast, female runs away") and "e0 passes" in at_birth
    assert at_65.startswith("The forecast of Old, female runs away") and "e65 passes" in at_65


def test_a_named_models_wild_paths_give_way_to_the_ensembles():
    model = fit_model("random_walk", *frames_of(counts_of(3e5), "male"), sex="male")
    with pytest.warns(AdjustmentWarning, match="as wide as the ensemble's"):
        e0 = e0_of_paths(model.simulate(30, 200))[:, -1]
    assert np.ptp(np.quantile(e0, [0.025, 0.975])) < 14


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda rows: rows.drop(columns="exposure"), "the column exposure"),
        (lambda rows: pd.concat([rows, rows[:1]]), "Testland, female, 1996, 0 is repeated"),
        (lambda rows: rows[1:], "Testland, 1996 lacks a sex or an age"),
        (
            lambda rows: rows.assign(deaths=rows["deaths"].mask(rows.index == 5)),
            "1996, 5 must have",
        ),
        (lambda rows: rows[rows["year"] > YEARS[-5]], "at least 6 years"),
    ],
)
def test_counts_that_cannot_be_forecast_are_named(counts, spoil, message):
    with pytest.raises(InputError, match=message):
        forecast_rates(spoil(counts), 2020)
