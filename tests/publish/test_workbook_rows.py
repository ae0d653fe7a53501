"""The rows that lifetab puts into the workbook, against XlsxWriter's own and two other readers."""

from types import SimpleNamespace

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from lifetab.precision import Precision
from lifetab.publish.exports import workbook
from lifetab.publish.exports.workbook_sheets import Sheet

TEXTS = ["=1+1", " <b> & 'a' \"b\" ", "تهران", "bell\x07\r\nnext", "_x0041_", "007", "x" * 40_000]
ROWS = pd.DataFrame(
    {
        "text": [*TEXTS, None],
        "whole": pd.array([-1, 0, 1, 2, 3, 4, None, 2020], "Int64"),
        "ex": [81.195, -0.125, np.nan, 0, 1e-9, 1234567.891, 1, 2],
        "same_format": 0.5,
        "flag": [True, False] * 4,
    }
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    precisions = dict.fromkeys(["ex", "same_format"], Precision(2))
    sheets = [Sheet("Empty", "No rows.", ROWS.head(0), precisions)]
    sheets.append(Sheet("Rows", "Some rows.", ROWS, precisions))
    folder = tmp_path_factory.mktemp("workbook")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(workbook, "sheets_of_figures", lambda _: sheets)
        patch.setattr(workbook, "notes_sheet", lambda _: Sheet("Notes", "", ROWS[["text"]], {}))
        patch.setattr("lifetab.publish.exports.workbook_rows._ROWS_AT_ONCE", 3)
        workbook.write(SimpleNamespace(settings=SimpleNamespace(title="Test")), folder)
    return folder / "life_tables.xlsx"


def test_text_is_what_xlsxwriter_would_have_written(path, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "theirs.xlsx") as book:
        page = book.add_worksheet("Rows")
        for row, text in enumerate(TEXTS):
            page.write_string(row, 0, text)
    ours, theirs = (
        [row[0] for row in CalamineWorkbook.from_path(each).get_sheet_by_name("Rows").to_python()]
        for each in (path, tmp_path / "theirs.xlsx")
    )
    assert ours[3:-1] == theirs
    assert theirs[:3] == TEXTS[:3]


def test_numbers_have_their_values_and_formats_and_a_missing_one_has_no_cell(path):
    text, whole, ex, same_format, flag = openpyxl.load_workbook(path)["Rows"].iter_cols(min_row=4)
    assert [cell.value for cell in whole] == [-1, 0, 1, 2, 3, 4, None, 2020]
    assert [cell.value for cell in ex] == [81.2, -0.13, None, 0, 0, 1234567.89, 1, 2]
    assert [cell.value for cell in flag] == [True, False] * 4
    assert {cell.data_type for cell in flag} == {"b"}
    assert {cell.data_type for cell in text[:-1]} == {"s"} and text[-1].value is None
    assert ex[0].number_format == same_format[-1].number_format == "0.00"
    assert text[0].alignment.wrap_text


def test_each_table_and_each_sheet_reaches_its_last_row(path):
    ranges = {
        sheet.title: [table.ref for table in sheet.tables.values()]
        for sheet in openpyxl.load_workbook(path)
    }
    assert ranges == {
        "Contents": ["A3:B6"],
        "Notes": ["A3:A11"],
        "Empty": ["A3:E4"],
        "Rows": ["A3:E11"],
    }
    book = openpyxl.load_workbook(path, read_only=True)  # which believes the declared extent
    assert book["Rows"].calculate_dimension() == "A1:E11"
    book.close()


def test_no_text_is_cut_off_by_its_cell(tmp_path, monkeypatch):
    notes = Sheet("Notes", "A note.", pd.DataFrame({"text": ["short", "word " * 50]}), {})
    monkeypatch.setattr(workbook, "sheets_of_figures", lambda _: [])
    monkeypatch.setattr(workbook, "notes_sheet", lambda _: notes)
    workbook.write(SimpleNamespace(settings=SimpleNamespace(title="Test")), tmp_path)
    sheet = openpyxl.load_workbook(tmp_path / "life_tables.xlsx")["Notes"]
    assert sheet["A2"].value.startswith("A note.") and not sheet["A2"].alignment.wrap_text
    assert [sheet.row_dimensions[row].height for row in (4, 5)] == [None, 45]
