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

Labels = dict[int, dict[str, str]]  # for each column, its sex, year, age or measure as written

_MEASURES = (*COUNTS, "mx", "qx", "lx")
_FEWEST_AGES_ACROSS = 5  # our own judgement: fewer numbers in a header may be anything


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
    kind = _kind(text)
    if kind:
        return {kind: text}
    words = re.findall(r"[^\W_]+", tidy(text))
    labels = {_kind(word) or "": word for word in words}
    return labels if len(labels) == len(words) and "" not in labels else {}


def _names_one_sex(labels: dict[str, str]) -> bool:
    """`Total` alone does not show that a row is of sexes."""
    return "sex" in labels and not is_total(labels["sex"])


def is_label_row(cells: pd.Series) -> bool:
    labels = [_labels_of(cell) for cell in cells if cell]
    sexes = [each for each in labels if _names_one_sex(each)]
    return bool(labels) and (all(labels) or len(sexes) >= 2)


def _column_labels(header: pd.DataFrame, by_age: bool) -> Labels:
    """A title that we do not know, such as `Urban`, is kept as the column's `block`."""
    labels: Labels = {column: {} for column in header}
    for place, (_, row) in enumerate(header.iterrows()):
        if place < len(header) - 1:
            # Upper rows span the blank cells to their right, as merged cells do.
            row = row.mask(row == "").ffill().fillna("")
        found = {column: _labels_of(cell) for column, cell in row.items()}
        of_sexes = any(map(_names_one_sex, found.values()))
        of_ages = (
            by_age and len([cell for cell in row if _reads(parse_age, cell)]) >= _FEWEST_AGES_ACROSS
        )
        for column, cell in row.items():
            if of_ages and cell:
                labels[column]["age"] = cell
            elif found[column] and (of_sexes or "sex" not in found[column]):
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
    labels = _column_labels(header, by_age="age" in expected.keys and "age" not in keys)
    in_the_header = set().union(*labels.values())
    across = [name for name in expected.keys if name in in_the_header and name not in keys]
    if not across:
        return None
    labels = {
        column: each
        for column, each in labels.items()
        if set(across) <= set(each) and (body[column] != "").any()
    }
    blocks = sorted({each.get("block", "") for each in labels.values()})
    totals = [block for block in blocks if is_total(block)]
    if len(blocks) > 1 and totals:
        understood.append(f"the block {totals[0]}, and not its parts")
        labels = {column: each for column, each in labels.items() if each.get("block") == totals[0]}

    # For each set of labels across, such as (2015, male), the column of each measure.
    parts: dict[tuple[str, ...], dict[str, pd.Series]] = {}
    for column, each in labels.items():
        measure = HEADERS[header_key(each["measure"])] if "measure" in each else expected.count
        if measure is None or measure not in expected.values:
            continue
        place = tuple(each[name] for name in across)
        values = parts.setdefault(place, {})
        if measure in values:
            raise InputError(
                f"several columns are for {', '.join(place)} ({some(blocks)}). Keep one set, or"
                " pick it with `use_columns`."
            )
        values[measure] = body[column]
    if not parts:
        return None
    understood.append(f"{' and '.join(across)} across the columns")
    pieces = []
    for place, values in parts.items():
        pieces.append(keys.assign(**dict(zip(across, place, strict=True)), **values))
    return pd.concat(pieces).fillna("")
