"""The workbook, the exchange formats and the report.

Observed figures are compared with the textbook's. Forecasts and intervals are compared with the
CSV files, whose own figures the other tests of this folder work out.
"""

import hashlib
import json
import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

from published import expected, projects, textbook
from published.reading import (
    DECIMALS,
    PERIOD,
    assert_is_table,
    assert_near,
    assert_rounded,
    parts,
    read,
    report_blocks,
    report_page,
    report_text,
    sheet,
)

SHOWN = [*PERIOD, "status", "age", "width", *DECIMALS, "ex_lower", "ex_upper", "modelled"]


@pytest.fixture(scope="module")
def in_csv(register):
    """Observed and forecast tables together, with the status that each should be given."""
    observed = read(register, "life_tables")
    observed["status"] = np.where(observed["provisional"], "provisional", "final")
    forecast = read(register, "forecast_life_tables").assign(status="forecast")
    return pd.concat([observed, forecast], ignore_index=True)


def assert_same_rows(rows, wanted, keys):
    rows, wanted = (each.sort_values(keys, ignore_index=True) for each in (rows, wanted))
    assert len(rows)
    pd.testing.assert_frame_equal(rows[list(wanted)], wanted, check_dtype=False, rtol=0, atol=1e-9)


@pytest.mark.parametrize("kind", textbook.STARTS)
def test_the_workbooks_observed_sheets(register, in_csv, kind):
    rows = sheet(register, kind.capitalize())
    tables = parts(rows, PERIOD)
    assert set(tables) == set(expected.PERIODS)
    for key, table in tables.items():
        assert_is_table(table, expected.table(*key, kind), key)
    wanted = in_csv.query("kind == @kind and status != 'forecast'")
    assert_same_rows(rows, wanted[SHOWN], [*PERIOD, "age"])


@pytest.mark.parametrize("kind", textbook.STARTS)
def test_the_workbooks_forecast_sheets(register, in_csv, kind):
    wanted = in_csv.query("kind == @kind and status == 'forecast'")
    assert_same_rows(sheet(register, f"Forecast_{kind}"), wanted[SHOWN], [*PERIOD, "age"])


def test_the_workbooks_other_sheets(register, in_csv):
    wanted = in_csv.query("kind == 'complete' and age in (0, 65)")
    columns = [*PERIOD, "status", "age", "ex", "ex_lower", "ex_upper"]
    wanted = wanted[columns].merge(
        read(register, "quality")[[*PERIOD, "grade", "modelled_from"]], how="left"
    )
    wanted = wanted.fillna({"modelled_from": 0})  # of the forecasts
    assert_same_rows(sheet(register, "Life_expectancy"), wanted, [*PERIOD, "age"])
    lists = read(register, "capture_lists")[["number", "list", "completeness", "total"]]
    assert_same_rows(sheet(register, "Death_lists"), lists, ["number"])
    notes = sheet(register, "Notes").set_index("subject")["note"]
    assert f"{projects.LEVEL:.0%}" in notes["Intervals"]
    assert {"modelled", "modelled_from", "grade"} <= set(notes.index)


def test_the_workbooks_sheets_for_actuaries(register):
    order = ["region", "sex", "year", "age"]
    wanted = read(register, "annuities").drop(columns="source")
    assert_same_rows(sheet(register, "Annuities"), wanted, [*order, "kind", "interest_rate"])
    wanted = read(register, "forecast_variants").query("kind == 'abridged'")
    wanted = wanted.drop(columns=["source", "kind"])
    assert_same_rows(sheet(register, "Forecast_variants"), wanted, [*order, "variant"])


def test_hmd_files(register, in_csv):
    found = []
    for path in (register / "hmd").glob("*/?ltper_*"):
        name = re.fullmatch(r"([fmb])ltper_([15])x(\d)(_forecast)?\.txt", path.name)
        region = path.parent.name.partition("_")[0]
        sex = {"f": "female", "m": "male", "b": "both"}[name[1]]
        kind, span = {"1": "complete", "5": "abridged"}[name[2]], int(name[3])
        rows = pd.read_csv(path, sep=r"\s+", skiprows=2, dtype={"Year": str, "Age": str})
        rows["year"] = rows["Year"].str[-4:].astype(int)
        rows["age"] = rows["Age"].str.extract(r"(\d+)").astype(int)
        assert (rows["Year"].str[:4].astype(int) == rows["year"] - span + 1).all()
        assert set(rows["year"] > projects.YEARS[-1]) == {name[4] is not None}
        assert rows["Age"].iloc[-1] == "100+"
        if name[4] is None:
            last = rows[rows["year"] == 2021]
            assert_is_table(last, expected.table(region, sex, 2021, span, kind), path)
        found.append(rows.assign(region=region, sex=sex, span=span, kind=kind))
    keys = [*PERIOD, "kind", "age"]
    assert_same_rows(pd.concat(found), in_csv[[*keys, *DECIMALS]], keys)


def test_hmd_rates_and_exposures(register, in_csv):
    (folder,) = (register / "hmd").glob("North_*")
    columns = {"female": "Female", "male": "Male", "both": "Total"}
    for shape, kind, span in (("1x1", "complete", 1), ("5x3", "abridged", 3)):
        rates, people = (
            pd.read_csv(folder / f"{name}_{shape}.txt", sep=r"\s+", skiprows=2, dtype={"Year": str})
            for name in ("Mx", "Exposures")
        )
        assert rates[["Year", "Age"]].equals(people[["Year", "Age"]])
        tables = in_csv.query("region == 'North' and kind == @kind and span == @span")
        counts = projects.register_counts().query("region == 'North'")
        counts = counts[counts["year"] > 2021 - span]
        for sex, column in columns.items():
            wanted = tables.query("sex == @sex and status != 'forecast'")["mx"]
            assert rates[column].tolist() == wanted.tolist()
            of_sex = counts if sex == "both" else counts[counts["sex"] == sex]
            by_age = of_sex.groupby("age")["population"].sum().to_numpy()
            last = people.loc[people["Year"].str.endswith("2021"), column]
            assert_rounded(last, np.add.reduceat(by_age, textbook.STARTS[kind]), 2, (shape, sex))


def test_xtbml_files(register, in_csv):
    # Three periods of each region and sex; and two files by age and year of each of the total's.
    assert len(list((register / "xtbml").iterdir())) == 9 * 3 + 3 * 2
    for (region, sex), rows in parts(in_csv.query("kind == 'complete'"), ["region", "sex"]).items():
        wanted = {
            "2021": expected.table(region, sex, 2021, 1, "complete")["qx"],
            "2019-2021": expected.table(region, sex, 2021, 3, "complete")["qx"],
            "2024_forecast": rows.loc[rows["year"] == 2024, "qx"],
        }
        for period, qx in wanted.items():
            (path,) = (register / "xtbml").glob(f"{region}_*_{sex}_{period}.xml")
            root = ElementTree.parse(path)
            values = root.findall("Table/Values/Axis/Y")
            assert [int(value.get("t")) for value in values] == textbook.COMPLETE
            assert_rounded([value.text for value in values], qx, 6, path)
            assert root.findtext("Table/MetaData/ScalingFactor") == "0"
            assert root.findtext("Table/MetaData/AxisDef/MaxScaleValue") == "100"


def test_sdmx(register, in_csv):
    rows = read(register, "life_tables.sdmx")
    codes = ["Y0", "Y1T4", *(f"Y{age}T{age + 4}" for age in range(5, 100, 5)), "Y_GE100"]
    rows = rows.assign(
        region=rows["REF_AREA_NAME"],
        sex=rows["SEX"].map({"F": "female", "M": "male", "_T": "both"}),
        year=rows["TIME_PERIOD"],
        span=rows["YEARS_POOLED"],
        age=rows["AGE"].map(dict(zip(codes, textbook.ABRIDGED, strict=True))),
        status=rows["OBS_STATUS"].map({"A": "final", "P": "provisional", "F": "forecast"}),
        measure=rows["MEASURE"].str.lower(),
    )
    keys, measures = [*PERIOD, "age", "status"], ["mx", "qx", "lx", "ex"]
    wide = rows.pivot(index=keys, columns="measure", values="OBS_VALUE")
    wide = wide.rename_axis(columns=None).reset_index()
    assert_same_rows(wide, in_csv.query("kind == 'abridged'")[[*keys, *measures]], keys)
    for key, table in parts(wide.query("status != 'forecast'"), PERIOD).items():
        for measure in measures:
            exact = expected.table(*key, "abridged")[measure]
            assert_rounded(table[measure], exact, DECIMALS[measure], key)


def test_the_data_package_describes_each_csv_file(register):
    resources = json.loads((register / "datapackage.json").read_bytes())["resources"]
    on_disk = {path.name for path in register.glob("*.csv")} - {"life_tables.sdmx.csv"}
    assert {resource["path"] for resource in resources} == on_disk
    for resource in resources:
        path = register / resource["path"]
        assert resource["hash"] == f"sha256:{hashlib.sha256(path.read_bytes()).hexdigest()}"
        fields = [field["name"] for field in resource["schema"]["fields"]]
        assert fields == list(pd.read_csv(path, nrows=0))


def test_the_reports_headline(register, in_csv):
    section = re.search(r'<section id="headline">(.*?)</section>', report_text(register), re.S)[1]
    title, *cards = section.split('<div class="card ')
    assert "Country" in title and "2021" in title
    assert sorted(card.partition('"')[0] for card in cards) == sorted(expected.SEXES)
    latest = in_csv.query("region == 'Country' and year == 2021 and span == 1")
    latest = latest[latest["kind"] == "complete"].set_index(["sex", "age"])
    for card in cards:
        sex, wanted = card.partition('"')[0], []
        for age in (0, 65):
            now, before = (expected.table("Country", sex, year)["ex"][age] for year in (2021, 2020))
            limits = latest.loc[(sex, age), ["ex_lower", "ex_upper"]]
            wanted += [now, *limits, round(now, 2) - round(before, 2)]
        assert_rounded(re.findall(r"[-+]?\d+\.\d+", card.replace("−", "-")), wanted, 2, sex)


def test_the_reports_data_for_all_regions(register):
    page = report_page(register)
    assert page["regions"] == list(expected.REGIONS)
    assert len(page["latest"]) == 9 * 2
    for row in page["latest"]:
        table = expected.table(row["region"], row["sex"], 2021)
        assert_rounded(row["ex"], table["ex"][row["age"]], 2, row)
    overlaps = {row["history"]: row["count"] for row in page["capture"]["overlaps"]}
    assert overlaps == projects.OVERLAPS
    shown = [row["completeness"] for row in page["capture"]["lists"]]
    assert_near(shown, read(register, "capture_lists")["completeness"])


def test_the_reports_data_for_each_region(register, in_csv):
    keys = {
        "bridge": ["sex", "step"],
        "comparisons": ["sex", "age"],
        "present_values": ["sex", "age"],
        "model_scores": ["sex", "model"],
    }
    for region, shown in report_blocks(register):
        tables = shown["tables"].assign(region=region)
        wanted = in_csv.loc[in_csv["region"] == region, ["kind", *SHOWN]]
        assert_same_rows(tables, wanted, [*PERIOD, "kind", "age"])
        for key, rows in parts(tables.query("year == 2021"), [*PERIOD, "kind"]).items():
            assert_is_table(rows, expected.table(*key), key)
        margins = [name for name in in_csv if name.startswith("ex_margin_")]
        wanted = in_csv.query("region == @region and age in (0, 65)")
        order = ["sex", "year", "span", "kind", "age"]
        assert_same_rows(shown["margins"], wanted[[*order, *margins]], order)
        if region != "Country":
            keys |= {"completeness_by_year": ["sex", "year"], "age_quality": ["sex"]}
        for name, order in keys.items():
            wanted = read(register, name).query("region == @region")
            assert_same_rows(shown[name], wanted.drop(columns=["region", "source"]), order)
