"""What migration and misreported ages do to each completeness method, in simulation."""

import numpy as np
import pandas as pd

from lifetab.ages import by_series, single, split_counts
from lifetab.calendars import Calendar
from lifetab.completeness.auto.verdict import weighed_corrections
from lifetab.completeness.estimation import gather
from lifetab.completeness.evidence import Case
from lifetab.completeness.plausibility import judged
from lifetab.completeness.populations import Population
from lifetab.intake.meanings.labels import parse_age
from lifetab.keys import CensusKey, SeriesKey, YearKey
from lifetab.population.cohorts import mid_year_population
from lifetab.simulation.country import Region, simulate
from lifetab.simulation.reporting import Faults, records

TRUTH = 0.8
CASES = {
    "no fault": {},
    "first census 5% short": {"coverage": 0.95},
    "emigration, 1% a year at age 25": {"migration": -0.01},
    "immigration, 1% a year at age 25": {"migration": 0.01},
    "20% of adults heap their age": {"faults": Faults(heaping=0.2)},
    "20% over 60 add five years": {"faults": Faults(exaggeration=0.2)},
}


def counts_of(table: pd.DataFrame, time: str, column: str) -> dict:
    ages = pd.DataFrame(table["age"].map(parse_age).tolist(), columns=["age", "width"]).replace(
        {"width": {0: 1}}
    )
    key = YearKey if time == "year" else CensusKey
    counts = split_counts(table.assign(**ages, region="Simulated", sex="male"), key, column)
    return by_series(counts)[SeriesKey("Simulated", "male")]


def errors(
    coverage: float = 1, migration: float = 0, faults: Faults | None = None
) -> dict[str, object]:
    region = Region("Simulated", 1e8, 1.0, {"male": TRUTH}, migration)
    rng = np.random.default_rng(1)
    history = simulate(region, range(2000, 2011), rng)
    tables = records(region, history, {2000.5: coverage, 2010.5: 1}, faults or Faults(), rng)
    deaths = counts_of(tables["deaths"], "year", "deaths")
    censuses = counts_of(tables["census"], "date", "population")
    timed = {Calendar().time(date): counts for date, counts in censuses.items()}
    people = mid_year_population(timed, deaths, {}, "male")
    exposure = {year: single(by_age) for year, by_age in people.items()}
    case = Case(SeriesKey("Simulated", "male"), Population(deaths, exposure, censuses, {}))
    evidence = judged(gather(case), None)
    weighed = weighed_corrections({case.key: case}, {case.key: evidence}, None)[case.key]
    auto, lower, upper = weighed.of_adults.mean(axis=0)
    (line,) = evidence.by("ggb")
    row: dict[str, object] = {each.method: each.completeness - TRUTH for each in evidence.estimates}
    return row | {
        "auto": auto - TRUTH,
        "its limits": f"{lower:.2f}-{upper:.2f}",
        "ggb's error over its spread": np.log(line.completeness / TRUTH) / line.spread,
        "doubts about ggb": " ".join(line.doubts),
    }


if __name__ == "__main__":
    print(
        pd.DataFrame([errors(**case) for case in CASES.values()], index=list(CASES))
        .round(3)
        .to_string()
    )
