"""Trying to recover withheld counts of deaths, as a reader of the publication could.

Each way must work on the figures of `publish.protection: earlier`, which only leaves the counts
blank, and must fail on those that are published by default. The register is simulated.
"""

from io import StringIO
from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import null_space
from scipy.stats import poisson

from lifetab.findings import Findings
from lifetab.plumbing.digests import tree_digests
from lifetab.population.stand_ins import mean_if_small, with_stand_ins
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.publish.csv_files import csv_text
from lifetab.publish.disclosure import derived, messages
from lifetab.publish.disclosure.cells import withholding
from lifetab.publish.public import prepare_publication
from lifetab.settings.model import Settings

from stages import Stages
from support import small_country, write_project

Z = NormalDist().inv_cdf(0.975)
YEARS = [2010, 2011, 2012]
CELL = ["region", "sex", "year", "age"]
SETTINGS = {
    "regions": {"total": "All"},
    "completeness": {"method": "complete"},
    "tables": {"spans": [1, 3]},
}
# The register's only small count. Being alone, it is the easiest to find.
SECRET = {"region": "Town", "sex": "female", "year": 2011, "age": 10}
COUNT = 3


def register(secret=COUNT):
    city, town = (
        small_country(YEARS, [name], people) for name, people in (("City", 1.5e6), ("Town", 3e5))
    )
    tables = {name: pd.concat([city[name], town[name]], ignore_index=True) for name in city}
    deaths = tables["deaths"]
    deaths["deaths"] = deaths["deaths"].clip(lower=6)
    # The city's rate is well above the town's, since equal rates would tell nothing.
    cell = "sex == 'female' and year == 2011 and age == '10-14'"
    deaths.loc[deaths.eval(cell), "deaths"] = [40, secret]
    return tables


def with_publish(settings, **changes):
    return settings.model_copy(update={"publish": settings.publish.model_copy(update=changes)})


class Reader:
    """The files of a publication, rounded as they are printed, and what can be had from them."""

    def __init__(self, publication):
        self.publication = publication
        self.tables, self.deaths = self.file("life_tables"), self.file("deaths")

    def file(self, name):
        text = csv_text(self.publication.tables[name], CSV_TABLES[name].precisions)
        return pd.read_csv(StringIO(text))

    def table(self, kind="abridged", span=1, **other):
        key = SECRET | other | {"kind": kind, "span": span}
        del key["age"]
        return self.tables[(self.tables[list(key)] == pd.Series(key)).all(axis=1)].set_index("age")

    def count(self, **other):
        return self.deaths.set_index(CELL)["deaths"][tuple((SECRET | other).values())]

    def by_limits(self, **other):
        """Chiang's variance, solved for the deaths."""
        rows = self.table(**other)
        return Z**2 * rows["qx"] ** 2 * (1 - rows["qx"]) / (rows["qx_upper"] - rows["qx"]) ** 2

    def by_rates(self, whole, *partners):
        """The sum's rate is a mean of its parts' rates, weighted by their people."""
        own, mean = self.table()["mx"][10], self.table(**whole)["mx"][10]
        pull = 0
        for partner in partners:
            rate = self.table(**partner)["mx"][10]
            pull += self.count(**partner) / rate * (rate - mean)
        return own * pull / (mean - own)

    def by_exposure(self):
        people = self.publication.exposure.query("region == 'Town' and sex == 'female'")
        people = people.query("year == 2011 and 10 <= age < 15")["exposure"]
        return self.table()["mx"][10] * people.sum(min_count=5)

    def by_limits_of_ex(self):
        """The variance of ex falls from age to age by each group's own term."""
        rows = self.table()
        tail = (rows["ex_margin_sampling"] * rows["lx"] / Z) ** 2
        group = rows.loc[10]
        lost = (5 - group["ax"] + rows["ex"][15]) * group["lx"]
        return lost**2 * group["qx"] ** 2 * (1 - group["qx"]) / (tail[10] - tail[15])


OTHER_YEARS = [{"year": 2010}, {"year": 2012}]
RECOVERIES = {
    "its own limits": lambda files: files.by_limits()[10],
    "the limits of its single ages": lambda files: (
        files.by_limits(kind="complete").loc[10:14].sum(min_count=5)
    ),
    "the total's limits less the other region's": lambda files: (
        files.by_limits(region="All")[10] - files.by_limits(region="City")[10]
    ),
    "both sexes' limits less the men's count": lambda files: (
        files.by_limits(sex="both")[10] - files.count(sex="male")
    ),
    "the pooled limits less the other years' counts": lambda files: (
        files.by_limits(year=2012, span=3)[10] - sum(files.count(**year) for year in OTHER_YEARS)
    ),
    "the rates of the total": lambda files: files.by_rates({"region": "All"}, {"region": "City"}),
    "the rates of both sexes": lambda files: files.by_rates({"sex": "both"}, {"sex": "male"}),
    "the pooled rates": lambda files: files.by_rates({"year": 2012, "span": 3}, *OTHER_YEARS),
    "its rate times its exposure": Reader.by_exposure,
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    tables = register()
    tables["benchmarks"] = pd.DataFrame([SECRET | {"e0": 75.0, "5q0": 0.02}]).drop(columns="age")
    stages = Stages(write_project(tmp_path_factory.mktemp("small"), tables, **SETTINGS))
    stages.run.make("tables")
    return stages


def published(run, **settings):
    return prepare_publication(run.run.tables, with_publish(run.settings, **settings), None)


@pytest.fixture(scope="module")
def unprotected(run):
    return Reader(published(run, protection="earlier"))


@pytest.fixture(scope="module")
def protected(run):
    return Reader(published(run))


@pytest.mark.parametrize("way", RECOVERIES)
def test_a_withheld_count_cannot_be_solved_from(way, unprotected, protected):
    assert np.isnan(unprotected.count())
    assert round(RECOVERIES[way](unprotected)) == COUNT
    assert np.isnan(RECOVERIES[way](protected))


def test_the_limits_of_ex_give_the_middle_of_the_band_and_not_the_count(unprotected, protected):
    """Even to all their digits, which the files do not have."""
    found = []
    for files in (unprotected, protected):
        exact = Reader(files.publication)
        exact.tables = files.publication.tables["life_tables"]
        found.append(exact.by_limits_of_ex())
    assert found == pytest.approx([COUNT, 2.5], abs=0.05)


def test_the_tables_keep_every_rate_and_the_limits_of_all_other_ages(unprotected, protected):
    before, after = unprotected.tables, protected.tables
    limits = ["qx_lower", "qx_upper", "ex_lower", "ex_upper", "ex_margin_sampling"]
    pd.testing.assert_frame_equal(before.drop(columns=limits), after.drop(columns=limits))
    assert set(after.loc[after["qx_upper"].isna(), "age"]) == {10, 11, 12, 13, 14}
    older = before["age"] >= 15
    pd.testing.assert_frame_equal(before[older], after[older])
    assert (after["ex_upper"] - before["ex_upper"]).abs().max() < 0.03
    # The register is complete, so chance is the whole interval.
    reach = after["ex_upper"] - after["ex"]
    np.testing.assert_allclose(reach, after["ex_margin_sampling"], atol=0.0101)
    assert set(protected.deaths.query("withheld")["age"]) == {10}


def test_a_benchmark_has_the_published_limits(protected):
    benchmarks = protected.publication.tables["benchmarks"].set_index("measure")
    rows = protected.publication.tables["life_tables"].merge(pd.DataFrame([SECRET | {"age": 0}]))
    assert benchmarks["upper"]["e0"] == rows["ex_upper"].iloc[-1]
    assert benchmarks["upper"]["5q0"] > benchmarks["ours"]["5q0"]


def test_with_nothing_to_withhold_the_tables_are_the_stages_own(run):
    publication = published(run, withhold_below=COUNT)
    for name in ("life_tables", "benchmarks", "completeness_by_year"):
        own = run.run.tables[CSV_TABLES[name].source]
        pd.testing.assert_frame_equal(publication.tables[name][own.columns], own, check_exact=True)
    assert not publication.tables["deaths"]["withheld"].any()
    assert publication.exposure["exposure"].sum() == run.tables["single_ages"]["exposure"].sum()


def test_strict_publishes_the_same_bytes_whatever_the_count(protected, tmp_path):
    """No way of recovery can then work, not even for someone who knows the population."""
    people = register()["population"].set_index(CELL)["population"]["Town", "female", 2011, "10-14"]
    assert round(protected.table()["mx"][10] * people) == COUNT  # which the default allows
    digests = []
    for count in (1, 4):
        folder = tmp_path / str(count)
        folder.mkdir()
        tables = {name: rows.query("year == 2011") for name, rows in register(count).items()}
        unknown = pd.DataFrame([SECRET | {"age": "unknown", "deaths": 7}])
        tables["deaths"] = pd.concat([tables["deaths"], unknown])
        config = write_project(
            folder, tables, regions={"total": "All"}, publish={"protection": "strict"}
        )
        digests.append(tree_digests(Stages(config).publish()))
    assert digests[0] == digests[1]
    assert {"report.html", "life_tables.xlsx", "bridge.csv"} <= set(digests[0])
    deaths = pd.read_csv(folder / "publish/deaths.csv")
    assert deaths.loc[deaths["withheld"], CELL].to_dict("records") == [SECRET]
    assert "small_counts_replaced" in set(pd.read_csv(folder / "publish/findings.csv")["check"])


def test_the_mean_of_a_small_count_is_poissons():
    counts = np.arange(1, 5)
    for mean in (0.1, 2.0, 30.0):
        wanted = np.average(counts, weights=poisson.pmf(counts, mean))
        assert mean_if_small(np.array([mean]), 5) == pytest.approx(wanted)


@pytest.mark.parametrize("people", [2e3, 2e4, 2e5])
def test_stand_ins_keep_the_level_of_the_deaths_that_they_replace(people):
    """The middle of the band, 2.5, would put the villages' deaths far too high."""
    tables = small_country([2010], [f"R{number}" for number in range(60)], people)
    for rows in tables.values():
        ages = rows["age"].str.extract(r"(\d+)")[0].astype("Int64")
        width = (ages.shift(-1) - ages).where(~rows["age"].str.endswith("+"))
        rows[["age", "width"]] = pd.DataFrame({"age": ages, "width": width})
    true = tables["deaths"].astype({"deaths": float})
    replaced = with_stand_ins(true, tables["population"], 5, None)
    small = true["deaths"].between(1, 4)
    assert replaced["stand_in"].equals(small)
    assert replaced["deaths"][~small].equals(true["deaths"][~small])
    assert replaced["deaths"][small].sum() == pytest.approx(true["deaths"][small].sum(), rel=0.05)


def cells_of(deaths, **settings):
    """`deaths` are by region, as (women, men) at ages 10-14 in one year."""
    rows = [
        (region, 2011, sex, 10, 5, float(count), False)
        for region, counts in deaths.items()
        for sex, count in zip(("female", "male"), counts, strict=True)
    ]
    columns = ["region", "year", "sex", "age", "width", "deaths", "stand_in"]
    settings = Settings.model_validate(
        {"inputs": {"deaths": "d.csv", "population": "p.csv"}} | settings
    )
    return withholding(pd.DataFrame(rows, columns=columns), settings)


def can_be_solved(held, withheld, guarded):
    """The small cells whose deaths follow by linear algebra from all the rates and limits.

    The unknowns are the cells' people. Every table's rate is an equation in them, and so is every
    count that is published, or that an unguarded table's limits give.
    """
    cells, geography = held.cells, held.settings.regions.geography
    people = np.random.default_rng(1).uniform(1e3, 1e4, len(cells))
    rates = cells["deaths"].to_numpy() / people
    equations = list(np.diag(rates)[~withheld])
    for region in [*cells["region"].unique(), *geography.wholes]:
        inside = cells["region"].isin([region, *geography.within(region, cells["region"])])
        for sexes in (["female"], ["male"], ["female", "male"]):
            parts = (inside & cells["sex"].isin(sexes)).to_numpy(float)
            equations.append(parts * (rates - np.average(rates, weights=parts * people)))
            if region not in guarded:
                equations += [parts * rates, parts / 1e3]
    freedom = np.abs(null_space(np.array(equations), rcond=1e-11)).sum(axis=1)
    return set(cells.loc[cells["small"] & (freedom < 1e-7), "region"])


def test_no_system_of_equations_gives_a_count_and_large_regions_keep_theirs():
    rng = np.random.default_rng(0)
    parts = {
        f"P{size}": [f"P{size}-{number}" for number in range(size)] for size in (1, 2, 4, 9, 12)
    }
    names = [name for districts in parts.values() for name in districts]
    for _ in range(8):
        deaths = {name: rng.choice([0, 6, 9, 14, 30], 2) for name in names}
        deaths["P12-0"] = (400, 600)
        for name in rng.choice([name for name in names if name != "P12-0"], 2):
            deaths[name] = (rng.integers(1, 5), 8)
        held = cells_of(deaths, regions={"total": "All", "parts": parts})
        small = held.cells["small"].to_numpy()
        assert can_be_solved(held, small, set()) == set(held.cells.loc[small, "region"])
        guarded = set(held.guarded["region"])
        assert not can_be_solved(held, held.cells["withheld"].to_numpy(), guarded)

    deaths = {f"R{number}": (10 + number, 20 + number) for number in range(10)} | {"Tiny": (2, 0)}
    held = cells_of(deaths, regions={"total": "All"})
    assert set(held.guarded["region"]) == {"Tiny", "R0", "R1", "R2", "R3"}


def test_no_total_of_a_year_is_published_that_would_give_a_count_away():
    held = cells_of({"City": (40, 50), "Town": (3, 8)}, regions={"total": "All"})
    keys = pd.DataFrame({"region": ["All", "City", "Town", "All"], "year": [2011] * 3 + [2012]})
    excess = keys.assign(expected_deaths=10.0, excess_deaths=1.0, excess_share=0.1)
    shown = derived.public_excess(excess, held)
    assert shown["expected_deaths"].isna().tolist() == [True, True, True, False]
    assert shown["excess_share"].isna().equals(shown["expected_deaths"].isna())


def test_the_completeness_at_all_ages_does_not_give_the_childrens_deaths():
    def share(children):
        return (600 + children) / (600 / 0.9 + children / 0.5)

    held = cells_of({"Town": (3, 8)})
    shares = np.array([share(children) for children in (1, 2, 3, 4)])
    factors = pd.DataFrame({"completeness": shares, "lower": shares, "upper": shares})
    factors = factors.assign(region="Town", year=2011, adults=0.9, children=0.5)
    assert factors["completeness"].round(4).nunique() == 4
    assert derived.public_factors(factors, held)["completeness"].round(4).nunique() == 1


def test_the_reports_diagnostics_and_the_findings_leave_out_a_guarded_group():
    held = cells_of({"City": (40, 50), "Town": (3, 8)})
    rows = pd.DataFrame({"region": ["City", "Town", "Town"], "year": 2011, "age": [10, 10, 15]})
    assert derived.public_diagnostic("models/residuals", rows, held).index.tolist() == [0, 2]
    assert derived.public_diagnostic("completeness/points", rows, held).index.tolist() == [0]
    found = Findings()
    for region, count in (("Town", 3), ("City", 40)):
        found.add("warning", "odd_count", f"{region}, 2011, female has {count} at age 10-14")
    found.add("warning", "cut_short", "it has 3 deaths, where the group before suggests 30")
    frame = found.frame()
    shown = messages.without_details(frame, messages.quote_withheld_deaths(frame, held))
    assert shown["check"].tolist() == ["odd_count", "odd_count", "cut_short"]
    assert shown["message"].str.contains(" has ").tolist() == [False, True, False]


def test_registered_deaths_are_not_smoothed(tmp_path):
    ages = np.arange(91)
    counts = np.round(60 * np.exp(0.05 * ages) * np.where(ages % 10 == 0, 2, 1)).astype(int)
    keys = {"year": 2011, "sex": "female", "age": [*map(str, ages[:-1]), "90+"]}
    tables = {
        "deaths": pd.DataFrame(keys | {"deaths": counts}),
        "population": pd.DataFrame(keys | {"population": 60_000}),
    }
    settings = {"completeness": {"method": "complete"}, "exposure": {"smoothing": "moving_average"}}
    run = Stages(write_project(tmp_path, tables, **settings))
    run.run.make("tables")
    registered = np.add.reduceat(counts, [0, 1, *range(5, 91, 5)]).tolist()
    assert published(run).tables["deaths"]["deaths"].tolist() == registered
    assert published(run, protection="earlier").tables["deaths"]["deaths"].tolist() != registered
