"""Time and memory of whole runs on two cores, beside those of the first release, and the targets.

python benchmarks/pipeline.py [iran iran_provinces demo commands provinces districts tests]

Machines differ, so most targets are shares of the time that commit 760d8ca takes in the same run.
A machine's speed also drifts, so the two take three turns each, and their medians are compared.
That commit is installed with its own libraries in a temporary folder, or once and for all in the
folder that LIFETAB_EARLIER names. The exit status is 1 if a target is missed.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
import pandas as pd
from common import ROOT, SHARED, measured_run

from lifetab.ages import SINGLE_AGES, age_label, widths_of
from lifetab.simulation.country import expected_counts

EARLIER = "760d8ca"
TURNS = 3


class Cost(NamedTuple):
    seconds: float
    megabytes: float = np.nan  # of the largest process


class Row(NamedTuple):
    work: str
    now: Cost
    most: Cost
    earlier: Cost = Cost(np.nan)

    @property
    def is_met(self) -> bool:
        return not (
            self.now.seconds > self.most.seconds or self.now.megabytes > self.most.megabytes
        )


def write_country(folder: Path, regions: int) -> None:
    """Simulated: two sexes, 30 years and single ages, with 0.5 to 5 million people a region."""
    rng, parts = np.random.default_rng(1), []
    ages = SINGLE_AGES[:101]
    labels = list(map(age_label, ages, widths_of(ages)))
    sizes, levels = rng.uniform(2.5e5, 2.5e6, regions), rng.uniform(0.8, 1.3, regions)
    for year in range(1992, 2022):
        for sex in ("female", "male"):
            deaths, people = (np.add.reduceat(each, ages) for each in expected_counts(sex, year, 1))
            part = {
                "region": np.repeat([f"Simulated {n:03}" for n in range(regions)], len(ages)),
                "year": year,
                "sex": sex,
                "age": labels * regions,
                "deaths": rng.poisson(np.outer(sizes * levels, deaths)).ravel(),
                "population": np.ceil(np.outer(sizes, people)).ravel().astype(int),
            }
            parts.append(pd.DataFrame(part))
    table = pd.concat(parts)
    table.drop(columns="population").to_csv(folder / "deaths.csv", index=False)
    table.drop(columns="deaths").to_csv(folder / "population.csv", index=False)
    (folder / "lifetab.yaml").write_text(
        "simulated: true\ninputs: {deaths: deaths.csv, population: population.csv}\n"
        "regions: {total: Simulated country}\n"
    )


def install_earlier(folder: Path) -> None:
    """As its own Makefile does it."""
    if not (folder / "Makefile").exists():
        archive = subprocess.check_output(["git", "archive", EARLIER], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
    # Its settings for Iran look for the data beside its own folder.
    if not (folder.parent / "shared").exists():
        (folder.parent / "shared").symlink_to(SHARED)
    subprocess.run(["make", ".venv/installed"], cwd=folder, check=True, stdout=sys.stderr)


class Benchmark:
    def __init__(self, scratch: Path) -> None:
        self._scratch = scratch

    @cached_property
    def _earlier(self) -> Path:
        folder = Path(os.environ.get("LIFETAB_EARLIER", self._scratch / EARLIER)).absolute()
        install_earlier(folder)
        return folder

    def _run(self, arguments: list[str], root: Path = ROOT, regions: int = 0) -> Cost:
        """In a new folder, with the lifetab that is in `root`."""
        python = sys.executable if root == ROOT else root / ".venv" / "bin" / "python"
        with tempfile.TemporaryDirectory(dir=self._scratch) as folder:
            if regions:
                write_country(Path(folder), regions)
            return Cost(*measured_run(Path(folder), *arguments, python=python))

    def _beside_earlier(
        self, work: str, run: Callable[[Path], Cost], share: float, megabytes: float = np.nan
    ) -> Row:
        turns = [(run(self._earlier), run(ROOT)) for _ in range(TURNS)]
        for earlier, now in turns:
            print(f"{work}: {_cell(now)} against {_cell(earlier)}", file=sys.stderr)
        earlier, now = (
            Cost(median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
            for costs in zip(*turns, strict=True)
        )
        return Row(work, now, Cost(share * earlier.seconds, megabytes), earlier)

    def iran(self) -> Iterator[Row]:
        def run(root: Path) -> Cost:
            return self._run(["run", "-c", str(root / "config" / "iran.yaml")], root)

        yield self._beside_earlier("Iran, all stages and models", run, share=0.65)

    def iran_provinces(self) -> Iterator[Row]:
        """From the registry's weekly workbooks to a release."""
        folder, config = self._scratch / "provinces", ROOT / "config" / "iran-provinces.yaml"
        folder.mkdir()
        cost = Cost(*measured_run(folder, "release", "1396", "-c", str(config)))
        deaths = pd.read_parquet(folder / "releases/1396/tables/validate/deaths.parquet")
        read = deaths.loc[deaths["year"] == 1395, "deaths"].sum()
        if read != 359_549:
            raise SystemExit(f"The workbook of 1395 has 359,549 deaths, but {read:,.0f} were read.")
        yield Row("Iran's 31 provinces, to a release", cost, Cost(45))
        again = Cost(*measured_run(folder, "run", "-c", str(config)))
        yield Row("The same with nothing to do", again, Cost(4))

    def demo(self) -> Iterator[Row]:
        def run(root: Path) -> Cost:
            return self._run(["demo"], root)

        yield self._beside_earlier("The demo, linkage included", run, share=0.65)

    def commands(self) -> Iterator[Row]:
        small = str(ROOT / "docs" / "simulated_counts.csv")
        yield Row("`lifetab table`", self._run(["table", small, "--sex", "male"]), Cost(2))
        yield Row("`lifetab --help`", self._run(["--help"]), Cost(0.4))

    @cached_property
    def _provinces(self) -> Row:
        def run(root: Path) -> Cost:
            return self._run(["run"], root, regions=31)

        return self._beside_earlier("31 regions and their total", run, share=0.5, megabytes=1000)

    def provinces(self) -> Iterator[Row]:
        yield self._provinces

    def districts(self) -> Iterator[Row]:
        most = Cost(10 * self._provinces.now.seconds, 3000)
        yield Row("310 regions and their total", self._run(["run"], regions=310), most)

    def tests(self) -> Iterator[Row]:
        subprocess.run(["make", ".venv/installed"], cwd=ROOT, check=True, capture_output=True)
        for target, most in (("quick", 90), ("test", 600)):
            start = time.perf_counter()
            subprocess.run(["make", target], cwd=ROOT, check=True, stdout=sys.stderr)
            yield Row(f"`make {target}`", Cost(time.perf_counter() - start), Cost(most))


CASES = ("iran", "iran_provinces", "demo", "commands", "provinces", "districts", "tests")


def _cell(cost: Cost) -> str:
    parts = [f"{cost.seconds:.1f} s", f"{cost.megabytes:,.0f} MB"]
    return ", ".join(part for part, value in zip(parts, cost, strict=True) if not np.isnan(value))


def main(names: list[str]) -> int:
    if set(names) - set(CASES):
        raise SystemExit(f"The cases are: {', '.join(CASES)}.")
    missed = 0
    print(f"| Work | Now | At {EARLIER} | At most | |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(Path(scratch))
        for name in dict.fromkeys(names or CASES):
            for row in getattr(benchmark, name)():
                cells = map(_cell, (row.now, row.earlier, row.most))
                verdict = "met" if row.is_met else "MISSED"
                print(f"| {row.work} | {' | '.join(cells)} | {verdict} |", flush=True)
                missed += not row.is_met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
