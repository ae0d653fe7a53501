"""SPSS and Stata files, with their value labels in place of the codes."""

import pickle
import re
import subprocess
import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.grids import readstat_process
from lifetab.intake.grids.cells import Grid, distinct_labels, number_text, under_header
from lifetab.intake.grids.decoding import Encoding
from lifetab.intake.grids.limits import LIMITS, within_limit
from lifetab.intake.grids.readstat_process import EACH_BYTE_A_LETTER
from lifetab.phrases import say

_SPSS = (b"$FL2", b"$FL3")
# Until Stata 13, a file began with its format's number, its byte order, a 1 and a 0.
_STATA = re.compile(rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01\x00")
_BYTES_IN_A_CELL = 8


def is_labelled(content: bytes) -> bool:
    return content.startswith(_SPSS) or bool(_STATA.match(content))


def _code(value: Any) -> str:
    """A date or a time comes out in ISO form."""
    if isinstance(value, float):
        return number_text(value)
    return str(value).removesuffix(" 00:00:00").strip()


def _is_declared_missing(value: Any, name: str, about: Any) -> bool:
    """SPSS declares values such as 999 to be missing, and Stata has .a to .z."""
    in_ranges = (
        isinstance(value, str) == isinstance(span["lo"], str) and span["lo"] <= value <= span["hi"]
        for span in about.missing_ranges.get(name, ())
        if isinstance(value, str | int | float)
    )
    return value in about.missing_user_values.get(name, ()) or any(in_ranges)


def _column(
    values: pd.Series, about: Any, recode: Callable[[str], str]
) -> tuple[pd.Series, dict[str, str]]:
    """Its text, and the code of each label. A value with no label stays as it is."""
    name = str(values.name)
    positions, distinct = pd.factorize(values)
    given = about.variable_value_labels.get(name, {})
    labels = {recode(_code(code)): recode(str(label)) for code, label in given.items()}
    texts, missing = [], set()
    for value in distinct:
        texts.append(recode(_code(value)))
        if _is_declared_missing(value, name, about):
            missing.add(texts[-1])
    shown = distinct_labels({code: labels[code] for code in texts if code in labels})
    shown |= {code: labels.get(code, "") for code in missing}
    # The position of an empty cell is -1, which takes the last of these.
    column = pd.Series([shown.get(text, text) for text in texts] + [""], dtype="str")
    return column.take(positions), {label: code for code, label in shown.items() if label}


def _read(content: bytes, name: str, encoding: Encoding) -> tuple[pd.DataFrame, Any, bool]:
    """Returns what the file says of itself too, and whether its text is decoded."""
    # Stata before version 14 names no code page, and SPSS often names that of its own machine.
    mode = "as it is" if encoding.given or name == "Stata" else "decode"
    most_cells = LIMITS["bytes"] // _BYTES_IN_A_CELL
    command = [sys.executable, "-P", readstat_process.__file__, name, str(most_cells), mode]
    process = subprocess.run(command, input=content, capture_output=True)
    if process.returncode == 1:
        raise InputError(f"{name} files need pyreadstat, which does not start. Install it again.")
    # Stata's value labels come last, and pyreadstat reads a file that has lost them.
    is_cut_short = content.startswith(b"<stata_dta>") and b"</stata_dta>" not in content[-1000:]
    if process.returncode or is_cut_short:
        raise InputError(f"this {name} file is damaged or cut short. Export it again.")
    columns, said, is_decoded = pickle.loads(process.stdout)
    about = SimpleNamespace(**said)
    within_limit(about.number_columns, "columns")
    within_limit(about.number_rows, "rows")
    within_limit(about.number_rows * about.number_columns * _BYTES_IN_A_CELL, "bytes")
    return pd.DataFrame(columns), about, is_decoded


def _all_text(frame: pd.DataFrame, about: Any) -> bytes:
    texts = [about.file_label, *about.column_names, *about.column_labels]
    for labels in about.variable_value_labels.values():
        texts += labels.values()
    for name, kind in about.readstat_variable_types.items():
        if kind == "string":
            texts += frame[name].dropna().unique().tolist()
    return "\n".join(filter(None, texts)).encode(EACH_BYTE_A_LETTER)


def labelled_grid(content: bytes, encoding: Encoding) -> Grid:
    name = "SPSS" if content.startswith(_SPSS) else "Stata"
    frame, about, is_decoded = _read(content, name, encoding)
    page = None if is_decoded else encoding.of(_all_text(frame, about))

    def recode(text: str) -> str:
        if page is None or text.isascii():
            return text
        return text.encode(EACH_BYTE_A_LETTER).decode(page)

    grid = Grid(
        pd.DataFrame(),
        decimal=".",
        understood=[
            say(
                "understood.format_and_encoding",
                "{format}, in {encoding}",
                format=name,
                encoding=page,
            )
            if page
            else name
        ],
    )
    titles, columns = [recode(str(title)) for title in frame], []
    for place, title in enumerate(list(frame)):
        column, codes = _column(frame.pop(title), about, recode)
        columns.append(column)
        if codes:
            grid.codes[place] = codes
        if about.column_labels[place]:
            grid.other_titles[place] = [recode(about.column_labels[place])]
    grid.cells = under_header(titles, columns)
    if about.file_label:
        grid.titles.append(recode(about.file_label))
    if grid.codes:
        grid.understood.append(
            say("understood.value_labels", "value labels in place of their codes")
        )
    if about.missing_ranges or about.missing_user_values:
        grid.understood.append(
            say(
                "understood.declared_missing",
                "values that it declares missing left empty, unless labelled",
            )
        )
    return grid
