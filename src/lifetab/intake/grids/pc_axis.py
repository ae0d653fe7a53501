"""PC-Axis (.px), the cubes of the Nordic offices, Spain's INE and many others.

A file is a list of statements, `KEYWORD[language]("variable")="text","text";`, and then `DATA=`.
It is read here because pyaxis, the one library that is kept up, reads neither KEYS nor the
file's own code page.
"""

import math
import re

import numpy as np

from lifetab.errors import InputError
from lifetab.intake.grids.cells import Grid
from lifetab.intake.grids.cubes import NO_FIGURE, Dimension, cube_grid, cube_size
from lifetab.phrases import say

_OPENING = re.compile(rb'\s*[A-Z][A-Z0-9-]+(\[[\w-]+\])?\s*=\s*["\d]')
_TELLING = re.compile(rb'(?m)(^|;)\s*(STUB|HEADING|MATRIX|AXIS-VERSION|CHARSET)\s*=\s*"')
_STATEMENT = re.compile(
    r'\s*+([A-Za-z][\w-]*+)\s*+(?:\[([\w-]++)\])?\s*+(?:\(((?:"[^"]*+"|[^")])*+)\))?\s*+='
)
_VALUE = re.compile(r'((?:"[^"]*+"|[^";]++)*+);[\s;]*+')
_CELL = re.compile(r'"[^"]*"|[^\s,;"]+')
_DAMAGED = "this PC-Axis file is damaged or cut short: {}. Download it again."

# What follows the = of each keyword, language and variable. The main language is "".
Statements = dict[tuple[str, str, str], str]


def is_pc_axis(text: bytes) -> bool:
    return bool(_OPENING.match(text) and _TELLING.search(text[:100_000]))


def _texts(value: str) -> list[str]:
    """A long text is written as several with no comma between them."""
    texts = [""]
    for text, comma in re.findall(r'"([^"]*)"|(,)', value):
        if comma:
            texts.append("")
        else:
            texts[-1] += text
    return [text.strip() for text in texts] if '"' in value else []


def _statements(text: str) -> tuple[Statements, str]:
    """Returns what follows DATA= too."""
    statements: Statements = {}
    position = 0
    while True:
        start = _STATEMENT.match(text, position)
        if start and start[1].upper() == "DATA":
            return statements, text[start.end() :]
        value = start and _VALUE.match(text, start.end())
        if not start or not value:
            line = text.count("\n", 0, position) + 1
            raise InputError(_DAMAGED.format(f"line {line} is no whole statement, nor DATA"))
        variable = ",".join(_texts(start[3] or ""))
        statements[start[1].upper(), start[2] or "", variable] = value[1]
        position = value.end()


def _said(statements: Statements, keyword: str, variable: str = "") -> list[str]:
    """In the main language, which a few files mark as they do the others."""
    main = "".join(_texts(statements.get(("LANGUAGE", "", ""), "")))
    value = statements.get((keyword, "", variable)) or statements.get((keyword, main, variable))
    return _texts(value or "")


def _periods(timeval: str) -> list[str]:
    """From `TLIST(A1),"2019","2020"` or `TLIST(A1,"2019"-"2020")`."""
    years = re.search(r'A1\s*[,)]+\s*"(\d{4})"?\s*-\s*"?(\d{4})"', timeval)
    if years:
        return [str(year) for year in range(int(years[1]), int(years[2]) + 1)]
    return re.findall(r'"([^"]*)"', timeval)


def _dimensions(statements: Statements, side: str) -> list[Dimension]:
    """Those of the STUB, or of the HEADING."""
    names = _said(statements, side)
    translations = [_texts(value) for key, value in statements.items() if key[0] == side]
    dimensions = []
    for place, name in enumerate(names):
        labels = _said(statements, "VALUES", name)
        labels = labels or _periods(statements.get(("TIMEVAL", "", name), ""))
        if not labels:
            raise InputError(_DAMAGED.format(f"it has no VALUES for {name}"))
        codes = _said(statements, "CODES", name)
        has_a_code_each = len(codes) == len(set(codes)) == len(labels)
        others = [titles[place] for titles in translations if len(titles) == len(names)]
        others += _said(statements, "VARIABLECODE", name)
        dimension = Dimension(name, labels, codes if has_a_code_each else None, others)
        units = [" ".join(_said(statements, "UNITS", label)) for label in labels]
        if any(units):
            dimension.units = units
        dimensions.append(dimension)
    return dimensions


def _figure(cell: str) -> str:
    """One to six dots stand for a figure that is unknown or withheld, and a dash for nil."""
    cell = cell.strip('"').strip()
    if cell == "-":
        return "0"
    return cell if cell.strip(".") else NO_FIGURE


def _keyed_values(
    cells: list[str], statements: Statements, stub: list[Dimension], size: int
) -> tuple[list[str], int]:
    """With KEYS, each row begins with its labels or codes. Returns the rows not given too."""
    sizes = [len(dimension.labels) for dimension in stub]
    width = size // math.prod(sizes)
    positions = []
    for dimension in stub:
        by_code = "CODES" in statements.get(("KEYS", "", dimension.title), "").upper()
        keys = (dimension.codes or []) if by_code else dimension.labels
        positions.append({key: place for place, key in enumerate(keys)})
    length = len(stub) + width
    if len(cells) % length:
        raise InputError(_DAMAGED.format("a row of its DATA is not whole"))
    # The format leaves out the rows that hold only zeros.
    values = ["0"] * size
    seen: set[tuple[int, ...]] = set()
    for start in range(0, len(cells), length):
        row = cells[start : start + length]
        places = [
            known.get(key.strip('"').strip(), -1)
            for known, key in zip(positions, row, strict=False)
        ]
        if -1 in places or tuple(places) in seen:
            problem = f"the keys of row {len(seen) + 1} of its DATA are unknown or repeated"
            raise InputError(_DAMAGED.format(problem))
        seen.add(tuple(places))
        first = int(np.ravel_multi_index(places, sizes)) * width
        values[first : first + width] = map(_figure, row[len(stub) :])
    return values, math.prod(sizes) - len(seen)


def pc_axis_grid(text: bytes) -> Grid:
    """From UTF-8. Labels are in the file's main language."""
    statements, data = _statements(text.decode())
    stub = _dimensions(statements, "STUB")
    dimensions = stub + _dimensions(statements, "HEADING")
    if not dimensions:
        raise InputError(_DAMAGED.format("it has no STUB or HEADING"))
    size = cube_size(dimensions)
    cells = _CELL.findall(data)
    has_keys = any(keyword == "KEYS" for keyword, _, _ in statements)
    # Only the closing semicolon shows that the last figure, or the last keyed row, is there.
    if not data.rstrip().endswith(";") and (has_keys or not data[-1:].isspace()):
        raise InputError(_DAMAGED.format("its DATA do not end with a semicolon"))
    absent_rows = 0
    if has_keys and stub:
        values, absent_rows = _keyed_values(cells, statements, stub, size)
    elif len(cells) == size:
        values = [_figure(cell) for cell in cells]
    else:
        raise InputError(_DAMAGED.format(f"it has {len(cells):,} figures for {size:,} cells"))
    grid = cube_grid(dimensions, values, "PC-Axis")
    if absent_rows:
        grid.understood.append(
            say(
                "understood.omitted_keys",
                "{count:,} rows that its KEYS omit taken as zeros",
                count=absent_rows,
            )
        )
    # The units of a variable for the contents overrule those of the whole file.
    has_own_units = any(dimension.units for dimension in dimensions)
    keywords = ("TITLE", "CONTENTS", "REFPERIOD", *(() if has_own_units else ("UNITS",)))
    titles = [text for keyword in keywords for text in _said(statements, keyword)]
    periods = {value for key, value in statements.items() if key[:2] == ("REFPERIOD", "")}
    if len(periods) == 1:
        titles += _texts(periods.pop())
    grid.titles = list(dict.fromkeys(filter(None, titles + grid.titles)))
    return grid
