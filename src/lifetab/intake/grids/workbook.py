"""A sheet of an xlsx, xls or ods workbook as a grid."""

import io
import zipfile
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from xml.etree.ElementTree import ParseError

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from lifetab.errors import InputError
from lifetab.intake.grids.archives import ZIP, ZIP_FAULTS
from lifetab.intake.grids.cells import Grid, number_text
from lifetab.intake.grids.limits import within_limit
from lifetab.intake.grids.marks import Marks, ods_marks, xls_marks, xlsx_marks
from lifetab.intake.grids.sheets import Book, sheet_grid
from lifetab.phrases import say, term
from lifetab.settings.inputs import Source

SIGNATURES = (ZIP, b"\xd0\xcf\x11\xe0")
_CELLS_REMEMBERED = 2**16  # a long table repeats its labels and small counts
DAMAGED = "this workbook is damaged, cut short or locked with a password. Save it again."


def cell_text(cell: object) -> str:
    """Dates and times come out in ISO form."""
    if isinstance(cell, float):
        # The Persian decimal mark can be taken for nothing else, whatever the text cells use.
        return number_text(cell, "٫")
    return str(cell)


def apply_marks(grid: Grid, marks: Marks) -> None:
    """An error's own text takes its cell, so that it is refused wherever it would be used."""
    if marks.errors:
        rows, columns = zip(*marks.errors, strict=True)
        cells = grid.cells.reindex(
            index=grid.cells.index.union(sorted(set(rows))),
            columns=range(max(grid.cells.shape[1], max(columns) + 1)),
        )
        errors = pd.Series(marks.errors, dtype="str")
        for column, texts in errors.groupby(level=1):
            cells[column] = texts.droplevel(1).reindex(cells.index).fillna(cells[column])
        grid.cells = cells
        grid.understood.append(
            say(
                "understood.error_cells",
                "cells with an error in place of a value: {count:,}, from row {row}",
                count=len(errors),
                row=min(rows),
            )
        )
    if marks.hidden_rows or marks.hidden_columns:
        filled = grid.cells.fillna("") != ""
        for what, spans, labels in (
            ("rows", marks.hidden_rows, filled.index[filled.any(axis=1)]),
            ("columns", marks.hidden_columns, filled.columns[filled.any(axis=0)]),
        ):
            ends = labels.searchsorted([span.stop for span in spans])
            count = (ends - labels.searchsorted([span.start for span in spans])).sum()
            if count:
                grid.understood.append(
                    say(
                        "understood.hidden",
                        "hidden {what}, which are read like the others: {count:,}",
                        what=term(what),
                        count=count,
                    )
                )


def _finder_of_marks(content: bytes) -> Callable[[str], Marks | None]:
    """A function of a sheet's name, which gives None if the format hides them from us."""
    if not content.startswith(ZIP):
        return partial(xls_marks, content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    within_limit(sum(member.file_size for member in archive.infolist()), "unpacked bytes")
    if "xl/workbook.xml" in archive.namelist():
        return partial(xlsx_marks, archive)
    if "content.xml" in archive.namelist():
        return ods_marks(archive).get
    return lambda _: None


def _book(content: bytes, *, earlier: bool) -> Book:
    """The first releases read hidden sheets like any other, and errors as empty cells."""
    marks_of = cache(_finder_of_marks(content))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    open_sheet = lru_cache(1)(workbook.get_sheet_by_name)
    sheets = workbook.sheets_metadata
    charts = {sheet.name for sheet in sheets if sheet.typ == SheetTypeEnum.ChartSheet}

    def load(name: str, first_rows: int | None) -> Grid:
        if name in charts:
            return Grid(pd.DataFrame())
        if content.startswith(ZIP):
            marks_of(name)  # which checks its size
        sheet = open_sheet(name)
        rows = sheet.to_python(skip_empty_area=first_rows is not None, nrows=first_rows)
        text_of = lru_cache(_CELLS_REMEMBERED, typed=True)(cell_text)
        texts = [list(map(text_of, row)) for row in rows]
        grid = Grid(pd.DataFrame(texts, index=range(1, len(rows) + 1), dtype="str"))
        if first_rows is not None:
            return grid
        marks = marks_of(name)
        if marks is None or earlier:
            grid.understood.append(
                say(
                    "understood.errors_as_empty",
                    "any cell with an error, such as #REF!, is read as empty",
                )
            )
        else:
            apply_marks(grid, marks)
        return grid

    hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}
    return Book(workbook.sheet_names, () if earlier else hidden, load)


def workbook_grid(content: bytes, source: Source, usual_sheets: Sequence[str]) -> Grid:
    try:
        book = _book(content, earlier=source.opening == "earlier")
        return sheet_grid(book, source.sheet, usual_sheets)
    except InputError:
        raise
    except (CalamineError, KeyError, ParseError, *ZIP_FAULTS):
        raise InputError(DAMAGED) from None
    except BaseException as error:
        # Calamine panics at some damage, with an exception that cannot be imported.
        if type(error).__name__ == "PanicException":
            raise InputError(DAMAGED) from None
        raise
