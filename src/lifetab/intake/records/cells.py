"""The columns of a file of persons, parsed one distinct cell at a time. No message quotes one."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Mask
from lifetab.choices import Severity
from lifetab.findings import Findings
from lifetab.intake.account import Account
from lifetab.intake.files import Located
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.text import tidy
from lifetab.phrases import join, say, term

# Our own judgement: more unreadable cells than both of these mean a wrong column, not slips.
_LARGEST_UNREADABLE_SHARE = 0.2
_MOST_SLIPS_IN_A_SHORT_LIST = 3
_BLANKS = ("", "-", ".", "..", "?", "na", "n/a", "null", "none", "nan", "nat", "<na>")


def is_blank(text: str) -> bool:
    """Whether the cell is empty, or says that nobody knows."""
    if text.casefold() in _BLANKS:
        return True
    return not text[0].isdigit() and labels.is_unknown(text)


def whole_number(text: str) -> int | None:
    """Statistical packages write the code 4 as 4.0."""
    match = re.fullmatch(r"(-?\d{1,9})(?:\.0+)?", tidy(text))
    return int(match[1]) if match else None


def rows_named(rows: pd.Index) -> str:
    return say(
        "rows_named",
        "{count:,} row(s), such as {rows}",
        count=len(rows),
        rows=join(", ", map(term, rows[:5])),
    )


class Distinct(NamedTuple):
    """A column as its distinct values, so that millions of rows take little work."""

    codes: np.ndarray  # each row's place in `values`
    values: list[Any]  # once they are parsed, None if blank or unreadable

    @property
    def rows_of_each(self) -> np.ndarray:
        return np.bincount(self.codes, minlength=len(self.values))

    def column(self, dtype: str, part: Callable[[Any], Any] = lambda value: value) -> Any:
        """Each row's value, or what `part` makes of it."""
        values = [None if value is None else part(value) for value in self.values]
        return pd.Series(values, dtype=dtype).array.take(self.codes)

    def where(self, holds: Callable[[Any], bool]) -> Mask:
        """The rows that have a value of which this holds."""
        answers = [value is not None and holds(value) for value in self.values]
        return np.array(answers, bool)[self.codes]


@dataclass(frozen=True)
class Sheet:
    """A file's text under our column names, and the place to report on it."""

    cells: pd.DataFrame
    file: Located
    findings: Findings
    understood: list[str]
    titles: Mapping[str, str]  # the file's own, for our columns

    def __contains__(self, name: str) -> bool:
        return name in self.cells

    def hint(self, name: str, value: Any) -> str:
        return Account(self.file).hint(name, value)

    def texts(self, name: str) -> Distinct:
        """A column that the file lacks is blank."""
        if name not in self.cells:
            return Distinct(np.zeros(len(self.cells), np.int8), [""])
        codes, texts = self.cells[name].factorize()
        return Distinct(codes.astype(np.int32), texts.tolist())

    def combinations(self, *names: str) -> Distinct:
        """Several columns as one, whose values are tuples of texts."""
        codes, values = np.zeros(len(self.cells), np.int64), [()]
        for name in names:
            column = self.texts(name)
            size = len(column.values)
            codes, pairs = pd.factorize(codes * size + column.codes)
            values = [(*values[pair // size], column.values[pair % size]) for pair in pairs]
        return Distinct(codes, values)

    def parsed(
        self,
        name: str,
        parser: Callable[[Any], Any],
        texts: Distinct | None = None,
        remedy: str = "",
    ) -> Distinct:
        """`parser` returns None for an unknown value, and raises ValueError if it cannot tell."""
        texts = texts or self.texts(name)
        meanings: list[Any] = [None] * len(texts.values)
        filled, unreadable = np.zeros((2, len(texts.values)), bool)
        for place, text in enumerate(texts.values):
            if isinstance(text, str) and is_blank(text):
                continue
            filled[place] = unreadable[place] = True
            with suppress(ValueError):
                meanings[place] = parser(text)
                unreadable[place] = False
        if unreadable.any():
            rows = self.cells.index[unreadable[texts.codes]]
            self.report_unreadable(name, rows, texts.rows_of_each[filled].sum(), remedy)
        return Distinct(texts.codes, meanings)

    def report_unreadable(self, name: str, rows: pd.Index, filled: int, remedy: str) -> None:
        """Real lists have slips, so a few unreadable cells are only warned of."""
        message = say(
            "unreadable", "{name} cannot be read in {rows}.", name=term(name), rows=rows_named(rows)
        )
        too_many = max(_LARGEST_UNREADABLE_SHARE * filled, _MOST_SLIPS_IN_A_SHORT_LIST)
        if len(rows) > too_many or len(rows) == len(self.cells):
            message += say(
                "unreadable.many", " Check that it is the right column, and how it is written."
            )
            severity: Severity = "error"
        else:
            message += say("unreadable.few", " They count as unknown.")
            severity = "warning"
        if remedy:
            message = join(" ", [message, remedy])
        self.findings.add(severity, f"unreadable_{name}", message, self.file.name, rows[0])
