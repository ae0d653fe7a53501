"""Every export, read back by somebody else's reader, with awkward names for regions."""

import re
from pathlib import Path
from xml.etree import ElementTree

import duckdb
import frictionless
import openpyxl
import pandas as pd
import pymort
import pysdmx.io
import pytest
from pymort import MortXML
from pysdmx.io.format import Format

from lifetab.pipeline.schemas import conform
from lifetab.publish.catalogue import CSV_TABLES, FOR_DATABASES
from lifetab.publish.exports import OTHER_FILES, workbook_sheets
from lifetab.settings.stages import Publish

from published import textbook
from stages import Stages
from support import AWKWARD_REGIONS, small_country, write_project


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    base = tmp_path_factory.mktemp("exports")
    config = write_project(
        base,
        small_country(regions=AWKWARD_REGIONS, people=1e5),
        regions={"total": "All"},
        completeness={"method": "complete"},
        forecast={"models": ["lee_carter"], "target_year": 2019, "paths": 100},
        publish={"provisional_years": [2017], "sdmx_areas": {"All": "IR", "Al": "IR-00"}},
    )
    return Stages(config).publish()


@pytest.fixture(scope="module")
def table(folder):
    rows = pd.read_csv(folder / "life_tables.csv")
    return rows.query("region == 'All' and sex == 'male' and year == 2017 and kind == 'complete'")


def test_the_data_package_is_valid(folder):
    report = frictionless.Package(str(folder / "datapackage.json")).validate()
    assert report.valid, report.flatten(["type", "note"])[:5]


def test_xtbml_holds_the_published_probabilities(folder, table):
    (path,) = (folder / "xtbml").glob("All*_male_2017.xml")
    values = MortXML(path.read_text(encoding="utf-8")).Tables[0].Values["vals"]
    assert values.tolist() == table["qx"].tolist()


def test_sdmx_holds_the_published_expectancies(folder, table):
    (dataset,) = pysdmx.io.read_sdmx(folder / "life_tables.sdmx.csv").data
    rows = dataset.data.query("REF_AREA_NAME == 'All' and SEX == 'M'")
    by_year = rows.groupby(rows["TIME_PERIOD"].astype(str))
    assert set(table.query("age in (0, 1, 65, 90)")["ex"]) <= set(
        by_year.get_group("2017")["OBS_VALUE"].astype(float)
    )
    status = by_year["OBS_STATUS"].first()
    assert status[["2016", "2017", "2019"]].tolist() == ["A", "P", "F"]


def test_xtbml_has_the_codes_that_the_societys_own_files_have(folder):
    def codes(paths):
        elements = [each for path in paths for each in ElementTree.parse(path).iter()]
        typed = {(each.tag, each.text, each.get("tc")) for each in elements if each.tag in tags}
        return typed | {each.get("id") for each in elements if each.tag == "AxisDef"}

    tags = ("ContentType", "DataType", "ScaleType")
    # A table of the population of the United States, and the improvement scale MP-2014.
    theirs = [Path(pymort.__file__).parent / f"table_xml/t{number}.xml" for number in (2023, 3135)]
    assert codes((folder / "xtbml").glob("All*_male_*.xml")) == codes(theirs)


def test_sdmx_has_the_users_area_codes_and_tells_of_those_that_do_not_match(folder):
    rows = pd.read_csv(folder / "life_tables.sdmx.csv")
    assert set(rows.query("REF_AREA_NAME == 'All'")["REF_AREA"]) == {"IR"}
    unknown, lacking = pd.read_csv(folder / "findings.csv").query("check == 'sdmx_areas'")[
        "message"
    ]
    assert "a code for Al," in unknown and AWKWARD_REGIONS[0] in lacking
    with pytest.raises(ValueError, match="North and South both have the code N"):
        Publish(sdmx_areas={"North": "N", "South": "N"})


def test_a_database_finds_both_lx_and_nlx_in_the_parquet_copies(folder):
    for name in FOR_DATABASES:
        wanted = pd.read_csv(folder / f"{name}.csv").rename(columns={"Lx": "nLx"})
        rows = duckdb.read_parquet(str(folder / f"{name}.parquet"))
        assert rows.columns == list(wanted)
        figures = rows.select("lx, nlx, qx").fetchall()
        assert figures == list(wanted[["lx", "nLx", "qx"]].itertuples(index=False, name=None))
    for path in folder.glob("*.csv"):
        names = pd.read_csv(path, nrows=0).columns.str.lower()
        assert names.has_duplicates == (path.stem in FOR_DATABASES), path.name


def test_a_web_folder_knows_every_file_for_the_publications_own(folder):
    known = {path for pattern in OTHER_FILES for path in folder.glob(pattern)}
    known |= {folder / f"{name}.csv" for name in CSV_TABLES}
    assert {path for path in folder.rglob("*") if path.is_file()} <= known


def test_a_sheet_that_is_too_long_for_excel_says_so():
    sheet = workbook_sheets.Sheet("Long", "Rows.", pd.DataFrame({"year": [2020] * 1_100_000}), {})
    fitted = workbook_sheets.within_excel(sheet)
    assert len(fitted.rows) + 3 == 2**20
    assert "first 1,048,573 of its 1,100,000 rows" in fitted.description


def test_hmd_text_is_rounded_like_the_csv(folder, table):
    (path,) = (folder / "hmd").glob("All*/mltper_1x1.txt")
    rows = pd.read_csv(path, sep=r"\s+", skiprows=2).query("Year == 2017")
    for column in ("mx", "qx", "lx", "ex"):
        assert rows[column].tolist() == table[column].tolist()


@pytest.fixture(scope="module")
def book(folder):
    return openpyxl.load_workbook(folder / "life_tables.xlsx")


def test_the_workbook_has_tables_and_no_formula_or_merged_cell(book):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" for cell in cells)
    assert set(AWKWARD_REGIONS) <= {cell.value for cell in cells}
    assert all(sheet.tables and not sheet.merged_cells.ranges for sheet in book.worksheets[2:])
    for sheet in book:
        assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (
            1,
            0,
        )
        assert sheet.print_title_rows == "$3:$3"
    sides = {cell.value: cell.alignment.horizontal for cell in book["Abridged"][3]}
    assert (sides["region"], sides["ex"]) == ("left", "right")


def test_names_become_neither_formulas_nor_paths(folder):
    for path in folder.glob("*.csv"):
        assert not re.search(r'(^|,)"?=', path.read_text(encoding="utf-8"), re.M), path
    assert all(re.fullmatch(r"\w[\w.-]*", path.name) for path in folder.rglob("*"))


def test_every_figure_has_the_decimals_that_its_column_declares(folder):
    checked = set()
    for name, declared in CSV_TABLES.items():
        if not (folder / f"{name}.csv").exists():
            continue
        rows = pd.read_csv(folder / f"{name}.csv", dtype=str)
        for column, precision in declared.precisions.items():
            cells = rows[column].dropna()
            assert cells.str.fullmatch(r"-?\d+(\.\d+)?").all(), (name, column)
            if not precision.significant:
                decimals = {len(cell.partition(".")[2]) for cell in cells}
                assert decimals <= {precision.digits}, (name, column)
            checked.add(column)
    assert {"Tx", "qx_lower", "mse", "deviance"} <= checked


def test_the_workbook_shows_the_declared_decimals(book):
    sheet = book["Abridged"]
    formats = {head.value: cell.number_format for head, cell in zip(*sheet[3:4], strict=True)}
    assert [formats[name] for name in ("qx", "Tx", "ex_lower")] == ["0.000000", "#,##0", "0.00"]


@pytest.mark.parametrize("name", ["bridge", "deaths"])
def test_the_tables_made_for_the_public_fit_their_schemas(folder, name):
    rows = pd.read_csv(folder / f"{name}.csv").drop(columns="provisional")
    assert list(conform(rows, f"publish/{name}").columns) == list(rows.columns)


def test_small_counts_are_withheld_and_most_others_are_not(folder):
    deaths = pd.read_csv(folder / "deaths.csv")
    assert 0 < deaths["withheld"].mean() < 0.5
    assert deaths["deaths"].isna().equals(deaths["withheld"])
    assert not deaths["deaths"].between(1, 4).any()


def test_the_bridge_of_uncorrected_counts_stays_at_their_plain_e0(folder):
    """tests/published/ works out each step where there is something to correct."""
    counts = small_country(regions=AWKWARD_REGIONS, people=1e5)
    cells = counts["deaths"].merge(counts["population"]).query("year == 2017")
    sums = cells.groupby("age", sort=False)[["deaths", "population"]].sum()
    plain = textbook.plain_e0([0, 1, *range(5, 91, 5)], sums["deaths"] / sums["population"])
    steps = pd.read_csv(folder / "bridge.csv").query("region == 'All' and sex == 'both'")
    assert steps["e0"].iloc[:-1].tolist() == pytest.approx([plain] * 5, abs=0.04)
    # Only the oldest ages are treated differently in the published table.
    assert steps["e0"].iloc[-1] == pytest.approx(plain, abs=0.15)


@pytest.fixture(scope="module")
def persian(tmp_path_factory):
    """One region with a Persian name, and one with the default, which has `pop` in it."""
    counts = small_country([2015, 2016], regions=("تهران", "Population"))
    counts = {name: rows.assign(year=rows["year"] - 621) for name, rows in counts.items()}
    publish = {"byte_order_mark": True, "sdmx_dataflow": "IR.SCI:DF_LT(2.1)", "xtbml_nation": 98}
    folder = tmp_path_factory.mktemp("persian")
    return Stages(write_project(folder, counts, calendar="solar_hijri", publish=publish)).publish()


def test_sdmx_gives_each_solar_hijri_year_its_own_first_day(persian):
    rows = pd.read_csv(persian / "life_tables.sdmx.csv")
    starts = set(rows["TIME_PERIOD"] + rows["REPORTING_YEAR_START_DAY"])
    assert starts == {"2015-A1--03-21", "2016-A1--03-20"}


def test_pysdmx_validates_the_structure_and_converts_the_data(persian):
    data, structure = (persian / f"life_tables.sdmx.{suffix}" for suffix in ("csv", "xml"))
    (dataset,) = pysdmx.io.get_datasets(data, structure, validate=True)
    rows, components = dataset.data, dataset.structure.components
    assert {each.id for each in components} == set(rows)
    coded = [each for each in components if each.enumeration is not None]
    assert len(coded) == 6
    for each in coded:
        assert set(rows[each.id]) <= {code.id for code in each.enumeration.codes}, each.id
    assert not rows.duplicated([each.id for each in components.dimensions]).any()
    converted = pysdmx.io.write_sdmx([dataset], Format.DATA_SDMX_ML_3_0)
    (again,) = pysdmx.io.read_sdmx(converted, validate=True).data
    assert again.data["OBS_VALUE"].astype(float).tolist() == rows["OBS_VALUE"].tolist()
    for column in ("REF_AREA_NAME", "TIME_PERIOD", "REPORTING_YEAR_START_DAY"):
        assert again.data[column].tolist() == rows[column].tolist()


def test_no_hmd_path_or_title_passes_a_life_table_off_as_a_population(persian):
    paths = list((persian / "hmd").glob("*/*"))
    assert len(paths) == 2 * 10
    for path in paths:
        assert "pop" not in str(path.relative_to(persian)).lower()
        assert "Population" not in path.read_text(encoding="utf-8")


def test_the_mark_for_excel_is_there_only_if_it_is_asked_for(folder, persian):
    assert (folder / "life_tables.csv").read_bytes().startswith(b"region,")
    assert (persian / "life_tables.csv").read_bytes().startswith(b"\xef\xbb\xbfregion,")
    assert (persian / "life_tables.sdmx.csv").read_bytes().startswith(b"STRUCTURE,")
    package = frictionless.Package(str(persian / "datapackage.json"))
    assert package.get_resource("indicators").validate().valid
    table = ElementTree.parse(next((persian / "xtbml").iterdir()))
    assert table.find("Table/MetaData/Nation").get("tc") == "98"
