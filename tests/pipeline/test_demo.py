"""The demo, installed from a wheel and run outside the checkout, against its truth."""

import subprocess
import sys
import zipfile

import pandas as pd
import pytest

from support import ROOT, e0_of, lifetab, result


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    base = tmp_path_factory.mktemp("wheel")
    python, site = sys.executable, base / "site packages"
    subprocess.run(
        [python, "-m", "build", "--wheel", "--no-isolation", "-o", base, ROOT],
        check=True,
        capture_output=True,
    )
    subprocess.run(
        [
            python,
            "-m",
            "pip",
            "install",
            "-q",
            "--no-deps",
            "--no-index",
            "--target",
            site,
            *base.glob("*.whl"),
        ],
        check=True,
    )
    folder = base / "جدول عمر"
    lifetab("demo", folder, cwd=base, env={"PYTHONPATH": str(site)})
    where = [python, "-c", "from lifetab.plumbing.bundle import BUNDLE; print(BUNDLE)"]
    assert str(site) in subprocess.check_output(where, env={"PYTHONPATH": str(site)}, text=True)
    return folder


@pytest.fixture(scope="module")
def truth(demo):
    return pd.read_csv(demo / "data/simulated_truth.csv").set_index(["region", "sex", "year"])


def test_true_completeness_is_recovered(demo, truth):
    applied = result(demo, "completeness/estimates").query("applied").set_index(["region", "sex"])
    true = truth["completeness"].groupby(["region", "sex"]).first()
    assert (applied.loc[true.index, "completeness"] - true).abs().max() < 0.03


def test_true_e0_is_recovered_in_every_region_and_year(demo, truth):
    e0 = e0_of(result(demo, "tables/life_tables"))
    assert (e0.loc[truth.index] - truth["e0"]).abs().max() < 0.4


def test_everything_published_says_that_it_is_simulated(demo):
    files = [path for path in (demo / "results/publish").rglob("*") if path.is_file()]
    assert len(files) > 3
    for path in files:
        content = (
            zipfile.ZipFile(path).read("xl/sharedStrings.xml")
            if path.suffix == ".xlsx"
            else path.read_bytes()
        )
        assert b"simulated" in content.lower(), path


def test_plain_snakemake_plans_the_demo(tmp_path):
    command = [
        sys.executable,
        "-m",
        "snakemake",
        "--cores",
        "2",
        "--directory",
        tmp_path,
        "--until",
        "ingest",
    ]
    subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
    assert result(tmp_path, "ingest/deaths")["region"].str.startswith("Simulated").all()
