"""The default method against simulated truth, and on real complete registers."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifetab.arrays import expit
from lifetab.completeness.auto.expectation import Expectation
from lifetab.completeness.auto.measurements import Measurement
from lifetab.completeness.auto.weighing import weigh
from lifetab.simulation.country import Region, simulate, true_e0, true_q5
from lifetab.simulation.reporting import Faults, records

from stages import Stages
from support import e0_of, shared, small_country, write_project, write_settings

YEARS = range(2000, 2011)
MARGINS = [f"ex_margin_{part}" for part in ("completeness", "children", "old_ages", "method")]


@cache
def history(name="A", migration=0.0, level=1.0):
    region = Region(name, 2e7, level, {}, migration)
    return simulate(region, YEARS, np.random.default_rng(len(name)))


def simulated(completeness, coverage=(1, 1), faults=None, **who):
    if not isinstance(completeness, dict):
        completeness = {"female": completeness, "male": completeness}
    region = Region(who.get("name", "A"), 2e7, 1.0, completeness)
    censuses = dict(zip((2000.5, 2010.5), coverage, strict=True))
    tables = records(region, history(**who), censuses, faults or Faults(), np.random.default_rng(0))
    return {name: tables[name] for name in ("deaths", "census", "births")}


def true_child_mortality():
    rows = [("A", year, sex, true_q5(sex, year)) for year in YEARS for sex in ("female", "male")]
    return pd.DataFrame(rows, columns=["region", "year", "sex", "5q0"])


def joined(*parts):
    return {name: pd.concat([part[name] for part in parts]) for name in parts[0]}


def adults(stages):
    return stages.completeness["factors"].set_index(["region", "sex", "year"])["adults"]


def warnings_of(findings):
    return set(findings.query("severity == 'warning'")["check"])


def at_birth(stages):
    return stages.tables["life_tables"].query("age == 0 and kind == 'complete' and sex != 'both'")


def one_sex(*measured, logit=2.0, spread=0.7):
    """Each measurement is (completeness, error), of a single year."""
    measurements = [
        Measurement("ggb", (str(number),), "male", *each, np.ones(1))
        for number, each in enumerate(measured)
    ]
    expectation = Expectation(np.array([logit]), spread)
    return weigh({"male": [2000]}, {"male": expectation}, measurements, 0.95)["male"]


def test_two_measurements_alone_give_their_inverse_variance_mean():
    weighed = one_sex((0.60, 0.02), (0.62, 0.04), logit=0.5, spread=1.5)
    by_hand = np.exp((np.log(0.60) / 0.02**2 + np.log(0.62) / 0.04**2) / (0.02**-2 + 0.04**-2))
    error = (0.02**-2 + 0.04**-2) ** -0.5
    assert weighed.completeness[0] == pytest.approx(by_hand, abs=5e-4)
    assert np.log(weighed.upper / weighed.lower)[0] == pytest.approx(2 * 1.96 * error, rel=0.02)
    assert weighed.weights == pytest.approx([0.8, 0.2], abs=0.005)


def test_the_expectation_alone_is_logit_normal():
    draws = expit(2 + 0.7 * np.random.default_rng(0).standard_normal(400_000))
    weighed = one_sex()
    assert weighed.median[0] == pytest.approx(expit(2.0), abs=1e-4)
    assert weighed.completeness[0] == pytest.approx(np.exp(np.log(draws).mean()), abs=1e-3)
    # The population's error and that of a single year are added to the lasting one, in squares.
    lasting = np.log(draws).mean() - np.log(np.quantile(draws, 0.025))
    others = 1.96 * np.hypot(0.025, 0.35 * (1 - weighed.completeness[0]))
    reach = np.log(weighed.completeness / weighed.lower)[0]
    assert reach == pytest.approx(np.hypot(lasting, others), abs=0.003)


@given(st.floats(0.3, 1.5), st.floats(0.007, 0.2), st.floats(-1, 5))
def test_the_result_lies_between_the_pieces_and_inside_its_limits(measured, error, logit):
    weighed = one_sex((measured, error), logit=logit)
    low, high = sorted([measured, expit(logit)])
    assert low - 0.01 <= weighed.median[0] <= high + 0.01
    assert weighed.lower[0] <= weighed.completeness[0] <= min(weighed.upper[0], 1)


@pytest.mark.parametrize(
    "truth", [{"female": 0.52, "male": 0.6}, {"female": 0.75, "male": 0.75}, {"male": 0.96}]
)
@pytest.mark.parametrize("coverage", [(1, 1), (0.95, 1), (1, 0.95)])
def test_a_closed_population_is_recovered_in_every_year(tmp_path, truth, coverage):
    stages = Stages(write_project(tmp_path, simulated(truth, coverage)))
    for (_, sex, _), factor in adults(stages).items():
        assert factor == pytest.approx(truth[sex], abs=0.02)
    assert set(stages.completeness["factors"]["basis"]) == {"measured"}


@pytest.mark.parametrize("truth", [0.52, 0.75, 1.0])
def test_with_an_outside_5q0_the_true_e0_is_recovered_as_by_hills_method(tmp_path, truth):
    tables = simulated(truth, (0.95, 1)) | {"child_mortality": true_child_mortality()}

    def errors(method):
        rows = at_birth(Stages(write_project(tmp_path, tables, completeness={"method": method})))
        return np.abs([row.ex - true_e0(row.sex, row.year) for row in rows.itertuples()])

    weighed, by_hill = errors("auto"), errors("hill_if_plausible")
    assert weighed.mean() < 0.2 and weighed.max() < by_hill.max() + 0.05


@pytest.mark.parametrize(
    "fault", [{"migration": -0.01}, {"migration": 0.01}, {"faults": Faults(exaggeration=0.2)}]
)
def test_a_bent_line_loses_its_weight_and_the_interval_holds_the_truth(tmp_path, fault):
    stages = Stages(write_project(tmp_path, simulated(0.8, **fault)))
    assert set(stages.completeness["factors"]["basis"]) == {"inferred"}
    for row in at_birth(stages).itertuples():
        assert row.ex_lower < true_e0(row.sex, row.year) < row.ex_upper


@pytest.mark.parametrize("years", [(2004, 2005), (2008, 2009, 2010)])
@pytest.mark.parametrize(("usual", "left"), [(0.7, 0.75), (0.98, 0.5)])
def test_a_sudden_fall_in_registration_is_followed(tmp_path, years, usual, left):
    tables = simulated(usual)
    tables["deaths"]["deaths"] *= np.where(tables["deaths"]["year"].isin(years), left, 1)
    stages = Stages(write_project(tmp_path, tables))
    for year, factor in adults(stages)["A", "male"].items():
        assert factor == pytest.approx(usual * left if year in years else usual, abs=0.03)
    assert "registration_fell" in warnings_of(stages.completeness["findings"])


def test_deaths_that_close_at_65_are_still_measured_by_the_censuses(tmp_path):
    tables = simulated(0.8)
    deaths = tables["deaths"]
    old = deaths["age"].str.extract(r"(\d+)", expand=False).astype(int) >= 65
    keys = ["region", "year", "sex", "age"]
    tables["deaths"] = (
        deaths.assign(age=deaths["age"].mask(old, "65+")).groupby(keys, as_index=False).sum()
    )
    assert adults(Stages(write_project(tmp_path, tables))).to_numpy() == pytest.approx(
        0.8, abs=0.02
    )


def without_censuses(years=range(2015, 2023), share=0.55):
    tables = small_country(years, people=2e7)
    tables["deaths"]["deaths"] = (tables["deaths"]["deaths"] * share).round()
    return tables


def test_without_censuses_deaths_are_corrected_and_the_guess_is_warned_of(tmp_path):
    tables = without_censuses(range(2010, 2012))
    tables["child_mortality"] = true_child_mortality().assign(region="Testland")
    stages = Stages(write_project(tmp_path, tables))
    assert adults(stages).between(0.5, 0.8).all()
    assert "completeness_inferred" in warnings_of(stages.completeness["findings"])
    for row in at_birth(stages).itertuples():
        assert row.ex_lower < true_e0(row.sex, row.year) < row.ex_upper


def test_a_very_high_death_rate_is_no_sign_of_missing_deaths(tmp_path):
    stages = Stages(write_project(tmp_path, without_censuses(range(2010, 2012), share=4)))
    # Followed past its peak, the regression's parabola would give next to nothing.
    assert adults(stages).min() > 0.85


def test_a_pandemic_is_not_taken_for_better_registration(tmp_path):
    tables = without_censuses()
    deaths = tables["deaths"]
    deaths["deaths"] *= np.where(deaths["year"].isin([2020, 2021]) & (deaths["age"] != "0"), 1.4, 1)
    factors = adults(Stages(write_project(tmp_path, tables)))["Testland", "male"]
    assert factors[2019] < 0.95 and factors[2021] == pytest.approx(factors[2019])


def test_both_sexes_children_get_one_factor_below_the_adults(tmp_path):
    stages = Stages(write_project(tmp_path, simulated({"female": 0.7, "male": 0.8})))
    counts = stages.completeness["counts"].query("age < 5")
    factors = (counts["registered"] / counts["deaths"]).to_numpy()
    assert factors == pytest.approx(0.85 * adults(stages).mean(), abs=0.003)
    message = (
        stages.tables["findings"].query("check == 'child_mortality_missing'")["message"].item()
    )
    assert "childmortality.org" in message and "inputs.child_mortality" in message


def test_a_named_method_keeps_the_adults_factor_for_children(tmp_path):
    tables = simulated({"female": 0.7, "male": 0.8})
    factors = Stages(write_project(tmp_path, tables, completeness={"method": "ggb"})).completeness[
        "factors"
    ]
    assert factors["children"].tolist() == pytest.approx(factors["adults"].tolist())


def test_the_sentence_names_each_piece_of_evidence(tmp_path):
    estimates = Stages(write_project(tmp_path, simulated(0.75))).completeness["estimates"]
    reason = estimates.query("applied and sex == 'male'")["reason"].item()
    hill = estimates.query("method == 'ggb' and sex == 'male'")["completeness"].item()
    assert f"growth balance {hill:.2f} (weight" in reason
    assert "extinct generations" in reason and "Adair and Lopez" in reason


def assert_left_alone(stages):
    counts = stages.completeness["counts"]
    assert counts["deaths"].equals(counts["registered"])
    assert counts["exposure"].equals(stages.exposure["counts"]["exposure"])
    tables = stages.tables["life_tables"]
    assert not tables[MARGINS].to_numpy().any()
    assert (tables["ex_upper"] - tables["ex"]).to_numpy() == pytest.approx(
        tables["ex_margin_sampling"]
    )
    assert not warnings_of(stages.completeness["findings"])


def test_the_regions_of_a_complete_nation_are_left_alone_whatever_their_migration(tmp_path):
    tables = joined(
        simulated(1, name="From", migration=-0.015), simulated(1, name="To", migration=0.013)
    )
    assert_left_alone(Stages(write_project(tmp_path, tables, regions={"total": "All"})))


def test_a_small_region_that_surely_misses_deaths_is_corrected_in_a_complete_nation(tmp_path):
    small = simulated(0.6, name="Small")
    for name, column in (("deaths", "deaths"), ("census", "population"), ("births", "births")):
        small[name][column] /= 50
    stages = Stages(write_project(tmp_path, joined(simulated(1), small), regions={"total": "All"}))
    assert (adults(stages)["A"] == 1).all()
    assert adults(stages)["Small"].to_numpy() == pytest.approx(0.6, abs=0.02)


def test_a_false_declaration_is_challenged(tmp_path):
    stages = Stages(write_project(tmp_path, simulated(0.8), completeness={"method": "complete"}))
    findings = stages.completeness["findings"]
    assert "0.81 by growth balance" in findings.query("severity == 'warning'")["message"].item()


def test_regions_with_migrants_take_their_level_from_the_nation(tmp_path):
    tables = joined(
        simulated(0.8, name="From", migration=-0.015),
        simulated(0.8, name="To", migration=0.013),
        simulated(0.8),
    )
    factors = adults(Stages(write_project(tmp_path, tables, regions={"total": "All"})))
    assert factors["A"].to_numpy() == pytest.approx(0.8, abs=0.02)
    assert factors.to_numpy() == pytest.approx(0.8, abs=0.05)


@pytest.mark.parametrize("declared", [{"method": "complete"}, {"given": 1}])
def test_a_register_can_be_declared_complete(tmp_path, declared):
    assert_left_alone(Stages(write_project(tmp_path, without_censuses(), completeness=declared)))


def test_correcting_nothing_leaves_the_doubt_in_the_interval(tmp_path):
    stages = Stages(write_project(tmp_path, simulated(0.7), completeness={"method": "none"}))
    for row in at_birth(stages).itertuples():
        assert row.ex_lower < true_e0(row.sex, row.year) < row.ex - 3


def real(folder, source, kinds, **settings):
    years = {"year": list(map(str, range(1990, 2026)))}
    inputs = {kind: {"path": str(shared(f"{source}/{kind}.csv"))} for kind in kinds}
    if "population" in kinds:
        inputs = {kind: hints | {"where": years} for kind, hints in inputs.items()}
    return Stages(write_settings(folder, inputs=inputs, **settings))


@pytest.mark.parametrize("name", ["norway", "france", "japan", "sweden"])
def test_hmd_countries_are_left_alone(tmp_path, name):
    stages = real(tmp_path, f"data/{name}", ("deaths", "population"))
    assert_left_alone(stages)
    assert set(stages.tables["quality"]["grade"]) == {"A"}


def test_an_old_population_with_deaths_missing_is_not_called_complete(tmp_path):
    """Its crude rate stays high, so that the regression sees nothing."""
    tables = {
        kind: pd.read_csv(shared(f"data/sweden/{kind}.csv")).query("1965 <= year < 1970")
        for kind in ("deaths", "population")
    }
    truth = at_birth(Stages(write_project(tmp_path, tables)))["ex"].to_numpy()
    tables["deaths"]["deaths"] *= 0.7
    stages = Stages(write_project(tmp_path, tables))
    assert "mortality_below_record" in warnings_of(stages.completeness["findings"])
    assert (at_birth(stages)["ex_lower"] < truth).all()


def test_korea_is_left_alone_though_its_censuses_differ_in_coverage(tmp_path):
    stages = real(tmp_path, "trials/countries/korea", ("deaths", "census", "births"))
    assert stages.completeness["estimates"].query("method == 'ggb'")["completeness"].min() < 0.75
    assert_left_alone(stages)


def test_ecuadors_two_pairs_of_censuses_are_weighed_together(tmp_path):
    """Growth balance gives 0.61 for the first pair, and over 1 for the second."""
    stages = real(tmp_path, "trials/countries/ecuador", ("deaths", "census", "births"))
    assert adults(stages).between(0.78, 0.95).all()
    assert "completeness_evidence_disagrees" in warnings_of(stages.completeness["findings"])
    assert e0_of(stages.tables["life_tables"]).xs("female", level="sex").min() > 75
