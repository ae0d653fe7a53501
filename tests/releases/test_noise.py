"""A rebuild passes on noise, and fails on a real change that is printed just the same."""

import shutil
import tarfile
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from lifetab.errors import RunFailed
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.rebuild import verdict


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    """The plan of a release with today's settings, so that no correction explains anything."""
    folder = tmp_path_factory.mktemp("stored")
    with tarfile.open(Path(__file__).with_name("format1.tar.xz")) as files:
        files.extractall(folder, filter="data")
    plan = Plan.of_release(folder / "office/releases/2016")
    return replace(plan, release=plan.release | {"settings": plan.settings.model_dump(mode="json")})


@pytest.fixture
def judge(today, tmp_path):
    """Gives the verdict on one cell, as it is printed and as it was before rounding."""

    def judge(file, table, column, printed, unrounded=None):
        places = [("release/publish", "release/tables"), ("results/publish", "results")]
        for side, (publish, tables) in enumerate(places):
            (tmp_path / publish).mkdir(parents=True)
            text = f"region,status,{column}\nQom,ok,{printed[side]}\n"
            (tmp_path / publish / file).write_text(text)
            if unrounded:
                path = tmp_path / tables / f"{table}.parquet"
                path.parent.mkdir(parents=True)
                name = column.replace("OBS_VALUE", "ex")
                pd.DataFrame({name: [90.0, unrounded[side], 1.0]}).to_parquet(path)
        return verdict(replace(today, source=tmp_path / "release"), tmp_path / "results/publish")

    return judge


LIFE_TABLES = ("life_tables.csv", "tables/life_tables")
SDMX = ("life_tables.sdmx.csv", "tables/life_tables", "OBS_VALUE")
FITS = ("model_fits.csv", "models/fits", "deviance")
COMMUTATION = ("commutation.csv", "forecast/commutation", "Dx")
RESIDUALS = ("conformity_residuals.csv", "conformity/residuals", "residual")


@pytest.mark.parametrize(
    ("where", "printed", "unrounded"),
    [
        (FITS, ("1e-11", "3e-11"), None),
        ((*LIFE_TABLES, "ex"), ("78.20", "78.21"), (78.2049999, 78.2050001)),
        ((*LIFE_TABLES, "Tx"), ("7818051", "7818050"), (7818050.501, 7818050.499)),
        (SDMX, ("78.20", "78.21"), (78.2049999, 78.2050001)),
        (COMMUTATION, ("380.818900", "380.818897"), (380.8189001, 380.8188972)),
        # The first is printed by way of 0.86746813650, and so is rounded down.
        (COMMUTATION, ("0.867468136", "0.867468137"), (0.8674681365035, 0.8674681365139)),
        (RESIDUALS, ("0.0000", "-0.0001"), (-0.00004999, -0.00005001)),
    ],
)
def test_noise_passes_and_is_named(judge, where, printed, unrounded):
    said = judge(*where, printed, unrounded)
    assert f"rounding noise:\n  {where[0]}, {where[2]}: 1 moved, by up to " in said
    assert f"from {printed[0]} to {printed[1]} in line 2 (region Qom)" in said
    assert said.endswith("Rebuilt: every figure is the same, but for the noise above.")


@pytest.mark.parametrize(
    ("where", "printed", "unrounded"),
    [
        (FITS, ("1e-11", "0.01"), (1e-11, 0.01)),
        ((*LIFE_TABLES, "ex"), ("78.20", "78.21"), (78.2045, 78.2055)),
        ((*LIFE_TABLES, "ex"), ("78.20", "78.21"), None),
        # The figure is the same, but it is printed wrongly.
        ((*LIFE_TABLES, "ex"), ("78.21", "78.20"), (78.208, 78.208000001)),
        ((*LIFE_TABLES, "ex"), ("78.20", "78.22"), (78.2049999, 78.2050001)),
        ((*LIFE_TABLES, "ex"), ("78.20", ""), (78.2049999, 78.2050001)),
        ((*LIFE_TABLES, "qx"), ("0.000123", "0.000124"), (0.0001234, 0.0001236)),
        (SDMX, ("78.20", "78.21"), (78.2045, 78.2055)),
        (COMMUTATION, ("380.818900", "380.819900"), (380.8189, 380.8199)),
    ],
)
def test_a_real_change_fails_and_is_named(judge, where, printed, unrounded):
    with pytest.raises(RunFailed, match=f"explains:\n  {where[0]}, {where[2]}: 1 moved"):
        judge(*where, printed, unrounded)


def test_files_and_columns_that_came_after_the_release_do_not_count(today, tmp_path):
    rebuilt = shutil.copytree(today.source / "publish", tmp_path / "publish")
    (rebuilt / "life_tables.parquet").write_bytes(b"PAR1")
    (rebuilt / "later.csv").write_text("x\n1\n")
    table = pd.read_csv(rebuilt / "indicators.csv", dtype=str)
    table.insert(1, "later", "1.5")
    table.to_csv(rebuilt / "indicators.csv", index=False, encoding="utf-8-sig")
    assert "every figure is the same, though 1 file(s)" in verdict(today, rebuilt)
