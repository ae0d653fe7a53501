"""The hint `labels`, which says what a value or a header means."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account, listed
from lifetab.intake.layouts import cues
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.text import quoted, tidy
from lifetab.intake.meanings.vocabulary import key
from lifetab.phrases import say

IGNORE = "ignore"  # the meaning that leaves a row or a column out
_FITS: dict[str, Callable[[str], bool]] = {
    "sex": lambda text: cues.reads(labels.parse_sex, text),
    "age": cues.is_age_label,
    "year": lambda text: cues.is_time(text) or labels.is_total(text),
    "date": cues.is_date,
}


def comparable(text: str) -> str:
    """Signs count in a label, as `85` is not `85+`. Case and spaces do not."""
    return tidy(text).casefold().replace(" ", "")


def _replaced(cells: pd.Series, meanings: Mapping[str, str], used: set[str]) -> pd.Series:
    by_form = {comparable(text): text for text in meanings}
    found = {
        text: by_form[comparable(text)] for text in cells.unique() if comparable(text) in by_form
    }
    used.update(found.values())
    if not found:
        return cells
    return cells.replace({text: meanings[label] for text, label in found.items()})


@dataclass
class Relabelling:
    """A word is relabelled wherever it stands, and a number only where it is a label."""

    account: Account
    words: dict[str, str]
    numbers: dict[str, str]
    by_column: dict[str, dict[str, str]]
    used: set[str]

    @classmethod
    def of(cls, account: Account) -> "Relabelling":
        given = account.source.labels
        flat = {text: meaning for text, meaning in given.items() if isinstance(meaning, str)}
        numbers = {text: flat[text] for text in flat if not text or cues.is_number(text)}
        words = {text: flat[text] for text in flat if text not in numbers}
        by_column = {name: each for name, each in given.items() if isinstance(each, dict)}
        return cls(account, words, numbers, by_column, set())

    def everywhere(self, cells: pd.DataFrame) -> pd.DataFrame:
        if not self.words:
            return cells
        return cells.apply(_replaced, args=(self.words, self.used))

    def in_header(self, head: pd.DataFrame) -> pd.DataFrame:
        meanings = {text: meaning for text, meaning in self.numbers.items() if text}
        for name in _FITS:
            meanings |= self.by_column.get(name, {})
        return head.apply(_replaced, args=(meanings, self.used)) if meanings and len(head) else head

    def in_labels(
        self, body: pd.DataFrame, titles: Mapping[int, str], names: Mapping[int, str]
    ) -> pd.DataFrame:
        """`titles` has every column of labels, and `names` our names for those that have one."""
        meanings: dict[int, dict[str, str]] = {column: {} for column in titles}
        for text, meaning in self.numbers.items():
            for column in self._columns_meant(text, meaning, body, titles, names):
                meanings[column][text] = meaning
        for column, title in titles.items():
            for name, each in self.by_column.items():
                if name in (names.get(column), str(column + 1)) or key(name) == key(title):
                    meanings[column] |= each
        changed = {c: _replaced(body[c], each, self.used) for c, each in meanings.items() if each}
        body = body.copy(deep=False)
        for column, cells in changed.items():
            body[column] = cells
        return body

    def in_keys(self, cells: pd.DataFrame) -> pd.DataFrame:
        """For a key that was found within other labels, after `in_labels` had had its turn."""
        for name in _FITS:
            given = self.by_column.get(name, {})
            left = {text: meaning for text, meaning in given.items() if text not in self.used}
            if left and name in cells:
                cells = cells.assign(**{name: _replaced(cells[name], left, self.used)})
                cells = without_ignored(cells, [name], self.account)
        return cells

    def _columns_meant(
        self,
        text: str,
        meaning: str,
        body: pd.DataFrame,
        titles: Collection[int],
        names: Mapping[int, str],
    ) -> list[int]:
        """A code such as 1 may stand in several columns, and be meant for one of them."""
        columns = [column for column in titles if (body[column] == text).any()]
        keyed = [column for column in columns if names.get(column) in _FITS]
        fitting = [c for c in keyed if meaning == IGNORE or _FITS[names[c]](meaning)]
        unreadable = [column for column in fitting if not _FITS[names[column]](text)]
        meant = unreadable or fitting or [column for column in columns if column not in keyed]
        if len(meant) > 1:
            name = names.get(meant[0], str(meant[0] + 1))
            raise InputError(
                f"`labels` gives a meaning to {quoted(text)}, which stands in several columns. Name"
                f" its column, as in `labels: {{{name}: {{{quoted(text)}: {quoted(meaning)}}}}}`."
            )
        return meant

    def report_unused(self) -> None:
        nested = [text for each in self.by_column.values() for text in each]
        unused = [text for text in (*self.words, *self.numbers, *nested) if text not in self.used]
        if unused:
            message = say(
                "label_unused",
                "`labels` names {labels}, which this file does not have.",
                labels=listed(unused),
            )
            self.account.findings.add("note", "label_unused", message, self.account.file.name)


def without_ignored(
    body: pd.DataFrame, label_columns: Collection[int | str], account: Account
) -> pd.DataFrame:
    if not account.source.labels:
        return body
    ignored = (body[list(label_columns)] == IGNORE).any(axis=1)
    if ignored.any():
        account.leave_out(
            say("left_out.rows", "{count:,} row(s)", count=ignored.sum()),
            say("left_out.by_labels", "`labels` says so"),
            ignored.idxmax(),
        )
    return body[~ignored]
