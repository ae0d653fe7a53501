"""Each model against the R package that defines it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from lifetab import error_measures, fit_model
from lifetab.forecasting.models.maxent import MaximumEntropy, _log_rates

from support import country, reference

pytestmark = pytest.mark.filterwarnings("ignore::lifetab.AdjustmentWarning")
CASES = ["ew_m_55_89", "fr_f_6y", "fr_m_30y", "no_f_6y", "ew_m_0_100", "jp_f_20y"]
HORIZONS = [f"h{step}" for step in range(1, 11)]
JUMP_OFF = {"fit": "fitted", "actual": "observed"}
table = cache(lambda name: reference(f"forecasting/{name}"))


@cache
def frames(name, both_sexes=False):
    case = table("cases").set_index("case").loc[name]
    rows = country(case["dataset"])
    rows = rows.assign(age=rows["age"].clip(upper=100))
    rows = rows[
        rows["year"].between(case["year_min"], case["year_max"])
        & rows["age"].between(case["age_min"], case["age_max"])
        & (both_sexes | (rows["sex"] == case["sex"]))
    ]
    return tuple(
        rows.pivot_table(index="age", columns="year", values=column, aggfunc="sum")
        for column in ("deaths", "exposure")
    )


def fit_like_stmomo(case, model):
    if model.startswith("rh"):
        return fit_model("renshaw_haberman", *frames(case), cohort_age_term=model.startswith("rh2"))
    return fit_model({"lc": "lee_carter_poisson"}.get(model, model), *frames(case))


def on_their_scale(rates, model):
    return rates / (1 + rates / 2) if model in ("cbd", "m7") else rates


@pytest.mark.parametrize("case", CASES[:5])
def test_likelihood_models_match_stmomo(case):
    rows = table("stmomo_summary").query("case == @case and converged")
    assert len(rows) >= 5
    for row in rows.itertuples():
        model = fit_like_stmomo(case, row.model)
        assert model.converged and model.loglik >= row.loglik - 0.01, row.model
        if row.model == "rh1_hv":  # a restricted form, which ours must only beat
            continue
        assert (model.loglik, model.deviance, model.parameters) == pytest.approx(
            (row.loglik, row.deviance, row.npar), abs=0.01
        )
        fitted = table("stmomo_fitted").query("case == @case and model == @row.model")
        ours = on_their_scale(
            model.rates.stack().loc[list(zip(fitted["age"], fitted["year"], strict=True))],
            row.model,
        )
        assert ours.to_numpy() == pytest.approx(fitted["rate"], rel=1e-3), row.model
        if row.model in ("m7", "plat"):
            # R's optimiser stops short on these nearly non-stationary series. With its
            # coefficients the forecasts must agree.
            theirs = (
                table("stmomo_timeseries")
                .query("case == @case and model == @row.model")
                .groupby("term")["value"]
                .first()
            )
            own = model._fit._cohort_process
            assert (own.first, own.second) == pytest.approx(
                theirs[["gc_ar1", "gc_ar2"]].tolist(), abs=2e-3
            )
            model._fit._cohort_process = replace(
                own, first=theirs["gc_ar1"], second=theirs["gc_ar2"], mean=theirs["gc_intercept"]
            )
        for jump_off, expected in (
            table("stmomo_forecast")
            .query("case == @case and model == @row.model")
            .groupby("jump_off")
        ):
            expected = expected[expected["h1"] > 0]  # their zero rates stay zero for ever
            ours = on_their_scale(
                model.forecast(10, JUMP_OFF[jump_off]).loc[expected["age"]], row.model
            )
            assert ours.to_numpy() == pytest.approx(expected[HORIZONS].to_numpy(), rel=2e-3), (
                row.model
            )


def test_renshaw_haberman_says_when_it_has_no_maximum():
    model = fit_like_stmomo("ew_m_55_89", "rh2")
    assert not model.converged and model.loglik >= -10573.6495


@pytest.mark.parametrize("case", CASES[1:])
def test_lee_carter_and_hyndman_ullah_match_demography(case):
    sex = table("cases").set_index("case").loc[case, "sex"]
    for (name, jump_off), rows in (
        table("demography_forecast").query("case == @case").groupby(["model", "jump_off"])
    ):
        # Where it fills in zero rates, the peer also counts the deaths that it made up.
        if name.startswith("lc") and (case, name) != ("no_f_6y", "lc_svd_dt"):
            adjust = name.removeprefix("lc_svd_").replace("dt", "deaths")
            ours = fit_model("lee_carter", *frames(case), adjust=adjust, sex=sex).forecast(
                10, JUMP_OFF[jump_off]
            )
            assert ours.to_numpy() == pytest.approx(rows[HORIZONS].to_numpy(), rel=1e-5)
        elif name.startswith("hu_raw") and name.endswith("rwdrift"):
            ours = fit_model("hyndman_ullah", *frames(case), smooth=False).forecast(10)
            assert np.sqrt(np.mean(np.log(ours.to_numpy() / rows[HORIZONS].to_numpy()) ** 2)) < 0.04


def peer_forecast(case, model, jump_off):
    rows = table("mortalityforecast_forecast").query(
        "case == @case and model == @model and jump_off == @jump_off and quantity == 'mx'"
    )
    return rows[HORIZONS].to_numpy()


@pytest.mark.parametrize("case", ["fr_f_6y", "fr_m_30y", "ew_m_0_100", "jp_f_20y"])
def test_random_walk_and_maximum_entropy_match_mortalityforecast(case):
    walk = fit_model("random_walk", *frames(case))
    assert walk.forecast(10).to_numpy() == pytest.approx(
        peer_forecast(case, "mrwd", "actual"), rel=1e-5
    )
    # The peer rounds deaths to a radix of 100,000, and forecasts one step too far.
    surface = walk._fit.surface
    rounded = (MaximumEntropy(surface, 4).observed * 1e5).round()
    surface = replace(
        surface, deaths=np.exp(_log_rates(rounded)), exposure=np.ones_like(surface.deaths)
    )
    for moments in (4, 5, 6):
        future = MaximumEntropy(surface, moments).future_densities(11, 1, None)[0]
        ours = _log_rates(
            future[1:] * MaximumEntropy(walk._fit.surface, 4).observed[-1] / future[0]
        )
        assert np.exp(ours) == pytest.approx(
            peer_forecast(case, f"mem{moments}", "actual"), rel=1e-3
        )


@pytest.mark.parametrize("case", ["fr_f_6y", "jp_f_20y"])
def test_li_lee_matches_mortalityforecast(case):
    ours = fit_model("li_lee", *frames(case), group=frames(case, True)).forecast(11)
    assert ours.to_numpy()[:, 1:] == pytest.approx(peer_forecast(case, "li_lee", "fit"), rel=1e-5)


def test_the_seven_measures():
    later = country("france").query("sex == 'female' and 2004 <= year <= 2006")
    later = (
        later.assign(age=later["age"].clip(upper=100))
        .groupby(["age", "year"])[["deaths", "exposure"]]
        .sum()
    )
    forecast = (
        table("stmomo_forecast")
        .query("case == 'fr_f_6y' and model == 'lc' and jump_off == 'fit'")[HORIZONS[:3]]
        .to_numpy()
    )
    ours = pd.Series(error_measures((later["deaths"] / later["exposure"]).unstack(), forecast))
    theirs = table("error_measures").query(
        "case == 'fr_f_6y' and model == 'lc' and argument_order == 'observed_first'"
    )
    assert ours.to_numpy() == pytest.approx(theirs[ours.index].iloc[0].to_numpy(), rel=1e-4)
