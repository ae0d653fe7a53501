"""The forecast's files, where mortality falls by 2% a year with shocks that we chose."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from published import doubts, expected, projects, textbook
from published.reading import PERIOD, assert_near, assert_rounded, parts, read

LAST_YEAR = projects.YEARS[-1]


@pytest.fixture(scope="module")
def tables(register):
    return parts(read(register, "forecast_life_tables"), [*PERIOD, "kind"])


def test_a_random_walk_continues_each_ages_mean_change(tables):
    assert set(tables) == {
        (*key, kind) for key in expected.FORECAST_PERIODS for kind in textbook.STARTS
    }
    for (region, sex, year, _, kind), rows in tables.items():
        single_ages = textbook.single_age_table(expected.forecast_rates(region, sex, year), sex)
        table = textbook.grouped(single_ages, textbook.STARTS[kind])
        rows, about = rows.set_index("age"), (region, sex, year, kind)
        for column, decimals in {"mx": 6, "qx": 6, "ax": 2, "lx": 0, "dx": 0, "Lx": 0}.items():
            assert_rounded(rows[column].loc[:75], table[column].loc[:75], decimals, about)
        assert set(rows["basis"] + " " + rows["model"]) == {"forecast random_walk"}
        if region == "South":
            continue  # Its few deaths above 90 do not follow the law closely enough.
        # The old-age law is fitted again to the forecast, which moves the oldest rates a little.
        assert_near(rows["mx"], table["mx"], 1e-6, relative=0.01, about=about)
        assert_near(rows["ex"].loc[:80], table["ex"].loc[:80], 0.01, about=about)
        assert_near(rows["Tx"], table["Tx"], 0.01 * textbook.RADIX, about=about)


def random_walk_margin(series, years_ahead, level):
    """Half the prediction interval of a random walk whose drift and variance are estimated."""
    steps = np.diff(series)
    variance = steps.var(ddof=1) * (years_ahead + years_ahead**2 / len(steps))
    return stats.t.ppf((1 + level) / 2, len(steps) - 1) * np.sqrt(variance)


@pytest.mark.parametrize(("column", "age"), [("ex", 0), ("ex", 65), ("mx", 70), ("qx", 70)])
def test_a_random_walks_interval_is_the_textbooks(tables, column, age):
    """The limits are quantiles of 1,000 paths, which are good to about a tenth of the margin.

    Poisson noise and the disagreement between models add up to a third at a single age.
    """
    for sex in expected.SEXES:
        past = [np.log(expected.table("North", sex, year)[column][age]) for year in projects.YEARS]
        for year in expected.FORECAST_YEARS:
            row = tables["North", sex, year, 1, "complete"].iloc[age]
            margin = random_walk_margin(past, year - LAST_YEAR, projects.LEVEL)
            below = np.log(row[column] / row[f"{column}_lower"]) / margin
            above = np.log(row[f"{column}_upper"] / row[column]) / margin
            assert 0.75 < below < 1.5 and 0.75 < above < 1.5, (sex, year, below, above)


def test_the_doubt_about_the_last_years_level_is_carried_on(tables):
    """It is kept as the mean of each abridged group, and is part of the interval."""
    starts = [*textbook.ABRIDGED, 105, 110]
    widths = np.diff(starts, append=111)
    for (region, sex, year, _, kind), rows in tables.items():
        mx = expected.forecast_rates(region, sex, year)
        squares = 0
        for multiples in doubts.multiples(region, sex, LAST_YEAR).values():
            means = np.add.reduceat(multiples, starts, axis=1) / widths
            squares += doubts.reaches(mx, np.repeat(means, widths, axis=1), sex, kind) ** 2
        reach, rows = np.sqrt(squares).loc[:65], rows.set_index("age").loc[:65]
        half_width = (reach["ex_below"] + reach["ex_above"]) / 2
        # The old-age law is fitted again to the forecast, which moves the oldest rates a little.
        assert_near(rows["ex_margin_level"], half_width, 0.01, about=(region, sex, year))
        assert (rows["ex"] - rows["ex_lower"] > reach["ex_below"]).all()
        assert (rows["ex_upper"] - rows["ex"] > reach["ex_above"]).all()
        if region == "South":  # Its doubt is large, and chance must come on top of it.
            assert (rows["ex_upper"] > rows["ex_underlying_upper"]).mean() > 0.5


def test_the_default_forecast_follows_the_true_trend(north):
    rows = read(north, "forecast_life_tables").query("kind == 'complete' and age == 0")
    assert set(rows["model"]) == {"ensemble"}
    rows = rows.set_index(["sex", "year"])
    for sex in projects.SEXES:
        past = [projects.true_e0(sex, level) for level in projects.MORTALITY_LEVEL.values()]
        for year in expected.FORECAST_YEARS:
            row = rows.loc[sex, year]
            on_trend = projects.true_e0(sex, np.exp(-0.02 * (year - projects.YEARS[0])))
            assert row["ex"] == pytest.approx(on_trend, abs=0.2)
            # The ensemble takes part of each shock as passing, so its interval widens more slowly.
            margin = random_walk_margin(past, year - LAST_YEAR, 0.95)
            share = (row["ex_upper"] - row["ex_lower"]) / 2 / margin
            assert 0.55 < share < 1.1, (sex, year, share)


def test_a_cohort_lives_through_the_observed_and_then_the_forecast_rates(register):
    published = parts(read(register, "cohort_tables"), ["region", "sex", "cohort"])
    assert len(published) == 9
    for (region, sex, born), rows in published.items():
        assert born == projects.COHORT
        ages = np.arange(projects.YEARS[0] - born, 111)
        observed = born + ages <= LAST_YEAR
        assert rows["age"].tolist() == ages.tolist()
        assert rows["year"].tolist() == (born + ages).tolist()
        assert rows["basis"].tolist() == np.where(observed, "observed", "forecast").tolist()
        diagonal = [expected.rates(region, sex, born + age)[age] for age in ages[observed]]
        for age in range(LAST_YEAR + 1 - born, 80):
            diagonal.append(expected.forecast_rates(region, sex, born + age)[age])
        assert_rounded(rows["mx"].iloc[: len(diagonal)], diagonal, 6, (region, sex))
        # The other columns follow from the rates, which are rounded here.
        table = textbook.single_age_table(rows["mx"].to_numpy(), sex, first_age=ages[0])
        tolerances = {"qx": 1.1e-6, "ax": 0.006, "lx": 1, "dx": 1, "Lx": 1, "Tx": 10, "ex": 0.006}
        for column, tolerance in tolerances.items():
            assert_near(rows[column], table[column], tolerance, about=(region, sex, column))


def test_a_cohorts_oldest_rates_keep_falling(register):
    rows = read(register, "cohort_tables").query("region == 'North' and sex == 'female'")
    rows = rows[rows["age"].between(80, 99)]
    walked = [expected.forecast_rates("North", "female", r.year)[r.age] for r in rows.itertuples()]
    assert_near(rows["mx"], walked, relative=0.02)


def target_qx(region, sex):
    rates = expected.forecast_rates(region, sex, projects.TARGET_YEAR)
    return textbook.single_age_table(rates, sex)["qx"].to_numpy()


def test_comparisons(register):
    published = parts(read(register, "comparisons"), ["region", "sex", "year", "table"])
    assert len(published) == 9
    for (region, sex, year, name), rows in published.items():
        assert (year, name) == (projects.TARGET_YEAR, "insurers")
        ours, theirs = target_qx(region, sex)[:80], projects.INSURERS_QX[:80]
        assert rows["age"].tolist() == list(range(100))
        assert_rounded(rows["qx_table"], projects.INSURERS_QX[:100], 6)
        young = rows.iloc[:80]
        assert_rounded(young["qx"], ours, 6, (region, sex))
        assert_near(young["ratio"], ours / theirs, 1e-4, about=(region, sex))
        assert young["higher"].tolist() == np.where(ours > theirs, "lifetab", "table").tolist()


def test_present_values(register):
    rows = read(register, "present_values")
    assert len(rows) == 9 * 7 and set(rows["age"]) == {20, 30, 40, 50, 60, 65, 70}
    assert set(rows["interest_rate"]) == {projects.INTEREST}
    for _, row in rows.query("region != 'South'").iterrows():
        about = row[["region", "sex", "age"]].tolist()
        ours, theirs = (
            np.array(textbook.annuity_and_assurance(qx, row["age"], projects.INTEREST))
            for qx in (target_qx(row["region"], row["sex"]), projects.INSURERS_QX)
        )
        assert_near(row[["annuity", "assurance"]], ours, 5e-5, relative=1e-4, about=about)
        assert_rounded(row[["annuity_table", "assurance_table"]], theirs, 4, about)
        changes = row[["annuity_change", "assurance_change"]]
        assert_near(changes, ours / theirs - 1, 2e-4, about=about)


def surface(sex, years):
    """North's deaths and people as the models see them: ages 0 to 100+ down, years across."""
    cells = [expected.counts("North", sex, year) for year in years]
    return [
        np.column_stack(
            [np.add.reduceat(each[name].to_numpy(), textbook.COMPLETE) for each in cells]
        )
        for name in ("deaths", "population")
    ]


def fitted_log_rates(model, deaths, people):
    log_rates = np.log(deaths / people)
    if model == "random_walk":
        return log_rates
    mean = log_rates.mean(axis=1, keepdims=True)
    left, sizes, right = np.linalg.svd(log_rates - mean)
    return mean + sizes[0] * np.outer(left[:, 0], right[0])


def out_of_sample_scores(model, sex, origin):
    """Fitted up to `origin`, and scored on the three years after it."""
    deaths, people = surface(sex, range(projects.YEARS[0], origin + 1))
    fitted = fitted_log_rates(model, deaths, people)
    drift = (fitted[:, -1:] - fitted[:, :1]) / (origin - projects.YEARS[0])
    forecast = (deaths / people)[:, -1:] * np.exp(drift * [1, 2, 3])
    deaths, people = surface(sex, range(origin + 1, origin + 4))
    observed = deaths / people
    error, spread = forecast - observed, observed - observed.mean()
    e0_errors = [
        textbook.single_age_table(ours, sex)["ex"][0]
        - textbook.single_age_table(seen, sex)["ex"][0]
        for ours, seen in zip(forecast.T, observed.T, strict=True)
    ]
    return {
        "mae": np.abs(error).mean(),
        "rmse": np.sqrt((error**2).mean()),
        "mse": (error**2).mean(),
        "rae": np.abs(error).sum() / np.abs(spread).sum(),
        "rse": (error**2).sum() / (spread**2).sum(),
        "smape": (2 * np.abs(error) / (forecast + observed)).mean(),
        "mape": (np.abs(error) / observed).mean(),
        "rmse_log_mx": np.sqrt((np.log(forecast / observed) ** 2).mean()),
        "mae_e0": np.abs(e0_errors).mean(),
        "bias_e0": np.mean(e0_errors),
    }


@pytest.mark.parametrize("sex", projects.SEXES)
def test_model_scores(register, sex):
    models = ["random_walk", "lee_carter"]
    rows = read(register, "model_scores").query("region == 'North' and sex == @sex")
    rows = rows.set_index("model").loc[models]
    split, earlier = (
        pd.DataFrame([out_of_sample_scores(model, sex, origin) for model in models], models)
        for origin in (2018, 2017)
    )
    assert set(rows["origin"]) == {2018} and set(rows["origins"]) == {2}
    for measure in split:
        assert_near(rows[measure], split[measure], relative=0.005, about=measure)
    for measure in ("rmse_log_mx", "mae_e0"):
        mean = (split[measure] + earlier[measure]) / 2
        assert_near(rows[f"rolling_{measure}"], mean, relative=0.005, about=measure)
    rank_sum = split.loc[:, "mae":"mape"].rank().sum(axis=1)
    assert rows["rank_sum"].tolist() == rank_sum.tolist()
    assert rows["rank"].tolist() == rank_sum.rank().tolist()


@pytest.mark.parametrize(("window", "last_year"), [("train", 2018), ("full", LAST_YEAR)])
def test_model_fits(register, window, last_year):
    fits = read(register, "model_fits").set_index(["region", "sex", "model", "window"])
    years = range(projects.YEARS[0], last_year + 1)
    for sex in projects.SEXES:
        row = fits.loc["North", sex, "lee_carter", window]
        deaths, people = surface(sex, years)
        fitted = people * np.exp(fitted_log_rates("lee_carter", deaths, people))
        loglik = stats.poisson.logpmf(deaths, fitted).sum()
        saturated = stats.poisson.logpmf(deaths, deaths).sum()
        assert (row["first_year"], row["last_year"], row["status"]) == (2012, last_year, "ok")
        assert row["parameters"] == 2 * 101 + len(years) - 2
        assert_near(row[["loglik", "deviance"]], [loglik, 2 * (saturated - loglik)], 0.051)
