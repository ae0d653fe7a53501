"""Tables with sexes, years or ages across the columns, made long."""

import re
from collections.abc import Callable
from contextlib import suppress

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.columns import COUNTS, Columns
from lifetab.intake.meanings.labels import is_total, parse_age, parse_sex, parse_year
from lifetab.intake.meanings.text import tidy
from lifetab.intake.meanings.vocabulary import HEADERS, header_key

_MEASURES = (*COUNTS, "mx", "qx", "lx")


def _reads(parser: Callable[[str], object], text: str) -> bool:
    with suppress(ValueError):
        parser(text)
        return True
    return False


def _kind(text: str) -> str | None:
    if _reads(lambda text: parse_year(text, Calendar("any")), text):
        return "year"
    if re.fullmatch(r"\d{4}[-/]\d\d?[-/]\d\d?", tidy(text)):
        return "date"
    if not tidy(text).isdigit() and _reads(parse_sex, text):
        return "sex"
    return "measure" if HEADERS.get(header_key(text)) in _MEASURES else None


def _labels_of(text: str) -> dict[str, str]:
    """What a header cell says: one label, or several as in `male deaths 2015`."""
    if kind := _kind(text):
        return {kind: text}
    words = re.findall(r"[^\W_]+", tidy(text))
    labels = {_kind(word) or "": word for word in words}
    return labels if len(labels) == len(words) and "" not in labels else {}


def is_label_row(cells: pd.Series) -> bool:
    labels = [_labels_of(cell) for cell in cells if cell]
    return bool(labels) and (
        all(labels) or sum("sex" in each and not is_total(each["sex"]) for each in labels) >= 2
    )


def _column_labels(header: pd.DataFrame, by_age: bool) -> dict[int, dict[str, str]]:
    """Upper rows span the blank cells to their right, as merged cells do."""
    labels: dict[int, dict[str, str]] = {column: {} for column in header}
    for place, (_, row) in enumerate(header.iterrows()):
        row = row if place == len(header) - 1 else row.mask(row == "").ffill().fillna("")
        found = {column: _labels_of(cell) for column, cell in row.items()}
        sexes = any("sex" in each and not is_total(each["sex"]) for each in found.values())
        ages = by_age and sum(_reads(parse_age, cell) for cell in row) >= 5
        for column, cell in row.items():
            if ages and cell:
                labels[column]["age"] = cell
            elif found[column] and (sexes or "sex" not in found[column]):
                labels[column] |= found[column]
            elif cell and row.nunique() > 1:
                labels[column]["block"] = cell
    return labels


def lengthened(
    header: pd.DataFrame,
    body: pd.DataFrame,
    keys: pd.DataFrame,
    expected: Columns,
    understood: list[str],
) -> pd.DataFrame | None:
    """`header` and `body` hold only the columns that are not `keys`. None if they are not wide."""
    labels = _column_labels(header, "age" in expected.keys and "age" not in keys)
    across = [
        name
        for name in expected.keys
        if name not in keys and any(name in each for each in labels.values())
    ]
    labels = {
        column: each
        for column, each in labels.items()
        if across and set(across) <= set(each) and (body[column] != "").any()
    }
    blocks = {each.get("block", "") for each in labels.values()}
    if len(blocks) > 1 and (whole := [block for block in blocks if is_total(block)]):
        understood.append(f"the block {whole[0]}, and not its parts")
        labels = {column: each for column, each in labels.items() if each.get("block") == whole[0]}
    parts: dict[tuple[str, ...], dict[str, pd.Series]] = {}
    for column, each in labels.items():
        measure = HEADERS[header_key(each["measure"])] if "measure" in each else expected.count
        if measure in expected.values:
            values = parts.setdefault(tuple(each[name] for name in across), {})
            if measure in values:
                raise InputError(
                    f"several columns are for {', '.join(each[name] for name in across)}"
                    f" ({some(sorted(blocks))}). Keep one set, or pick it with `use_columns`."
                )
            values[str(measure)] = body[column]
    if not parts:
        return None
    understood.append(f"{' and '.join(across)} across the columns")
    return pd.concat(
        [
            keys.assign(**dict(zip(across, place, strict=True)), **values)
            for place, values in parts.items()
        ]
    ).fillna("")
