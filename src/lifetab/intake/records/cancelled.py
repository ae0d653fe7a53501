"""Records that the register has cancelled, but that are still in its file."""

import pandas as pd

from lifetab.intake.account import Account, listed
from lifetab.intake.records.cells import Sheet
from lifetab.intake.records.stillbirths import outcome_of, short_lists
from lifetab.phrases import say


def doubt_cancelled(sheet: Sheet, others: pd.DataFrame) -> None:
    """They are still counted, since the word may be said of something else, such as a permit."""
    for number, cells in short_lists(others, sheet):
        words = [text for text in cells.unique() if outcome_of(text) == "cancelled"]
        marked = cells.isin(words)
        if marked.any():
            hint = Account(sheet.file).hint("where", {str(number): {"not": words}})
            message = say(
                "cancelled_records",
                "{count:,} row(s) say {labels} in column {number}, and are counted as deaths. If"
                " they are none, leave them out with {hint}.",
                count=marked.sum(),
                labels=listed(words),
                number=number,
                hint=hint,
            )
            sheet.findings.add(
                "warning", "cancelled_records", message, sheet.file.name, marked.idxmax()
            )
