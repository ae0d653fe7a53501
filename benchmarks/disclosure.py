"""What each level of publish.protection hides, and what it costs the tables.

    python benchmarks/disclosure.py

A simulated country has 30 regions of each of four sizes, and one year of deaths. Each region's
mortality is the demo's, times a level of its own. The figures are those of docs/disclosure.md.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from lifetab import life_table
from lifetab.ages import SINGLE_AGES, abridged_ages, age_label, widths_of
from lifetab.keys import TABLE
from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.plan import Plan
from lifetab.publish.public import Publication, prepare_publication
from lifetab.simulation.country import expected_counts

SIZES = (5_000, 50_000, 250_000, 1_000_000)
REGIONS_OF_A_SIZE = 30
YEAR = 2015
AGES = abridged_ages(0, 90)


def country() -> pd.DataFrame:
    rng, parts = np.random.default_rng(1), []
    for size in SIZES:
        for number in range(REGIONS_OF_A_SIZE):
            level = np.exp(rng.normal(0, 0.2))
            for sex in ("female", "male"):
                deaths, people = expected_counts(sex, YEAR, size / 2)
                truth = life_table(ages=SINGLE_AGES, mx=level * deaths / people, sex=sex)
                columns = {
                    "age": AGES,
                    "label": list(map(age_label, AGES, widths_of(AGES))),
                    "deaths": rng.poisson(level * np.add.reduceat(deaths, AGES)),
                    "population": np.ceil(np.add.reduceat(people, AGES)).astype(int),
                }
                key = {"region": f"{size}-{number}", "sex": sex, "year": YEAR, "size": size}
                parts.append(pd.DataFrame(key | columns).assign(true_e0=truth["ex"].iloc[0]))
    return pd.concat(parts, ignore_index=True)


def publication(counts: pd.DataFrame, folder: Path, **publish: object) -> Publication:
    for name in ("deaths", "population"):
        rows = counts.assign(age=counts["label"])[[*TABLE, "age", name]]
        rows.to_csv(folder / f"{name}.csv", index=False)
    settings = {
        "inputs": {"deaths": "deaths.csv", "population": "population.csv"},
        "regions": {"total": "All"},
        "completeness": {"method": "complete"},
        "publish": publish,
    }
    (folder / "lifetab.yaml").write_text(yaml.safe_dump(settings))
    run = RunInMemory(Plan.of_file(folder / "lifetab.yaml", folder), folder)
    run.make("tables")
    return prepare_publication(run.tables, run.plan.settings, None)


def at_birth(published: Publication) -> pd.DataFrame:
    rows = published.tables["life_tables"].query("kind == 'abridged' and age == 0")
    return rows.set_index(TABLE)


def guessed(counts: pd.DataFrame, published: Publication) -> pd.DataFrame:
    """For each size, the share of small counts that a rate times a population gives rightly."""
    rates = published.tables["life_tables"].query("kind == 'abridged'")[[*TABLE, "age", "mx"]]
    cells = counts.merge(rates).merge(published.tables["deaths"][[*TABLE, "age", "withheld"]])
    # One who does not know the population carries it over from the groups that are published.
    known = np.log(cells["population"].where(~cells["withheld"] & (cells["deaths"] > 0)))
    a_year = known - np.log(np.diff(AGES, append=100))[np.searchsorted(AGES, cells["age"])]
    carried = a_year.groupby([cells["region"], cells["sex"]]).transform(
        lambda logs: logs.interpolate(limit_direction="both")
    )
    width = np.diff(AGES, append=100)[np.searchsorted(AGES, cells["age"])]
    shares = {}
    for name, people in (("known", cells["population"]), ("estimated", np.exp(carried) * width)):
        is_right = (cells["mx"] * people).round().clip(1, 4) == cells["deaths"]
        shares[name] = is_right[cells["deaths"].between(1, 4)].groupby(cells["size"]).mean()
    return pd.DataFrame(shares)


def main() -> None:
    counts = country()
    with tempfile.TemporaryDirectory() as name:
        nothing = publication(counts, Path(name), withhold_below=0)
        standard = publication(counts, Path(name))
        strict = publication(counts, Path(name), protection="strict")
    truth = counts.groupby(TABLE)[["size", "true_e0"]].first()
    plain, banded, replaced = (
        at_birth(each).loc[truth.index] for each in (nothing, standard, strict)
    )

    def by_size(values: pd.Series) -> pd.Series:
        return values.groupby(truth["size"]).mean()

    def covers(rows: pd.DataFrame) -> pd.Series:
        return by_size(truth["true_e0"].between(rows["ex_lower"], rows["ex_upper"]))

    cells = counts.merge(standard.tables["deaths"][[*TABLE, "age", "withheld"]])
    small = cells[cells["deaths"].between(1, 4)]
    figures = {
        "small counts": cells["deaths"].between(1, 4).groupby(cells["size"]).mean(),
        "standard: counts withheld": cells.groupby("size")["withheld"].mean(),
        "standard: e0 margin over the true one": by_size(
            banded["ex_margin_sampling"] / plain["ex_margin_sampling"]
        ),
        "strict: mean move of e0": by_size(replaced["ex"] - plain["ex"]),
        "strict: mean size of that move": by_size((replaced["ex"] - plain["ex"]).abs()),
        "RMSE of e0, unprotected": by_size((plain["ex"] - truth["true_e0"]) ** 2) ** 0.5,
        "RMSE of e0, strict": by_size((replaced["ex"] - truth["true_e0"]) ** 2) ** 0.5,
        "coverage, unprotected": covers(plain),
        "coverage, standard": covers(banded),
        "coverage, strict": covers(replaced),
        "right by naming the commonest count": small.groupby("size")["deaths"].agg(
            lambda deaths: deaths.value_counts(normalize=True).max()
        ),
    }
    for level, published in (("standard", standard), ("strict", strict)):
        for name, shares in guessed(counts, published).items():
            figures[f"{level}: right with the population {name}"] = shares
    print(pd.DataFrame(figures).T.round(2).to_string())
    national = [at_birth(each)["ex"]["All", "both", YEAR] for each in (nothing, strict)]
    print(f"e0 of the whole country: {national[0]:.3f}, and {national[1]:.3f} under strict")


if __name__ == "__main__":
    main()
