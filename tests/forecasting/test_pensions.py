"""An actuary's tables, from one simulated run whose data end in a shock."""

import numpy as np
import pandas as pd
import pytest
from pymort import MortXML

from lifetab import fit_model, forecast_rates, life_table
from lifetab.errors import InputError
from lifetab.forecasting.contest.backtest import Protocol, backtest
from lifetab.forecasting.populations import check_years, observed_surfaces, years_to_fit
from lifetab.geography import Geography
from lifetab.lifetable.values import commutation_columns
from lifetab.publish.exports import xtbml
from lifetab.publish.exports.workbook_sheets import sheets_of_figures
from lifetab.publish.public import prepare_publication
from lifetab.settings.forecast import Forecast
from lifetab.simulation.country import expected_counts, true_e0

from forecasting.long_series import as_inputs, counts_of, frames_of, raised, wide
from stages import Stages
from support import write_project

pytestmark = pytest.mark.filterwarnings("ignore:Mortality lies well above")
ASSUMED = {"long_term_rate": 0.012, "shock_half_life": 2}
FORECAST = ASSUMED | {
    "target_year": 2035,
    "models": ["lee_carter", "cbd", "m7"],
    "origins": 1,
    "paths": 400,
    "interest_rates": [0, 0.03],
    "valuation_ages": [40, 65],
    "cohorts": [1951],
}


@pytest.fixture(scope="module")
def counts():
    times = raised({2014: 1.2, 2015: 1.1})
    sizes = {"North": 1e7, "South": 2e5}
    return pd.concat(counts_of(size, times=times, region=name) for name, size in sizes.items())


@pytest.fixture(scope="module")
def run(tmp_path_factory, counts):
    folder = tmp_path_factory.mktemp("pensions")
    settings = {"regions": {"total": "All"}, "completeness": {"method": "complete"}}
    return Stages(write_project(folder, as_inputs(counts), forecast=FORECAST, **settings))


@pytest.fixture(scope="module")
def publication(run):
    run.publish_csv()
    return prepare_publication(run.run.tables, run.settings, None)


def of_men(table):
    return table.query("region == 'All' and sex == 'male'")


def test_commutation_columns_are_those_that_the_social_security_administration_publishes():
    """Bell and Wade, Actuarial Study No. 113, Table 5.J: US white males of 1989-91, at 10%."""
    qx = MortXML.from_id(589).Tables[0].Values["vals"].to_numpy()
    columns = pd.DataFrame(commutation_columns(np.arange(len(qx)), qx, 0.1))
    published = {
        0: (100_000, 1_083_885.02, 1_464.998),
        10: (38_106.713, 413_781.82, 490.184),
        55: (465.579, 4_208.65, 82.975),
        65: (154.907, 1_196.32, 46.151),
    }
    # The table's qx has five decimals, which leaves half a death in 1,465 open.
    for age, figures in published.items():
        assert columns.loc[age, ["Dx", "Nx", "Mx"]].tolist() == pytest.approx(
            figures, rel=0.5 / 1465
        )
    assert columns.loc[65, "Nx"] / columns.loc[65, "Dx"] == pytest.approx(7.7228, abs=2e-4)
    years_on = np.arange(1, len(qx) - 64)
    assert columns.loc[65, "Sx"] == pytest.approx(years_on @ columns["Dx"][65:])
    assert columns.loc[65, "Rx"] == pytest.approx(years_on @ columns["Cx"][65:])


def test_a_cohorts_values_follow_the_diagonal_of_the_generational_rates(run):
    tables = {name: of_men(table) for name, table in run.forecast.items() if "sex" in table}
    qx = tables["generational_rates"].query("cohort == 1951")["qx"].to_numpy()
    alive = np.cumprod([1, *(1 - qx[:-1])])
    discounts = 1.03 ** -np.arange(len(qx))
    values = tables["annuities"].query("age == 65 and interest_rate == 0.03").set_index("kind")
    cohort, period = values.loc["cohort"], values.loc["period"]
    assert cohort["year"] == 2016 and cohort["annuity"] == pytest.approx(alive @ discounts)
    assert cohort["assurance"] == pytest.approx(alive * qx @ discounts / 1.03)
    assert cohort["ex"] == pytest.approx(tables["cohort_tables"].query("age == 65")["ex"].item())
    in_period = tables["life_tables"].query("year == 2016 and age == 65 and kind == 'complete'")
    for side in ("", "_lower", "_upper"):
        name = f"ex_underlying{side}" if side else "ex"
        assert period[f"ex{side}"] == pytest.approx(in_period[name].item(), abs=1e-3)
    assert 1.02 < cohort["annuity"] / period["annuity"] < 1.1
    for name in ("ex", "annuity", "assurance"):
        assert 0.9 < cohort[f"{name}_lower"] / cohort[name] < 0.99
        assert 1.01 < cohort[f"{name}_upper"] / cohort[name] < 1.1
    first = tables["commutation"].query("first_age == age == 65 and interest_rate == 0.03").iloc[0]
    assert first["Nx"] / first["Dx"] == pytest.approx(cohort["annuity"])
    assert first["Mx"] / first["Dx"] == pytest.approx(cohort["assurance"])
    assert set(run.forecast["annuities"]["region"]) == {"All", "North", "South"}
    assert set(run.forecast["commutation"]["region"]) == {"All"}


def test_the_improvement_scale_turns_the_base_table_into_the_generational_one(
    publication, tmp_path
):
    xtbml.write(publication, tmp_path)
    qx, improvement = (
        MortXML.from_path(next(tmp_path.glob(f"xtbml/All*_male_{name}.xml")))
        .Tables[0]
        .Values["vals"]
        .unstack()
        for name in ("generational", "improvement")
    )
    assert qx.columns.tolist() == list(range(2016, 2087)) and qx.index.tolist() == list(range(111))
    rebuilt = (1 - improvement).cumprod(axis=1).mul(qx[2016], axis=0)
    np.testing.assert_allclose(rebuilt, qx.loc[:, 2017:], rtol=2e-4)
    assert improvement.loc[50, 2060] == pytest.approx(0.012, abs=1e-4)


def test_the_excess_is_the_one_that_was_simulated(run, publication):
    excess = run.forecast["excess_deaths"].set_index(["region", "sex", "year"])
    for year, share in ((2014, 0.2), (2015, 0.1)):
        row = excess.loc["North", "male", year]
        deaths, people = expected_counts("male", year, 5e6)
        true_loss = (
            true_e0("male", year)
            - (
                life_table(ages=range(111), mx=(1 + share) * deaths / people, sex="male")[
                    "ex"
                ].iloc[0]
            )
        )
        assert row["excess_share"] == pytest.approx(share, abs=0.02)
        assert row["excess_deaths_lower"] < share * deaths.sum() < row["excess_deaths_upper"]
        assert row["e0_lost"] == pytest.approx(true_loss, abs=0.25)
        assert 0 < row["e0_lost_lower"] < true_loss < row["e0_lost_upper"]
    by_sex = excess["excess_deaths"].unstack("sex")
    np.testing.assert_allclose(by_sex["both"], by_sex["female"] + by_sex["male"])
    finding = run.models["findings"].query("check == 'shock_left_out'").iloc[0]
    assert finding["severity"] == "warning" and "{2014: 1, 2015: 1}" in finding["message"]
    # South has withheld cells, which its total, or All's less North's, would give away.
    blank = publication.tables["excess_deaths"].groupby("region")["expected_deaths"].count() == 0
    assert blank.to_dict() == {"All": True, "North": True, "South": True}


def test_the_workbook_has_the_excess_deaths(publication):
    sheet = sheets_of_figures(publication)[-1]
    assert sheet.name == "Excess_deaths"
    assert sheet.rows.equals(publication.tables["excess_deaths"])


def test_the_variants_are_whole_tables_near_the_limits_that_still_agree(run, counts):
    complete = run.forecast["variants"].query("kind == 'complete'")
    central = of_men(run.forecast["life_tables"]).query("year == 2035 and age == 0").iloc[0]
    people = counts.query("year == 2015 and sex == 'male' and age < 100").set_index(
        ["region", "age"]
    )
    for variant, side in (("high_life_expectancy", "upper"), ("low_life_expectancy", "lower")):
        tables = complete[complete["variant"] == variant]
        e0 = of_men(tables).query("year == 2035 and age == 0")["ex"].item()
        assert (
            0.8 < (e0 - central["ex"]) / (central[f"ex_underlying_{side}"] - central["ex"]) < 1.15
        )
        rates = wide(tables)
        assert (rates.loc[35:].diff().dropna() > 0).all().all()
        assert (rates["male"] >= rates["female"] * (1 - 1e-9)).all().all()
        men = rates["male"].xs(2035, axis=1, level="year").loc[:99]
        exposure = people["exposure"].unstack("region")
        np.testing.assert_allclose(
            (men[exposure.columns] * exposure).sum(axis=1),
            men["All"] * exposure.sum(axis=1),
            rtol=1e-3,
        )


def test_only_a_small_regions_observed_interval_is_much_wider_than_its_underlying_one(run):
    rows = run.forecast["life_tables"].query("sex == 'male' and year == 2020 and age == 50")
    rows = rows[rows["kind"] == "complete"].set_index("region")
    wider = (rows["mx_upper"] - rows["mx_lower"]) / (
        rows["mx_underlying_upper"] - rows["mx_underlying_lower"]
    )
    assert wider["North"] < 1.5 and wider["South"] > 3


def test_cbd_is_far_behind_from_birth_and_close_at_pension_ages(run):
    errors = [
        of_men(run.models[name]).set_index("model")["rmse_log_mx"]
        for name in ("scores", "pension_scores")
    ]
    assert errors[0]["cbd"] > 0.4 and errors[1]["cbd"] < 0.08
    assert of_men(run.models["pension_scores"])["rank"].dropna().tolist() == [1, 2, 3]


def test_python_gives_the_runs_forecast(run, counts):
    published = run.forecast["life_tables"].query("kind == 'complete' and age < 100")
    ours = forecast_rates(counts, 2035, total="All", **ASSUMED)
    both = published.merge(ours, on=["region", "sex", "year", "age"])
    assert len(both) == len(published)
    np.testing.assert_allclose(both["ex_x"], both["ex_y"], atol=0.01)

    deaths, exposure = frames_of(counts, "male")
    model = fit_model("ensemble", deaths, exposure, sex="male", group=frames_of(counts), **ASSUMED)
    men = of_men(published)
    np.testing.assert_allclose(model.forecast(20)[:100], wide(men), rtol=1e-6)
    np.testing.assert_allclose(model.life_expectancy(20), men.query("age == 0")["ex"], atol=1e-4)


@pytest.mark.parametrize("model", ["ensemble", "lee_carter"])
def test_the_backtest_scores_what_would_have_been_published(run, model):
    counts = run.tables["single_ages"]
    settings = Forecast(models=["lee_carter"], paths=100)
    geography = Geography("All")
    observed = observed_surfaces(counts, settings, geography, ["North", "South"], "kannisto")
    rows = pd.DataFrame(backtest(observed, ["North"], geography, Protocol(15, 5), settings, seed=1))
    row = rows.query("sex == 'male' and method == @model").iloc[0]
    in_2015 = "region == 'North' and sex == 'male' and year == 2015 and age == 0"
    then = forecast_rates(counts, 2015, model=model, total="All", fit_years=(1996, 2010))
    assert row["e0_forecast"] == pytest.approx(then.query(in_2015)["ex"].item(), abs=1e-4)
    assert row["e0_observed"] == pytest.approx(
        run.tables["life_tables"].query(in_2015)["ex"].iloc[0], abs=0.005
    )


@pytest.mark.parametrize(
    ("forecast", "message"),
    [
        ({"valuation_years": [2015]}, "names 2015, but the forecast is of 2016-2020"),
        ({"pension_regions": ["Nort"]}, "names Nort, but the regions are"),
    ],
)
def test_a_valuation_outside_the_forecast_is_refused(counts, forecast, message):
    with pytest.raises(InputError, match=message):
        check_years(counts, years_to_fit(counts, Forecast()), Forecast(**forecast))


def test_each_sex_has_variants_as_far_apart_as_its_own_limits(tmp_path):
    def unsteady_women(sex, year):
        return 1 + 0.05 * (-1) ** year * (sex == "female")

    forecast = {"target_year": 2025, "models": ["random_walk"], "origins": 1}
    inputs, complete = as_inputs(counts_of(times=unsteady_women)), {"method": "complete"}
    tables = Stages(
        write_project(tmp_path, inputs, completeness=complete, forecast=forecast)
    ).forecast
    last = "year == 2025 and age == 0 and kind == 'complete'"
    central = tables["life_tables"].query(last).set_index("sex")
    e0 = tables["variants"].query(last).pivot(index="sex", columns="variant", values="ex")
    widths = central["ex_underlying_upper"] - central["ex_underlying_lower"]
    assert widths["female"] > 1.5 * widths["male"]
    shares = (e0["high_life_expectancy"] - e0["low_life_expectancy"]) / widths
    assert shares[["female", "male"]].tolist() == pytest.approx([1, 1], abs=0.05)
    rates = wide(
        tables["variants"].query("kind == 'complete' and variant == 'low_life_expectancy'")
    )
    assert (rates["male"] >= rates["female"] * (1 - 1e-9)).all().all()


def test_a_regions_variants_do_not_depend_on_a_stranger_whose_data_end_earlier(tmp_path):
    """Which regions share a batch must change no figure."""
    own = counts_of(years=range(2008, 2016)).query("sex == 'male'")
    stranger = own.query("year < 2014").assign(region="Elsewhere")
    forecast = {"target_year": 2022, "models": ["random_walk"], "origins": 1, "paths": 100}
    found = []
    for counts in (own, pd.concat([own, stranger])):
        settings = {"completeness": {"method": "complete"}, "forecast": forecast}
        variants = Stages(write_project(tmp_path, as_inputs(counts), **settings)).forecast[
            "variants"
        ]
        found.append(variants.query("region == 'Testland'")["mx"].to_numpy())
    np.testing.assert_allclose(*found, rtol=1e-9)
