"""A published column declares its decimals, and every format follows the declaration."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

from lifetab.cli.options import print_csv
from lifetab.plumbing import schema_files
from lifetab.plumbing.schema_files import precisions_of, schema_text
from lifetab.precision import Precision
from lifetab.publish.catalogue import CSV_TABLES, DIAGNOSTICS
from lifetab.rounding import as_text, rounded

from stages import Stages
from support import small_country, write_project

SIX_DIGITS = Precision(6, significant=True)


@pytest.fixture
def edit_schemas(monkeypatch):
    """Replaces a text in every schema, as the publication reads them."""

    def edit(old, new):
        monkeypatch.setattr(
            schema_files, "schema_text", lambda table: schema_text(table).replace(old, new)
        )
        precisions_of.cache_clear()

    yield edit
    precisions_of.cache_clear()


@pytest.mark.parametrize("table", [*(each.source for each in CSV_TABLES.values()), *DIAGNOSTICS])
def test_the_float_columns_and_no_others_declare_decimals(table):
    columns = yaml.safe_load(schema_text(table))["columns"]
    floats = {name for name, column in columns.items() if "float" in column["dtype"].lower()}
    assert set(precisions_of(table)) == floats


@pytest.mark.parametrize(
    ("value", "precision", "text"),
    [
        (8_123_458.0, Precision(0), "8123458"),
        (8_123_458.0, SIX_DIGITS, "8123458"),
        (2.5e11 + 0.25, Precision(1), "250000000000.3"),
        (2.0**70, Precision(0), "1180591620717411303424"),
        (-0.004, Precision(2), "0.00"),
        (-0.005, Precision(2), "-0.01"),
        (7.289594e-6, SIX_DIGITS, "0.00000728959"),
        (-0.25, SIX_DIGITS, "-0.250000"),
        (9.9999999, SIX_DIGITS, "10.0000"),
        (1.23456e-9, SIX_DIGITS, "0.00000000123"),
        (-1e-30, SIX_DIGITS, "0"),
    ],
)
def test_a_number_is_written_out_in_full(value, precision, text):
    frame = pd.DataFrame({"x": [value, np.nan]})
    assert as_text(frame, {"x": precision})["x"].tolist() == [text, ""]
    np.testing.assert_array_equal(rounded(frame, {"x": precision})["x"], [float(text), np.nan])


def test_a_command_prints_a_small_rate_in_full(capsys):
    print_csv(pd.DataFrame({"mx": [0.000095, 1 / 3], "Tx": [8_123_458.0, np.nan]}))
    assert capsys.readouterr().out == "mx,Tx\n0.000095,8123458\n0.3333333333,\n"


@pytest.mark.parametrize("wrong", ["-1", "2.5", "true", "two", "{significant: 0}", "{digits: 3}"])
def test_a_declaration_that_means_nothing_is_refused(edit_schemas, wrong):
    edit_schemas("decimals: 3", f"decimals: {wrong}")
    with pytest.raises(ValueError, match="contribution in tables/decomposition"):
        precisions_of("tables/decomposition")


def test_tables_that_are_printed_as_one_must_agree(monkeypatch):
    texts = {"a": "columns: {ex: {decimals: 2}}", "b": "columns: {ex: {decimals: 3}}"}
    monkeypatch.setattr(schema_files, "schema_text", texts.get)
    with pytest.raises(ValueError, match="must give ex the same decimals"):
        precisions_of("a", "b")


def test_a_float_column_that_declares_nothing_is_not_published(edit_schemas, tmp_path):
    edit_schemas("modal_age: {dtype: float64, decimals: 2", "modal_age: {dtype: float64")
    with pytest.raises(LookupError, match="No decimals are declared for modal_age"):
        Stages(write_project(tmp_path, small_country([2010]))).publish()


def test_every_format_follows_a_changed_declaration(edit_schemas, tmp_path):
    edit_schemas("decimals: 6", "decimals: 9")
    run = Stages(write_project(tmp_path, small_country([2010])))
    folder = run.publish()
    exact = run.tables["life_tables"].query("sex == 'male' and age == 0")["qx"].iloc[0]
    q0 = f"{exact:.9f}"
    (hmd,) = folder.glob("hmd/*/mltper_1x1.txt")
    assert hmd.read_text().splitlines()[3].split()[3] == q0
    (xtbml,) = folder.glob("xtbml/*_male_2010.xml")
    assert f'<Y t="0">{q0}</Y>' in xtbml.read_text()
    for name in ("life_tables.csv", "life_tables.sdmx.csv"):
        assert f",{q0}," in (folder / name).read_text()
    sheet = openpyxl.load_workbook(folder / "life_tables.xlsx")["Abridged"]
    cells = [cell for row in sheet.iter_rows() for cell in row if cell.value == float(q0)]
    assert {cell.number_format for cell in cells} == {"0.000000000"}
