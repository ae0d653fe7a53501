"""Excel's XML Spreadsheet 2003, which OECD.Stat and its kin serve under the name .xls.

Neither calamine nor pandas reads it, and it is only rows of cells.
"""

import io
from collections.abc import Sequence
from xml.etree import ElementTree

from lifetab.errors import InputError
from lifetab.intake.grids.cells import Grid
from lifetab.intake.grids.marks import Marks, refuse_entities
from lifetab.intake.grids.placed import Placed
from lifetab.intake.grids.sheets import Book, sheet_grid
from lifetab.intake.grids.workbook import DAMAGED, apply_marks, cell_text
from lifetab.phrases import say

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_SS = f"{{{NAMESPACE}}}"


def _attribute(element: ElementTree.Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name) or ""


def _number(element: ElementTree.Element, name: str, default: int = 0) -> int:
    number = int(_attribute(element, name) or default)
    if number < default:
        raise ValueError("a cell would lie on an earlier one")
    return number


def _text(data: ElementTree.Element) -> str:
    text, kind = "".join(data.itertext()).strip(), _attribute(data, "Type")
    if kind == "DateTime":
        return text.removesuffix(".000").removesuffix("T00:00:00").replace("T", " ")
    try:
        return cell_text(float(text)) if kind == "Number" else text
    except ValueError:
        return text


def _place_row(element: ElementTree.Element, row: int, sheet: Placed, marks: Marks) -> None:
    last = 0  # the column before the next cell, counted from 1
    for cell in element.iterfind(_SS + "Cell"):
        column = _number(cell, "Index", last + 1) - 1
        across = _number(cell, "MergeAcross")
        data = cell.find(_SS + "Data")
        if data is not None:
            sheet.put(row, column, _text(data))
            if _attribute(data, "Type") == "Error" and _text(data):
                marks.errors[row, column] = _text(data)
        last = column + across + 1


def _book(xml: bytes) -> Book:
    sheets: dict[str, tuple[Placed, Marks]] = {}
    hidden = set()
    sheet, marks, row, column = Placed(), Marks(), 0, 0
    parser = ElementTree.XMLParser(encoding="utf-8")  # whatever its first line still says
    for _, element in ElementTree.iterparse(io.BytesIO(xml.lstrip()), ["end"], parser):
        if element.tag == _SS + "Column":
            first = _number(element, "Index", column + 1)
            column = first + _number(element, "Span")
            if _attribute(element, "Hidden") == "1":
                marks.hidden_columns.append(range(first - 1, column))
        elif element.tag == _SS + "Row":
            first = _number(element, "Index", row + 1)
            row = first + _number(element, "Span")
            if _attribute(element, "Hidden") == "1":
                marks.hidden_rows.append(range(first, row + 1))
            _place_row(element, first, sheet, marks)
            element.clear()
        elif element.tag == _SS + "Worksheet":
            name = _attribute(element, "Name")
            if not name or name in sheets:
                name = f"{name} {len(sheets) + 1}".strip()
            if "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", ""):
                hidden.add(name)
            sheets[name] = sheet, marks
            sheet, marks, row, column = Placed(), Marks(), 0, 0

    def load(name: str, first_rows: int | None) -> Grid:
        placed, its_marks = sheets[name]
        grid = placed.grid(first_rows)
        if first_rows is None:
            apply_marks(grid, its_marks)
        return grid

    return Book(list(sheets), hidden, load)


def excel_xml_grid(xml: bytes, sheet: str | None, usual_sheets: Sequence[str]) -> Grid:
    """From UTF-8."""
    refuse_entities(xml)
    try:
        book = _book(xml)
    except InputError:
        raise
    except (ElementTree.ParseError, ValueError):
        raise InputError(DAMAGED) from None
    grid = sheet_grid(book, sheet, usual_sheets)
    grid.understood.insert(0, say("understood.excel_xml", "Excel's XML"))
    return grid
