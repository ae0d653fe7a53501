"""Findings: the record of every problem met and every adjustment made.

Planning a run needs this module and no table, so pandas is imported only where it is used.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple, get_args

import yaml

from lifetab.choices import Severity
from lifetab.errors import InputError
from lifetab.phrases import join, restored, say, stored, term

if TYPE_CHECKING:
    import pandas as pd

SEVERITIES: tuple[Severity, ...] = get_args(Severity)
SHOWN_PER_CHECK = 5
RECIPE = "message_phrase"  # the column that keeps how each message was made


class Finding(NamedTuple):
    severity: Severity
    check: str
    file: str | None
    row: int | None
    message: str


@dataclass
class Findings:
    items: list[Finding] = field(default_factory=list)

    def add(
        self,
        severity: Severity,
        check: str,
        message: str,
        file: str | None = None,
        row: int | None = None,
    ) -> None:
        self.items.append(Finding(severity, check, file, row, message))

    @classmethod
    def of(cls, frame: pd.DataFrame) -> Findings:
        """From a stage's table. That of an earlier lifetab has no recipes, and gives plain text."""
        rows = frame[list(Finding._fields[:-1])].itertuples(index=False)
        pairs = zip(rows, messages_in(frame), strict=True)
        return cls([Finding._make((*row, message)) for row, message in pairs])

    def has(self, *checks: str) -> bool:
        return any(finding.check in checks for finding in self.items)

    def frame(self) -> pd.DataFrame:
        import pandas as pd

        rows = list(dict.fromkeys(self.items))
        columns = {name: [row[place] for row in rows] for place, name in enumerate(Finding._fields)}
        columns[RECIPE] = [stored(row.message) for row in rows]
        return pd.DataFrame(
            {
                name: pd.array(values, "Int64" if name == "row" else "str")
                for name, values in columns.items()
            }
        )


def messages_in(frame: pd.DataFrame) -> list[str]:
    """The messages of a table of findings, as phrases where their recipes were kept."""
    recipes = frame.get(RECIPE, [None] * len(frame))
    return [restored(*pair) for pair in zip(frame["message"], recipes, strict=True)]


def with_messages(frame: pd.DataFrame, messages: Sequence[str]) -> pd.DataFrame:
    """The way to change messages: a column holds plain text, so the recipes need their own."""
    import pandas as pd

    columns = {"message": messages, RECIPE: list(map(stored, messages))}
    return frame.assign(**{name: pd.array(texts, dtype="str") for name, texts in columns.items()})


def located(finding: Finding) -> str:
    """The message, after its file and row when it has them."""
    import pandas as pd

    place = []
    if not pd.isna(finding.file):
        place.append(str(finding.file))
    if not pd.isna(finding.row):
        place.append(f"row {finding.row}")
    return f"{', '.join(place)}: {finding.message}" if place else finding.message


def describe(findings: pd.DataFrame, severities: Iterable[str] = SEVERITIES) -> str:
    """Findings as text, with one repeated mistake cut short."""
    lines = []
    for severity in severities:
        chosen = findings[findings["severity"] == severity]
        for (check, _), group in chosen.groupby(["check", "file"], sort=False, dropna=False):
            for finding in group.head(SHOWN_PER_CHECK).itertuples():
                lines.append(f"{severity} [{check}] {located(finding)}")
            hidden = len(group) - SHOWN_PER_CHECK
            if hidden > 0:
                lines.append(f"{severity} [{check}] ... and {hidden:,} more like these")
    return "\n".join(map(printable, lines))


def printable(line: str) -> str:
    """Input text must not drive the terminal."""
    return "".join(c if c.isprintable() or c == "\u200c" else " " for c in line)


def runs(numbers: Iterable[int]) -> str:
    """Years or ages written as `2010-2013, 2016`."""
    spans: list[list[int]] = []
    for number in sorted(set(map(int, numbers))):
        if spans and number == spans[-1][1] + 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return join(", ", (term(a if a == b else f"{a}-{b}") for a, b in spans))


def some(names: Iterable[str], most: int = 4, between: str = "; ") -> str:
    """A list of names that stays short."""
    distinct = list(dict.fromkeys(names))
    rest = len(distinct) - most
    shown = join(between, distinct[:most])
    return say("and_more", "{shown} and {rest} more", shown=shown, rest=rest) if rest > 0 else shown


def pasted(settings: Mapping[str, object]) -> str:
    """Settings as YAML on one line, in backticks, ready to paste."""
    text = yaml.safe_dump(
        dict(settings), default_flow_style=True, allow_unicode=True, sort_keys=False, width=math.inf
    )
    return f"`{text.strip()[1:-1]}`"


def stop_on_errors(findings: Findings) -> None:
    text = describe(findings.frame(), ["error"])
    if text:
        raise InputError(text)
