"""The methods against DDM, DemoTools and the published workbooks."""

import datetime as dt
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import CubicSpline

import lifetab
from lifetab.population.smoothing import centred_average, osculatory

from support import reference, shared


def table(name):
    return reference(f"completeness/{name}")


@pytest.fixture(scope="module")
def cases():
    cases = {}
    for name, rows in table("ddm_inputs").groupby("case"):
        years = rows["t2"].iloc[0] - rows["t1"].iloc[0]
        per_year = years if rows["deaths_are"].iloc[0] == "total" else 1
        cases[name] = lifetab.Intercensal(
            rows["pop1"], rows["pop2"], rows["deaths"] / per_year, years, rows["mig"] / per_year
        )
    return cases


def trim_of(text):
    return text if text.startswith("auto") else tuple(map(int, text.split("-")))


def test_every_growth_balance_row(cases):
    rows = table("ddm_ggb")
    assert len(rows) == 285
    for row in rows.itertuples():
        fit = lifetab.growth_balance(
            cases[row.case], trim_of(row.trim), row.line_fit, birthday_terms=row.birthdays
        )
        assert (
            *fit.ages,
            fit.intercept,
            fit.slope,
            fit.k1,
            fit.k2,
            fit.completeness,
        ) == pytest.approx(row[5:], abs=1e-9)


def r_spline(x, y):
    """R's "fmm" spline: at each end, the third derivative of the cubic through four points."""
    x, y = np.sort(x), np.asarray(y)[np.argsort(x)]
    wanted = [np.polyfit(x[end] - x[end][0], y[end], 3)[0] for end in (slice(4), slice(-4, None))]

    def spline(curvatures):
        return CubicSpline(x, y, bc_type=[(2, value) for value in curvatures])

    base, *units = (spline(each).c[0, [0, -1]] for each in ([0, 0], [1, 0], [0, 1]))
    return spline(np.linalg.solve((np.array(units) - base).T, wanted - base))


@cache
def ddm_west(sex, open_age):
    """DDM's look-up of life expectancy at the open age, in its own copy of the West tables."""
    west = table("west_open_age_expectancy").query("sex == @sex")
    known = west.dropna()
    level, expectancy = (
        r_spline(known["ratio_30d10_20d40"].to_numpy(), known["level"]),
        r_spline(west["level"].to_numpy(float), west[f"e{open_age}"]),
    )

    def look_up(deaths, growth):
        stationary = deaths * np.exp(5 * np.cumsum(growth) - 2.5 * growth)
        return float(expectancy(level(stationary[2:8].sum() / stationary[8:12].sum())))

    return look_up


def test_every_extinct_generations_row(cases):
    rows, sexes = table("ddm_seg"), table("ddm_inputs").groupby("case")["sex"].first()
    assert len(rows) == 402
    for row in rows.itertuples():
        counts = cases[row.case]
        expectancy = (
            ddm_west(sexes[row.case], counts.ages[-1])
            if row.e_open == "west"
            else float(row.e_open)
        )
        adjust = {"seg": "none", "seg_delta": "delta", "ggbseg": "ggb"}[row.method]
        fit = lifetab.extinct_generations(
            counts, trim_of(row.trim), adjust, open_expectancy=expectancy
        )
        assert (*fit.ages, fit.completeness, fit.median, fit.weighted) == pytest.approx(
            row[5:], abs=1e-9
        )


@pytest.mark.parametrize("sex", ["female", "male"])
def test_the_mozambique_workbook(sex):
    rows, result = (
        table("hill_sheet_columns").query("sex == @sex"),
        table("hill_sheet_results").set_index("sex").loc[sex],
    )
    years = (
        dt.date.fromisoformat(rows["date2"].iloc[0]) - dt.date.fromisoformat(rows["date1"].iloc[0])
    ).days / 365.25
    counts = lifetab.Intercensal(rows["pop1"], rows["pop2"], rows["deaths_per_year"], years)
    line = lifetab.growth_balance(counts, (25, 55), growth="log")
    assert (line.slope, line.intercept, line.k1 / line.k2) == pytest.approx(
        result[["slope", "intercept", "delta"]].tolist()
    )
    adjusted = lifetab.Intercensal(
        rows["pop1"] * line.k2 / line.k1, rows["pop2"], rows["deaths_per_year"], years
    )
    for name, each in (("seg", counts), ("ggbseg", adjusted)):
        for ages in ((25, 55), (15, 65)):
            fit = lifetab.extinct_generations(
                each, ages, open_expectancy=result[f"{name}_e_open"], per_birthday=True
            )
            assert fit.completeness == pytest.approx(result[f"{name}_{ages[0]}_{ages[1]}"])


def test_el_salvador():
    rows, result = table("el_salvador_1961_columns"), table("el_salvador_1961_results").iloc[0]
    brass = lifetab.brass_growth_balance(
        rows["population"],
        rows["deaths"],
        years_before=result["census_time"] - result["deaths_midpoint"],
    )
    assert (brass.intercept, brass.slope, brass.completeness) == pytest.approx(
        result[["brass_r", "brass_slope", "brass_completeness"]].tolist()
    )
    ratios = lifetab.preston_coale(
        rows["population"], rows["deaths"], open_expectancy=result["pc_e_open"]
    ).by_age
    assert ratios[1:-1] == pytest.approx(rows["pc_c"].to_numpy()[1:-1], abs=3e-6)


def test_adair_and_lopezs_own_predictions():
    effects = table("adair_lopez_country_effects").set_index("Country")
    for row in table("adair_lopez_cases").itertuples():
        for model, registered in ((1, row.c5q0 * row.q5), (2, None)):
            effect = effects.loc[
                row.country.replace(" ", ""), f"model{model}_{row.sex}{'s' * (row.sex != 'both')}"
            ]
            ours = lifetab.adair_lopez(
                row.cdr,
                row.p65,
                row.q5,
                row.year,
                row.sex,
                registered_q5=registered,
                country_effect=effect,
            )
            assert ours == pytest.approx(getattr(row, f"predicted_model{model}"), abs=0.00075)


def census(region, date, sex):
    rows = pd.read_csv(shared(f"data/{region.lower()}/census.csv")).query(
        "date == @date and sex == @sex and age != 'unknown'"
    )
    return rows["population"].to_numpy(float)


def test_the_age_indices():
    for row in table("age_heaping").itertuples():
        counts = census(row.region, row.date, row.sex)
        ours = (
            lifetab.whipple(counts),
            lifetab.whipple(counts, 23, 67),
            lifetab.myers(counts),
            lifetab.myers(counts, 23, 82),
            lifetab.bachi(counts),
        )
        assert ours == pytest.approx(
            (
                row.whipple_23_62,
                row.whipple_23_67,
                row.myers_10_89,
                row.myers_23_82,
                row.bachi_23_77,
            )
        )
    for row in table("un_age_sex_accuracy").itertuples():
        groups = [
            census(row.region, row.date, sex)[:75].reshape(-1, 5).sum(axis=1)
            for sex in ("male", "female")
        ]
        assert lifetab.un_age_sex_index(*groups) == pytest.approx(row.un_index)


def test_the_graduations():
    for _, rows in table("graduation").query("age != '100+'").groupby(["date", "sex"]):
        counts = rows["observed"].to_numpy(float)
        for method in ("sprague", "beers_ordinary", "beers_modified"):
            assert osculatory(counts.reshape(-1, 5).sum(axis=1), method) == pytest.approx(
                rows[method], abs=1e-6
            )
        for window in (3, 5, 10):
            assert centred_average(counts, window) == pytest.approx(
                rows[f"mav{window}"].to_numpy(), nan_ok=True
            )
