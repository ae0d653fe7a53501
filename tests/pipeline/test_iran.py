"""config/iran.yaml on Iran's real registry data, through the real workflow."""

import pandas as pd
import pytest
import yaml

from stages import Stages
from support import ROOT, e0_of, lifetab, result, shared, write_settings


@pytest.fixture(scope="module")
def iran(tmp_path_factory):
    folder = tmp_path_factory.mktemp("iran")
    settings = yaml.safe_load((ROOT / "config/iran.yaml").read_text())
    settings["inputs"] = {
        name: str(shared(path.split("shared/")[1])) for name, path in settings["inputs"].items()
    }
    write_settings(folder, **settings)
    lifetab("run", cwd=folder)
    return folder


def test_hills_method_gives_the_reference_factors(iran):
    applied = result(iran, "completeness/estimates").query("applied").set_index("sex")
    assert applied["completeness"].round(3).to_dict() == {"female": 0.810, "male": 0.938}


def test_e0_is_near_the_united_nations_estimate(iran):
    e0 = e0_of(result(iran, "tables/life_tables"))["Iran"]
    assert e0["male", 2013] == pytest.approx(73.5, abs=2)
    assert e0["female", 2013] == pytest.approx(77.3, abs=2)


def test_lowering_the_open_age_makes_no_step(iran, tmp_path):
    """2013 closes at 85+ and 2014 at 75+. Closing 2013 at 75+ as well must change little."""
    deaths = pd.read_csv(shared("data/iran/deaths.csv"))
    deaths["age"] = deaths["age"].mask(
        (deaths["year"] == 2013) & deaths["age"].isin(["75-79", "80-84", "85+"]), "75+"
    )
    deaths.groupby(["region", "year", "sex", "age"]).sum().to_csv(tmp_path / "deaths.csv")
    settings = yaml.safe_load((iran / "lifetab.yaml").read_text())
    settings["inputs"]["deaths"] = "deaths.csv"
    coarse = e0_of(Stages(write_settings(tmp_path, **settings)).tables["life_tables"])
    assert (coarse - e0_of(result(iran, "tables/life_tables"))).abs().max() < 0.15


def test_north_fits_young_adults_best_and_south_asian_worst(iran):
    fits = result(iran, "conformity/fits").query("year == 2011 and age_from == 10")
    for sex in ("female", "male"):
        order = fits[fits["sex"] == sex].sort_values("ssr")["family"].tolist()
        assert (order[0], order[-1]) == ("north", "south_asian")


def test_no_death_is_lost(iran):
    given = pd.read_csv(shared("data/iran/deaths.csv")).groupby("year")["deaths"].sum()
    kept = result(iran, "exposure/counts").groupby("year")["deaths"].sum()
    assert kept.to_numpy() == pytest.approx(given.to_numpy())


def test_derived_population_matches_an_outside_estimate(iran):
    """84.04 million in 2020, as quoted in the reference data's SOURCES.md."""
    people = result(iran, "completeness/counts").query("year == 2020")["exposure"].sum()
    assert people == pytest.approx(84.04e6, rel=0.01)


def test_forecast_reaches_the_target_and_ignores_the_pandemic(iran):
    observed, forecast = (
        e0_of(result(iran, f"{stage}/life_tables"))["Iran"] for stage in ("tables", "forecast")
    )
    for sex in ("female", "male", "both"):
        assert forecast[sex].index.tolist() == list(range(2020, 2026))
        assert forecast[sex, 2020] == pytest.approx(observed[sex, 2019], abs=0.8)
