"""The findings as the report shows them: check by check, the weightiest first."""

from typing import NamedTuple

import pandas as pd

from lifetab.findings import SHOWN_PER_CHECK
from lifetab.publish.public import Publication
from lifetab.publish.report.language import Language

# A reader must not take the headline without these, so they stand beside it.
PROMINENT_CHECKS = ("sexes_reversed_at_65", "sexes_reversed_at_80", "sexes_reversed_in_infancy")


class Message(NamedTuple):
    text: str
    in_english: bool
    file: str  # empty if it has none, and so is the row
    row: str


class Messages(NamedTuple):
    """The findings of one check."""

    check: str
    title: str
    shown: list[Message]
    left_out: int
    effect: str  # on e0, as it is printed; empty if it was not measured
    measure: str


def findings_to_show(publication: Publication) -> pd.DataFrame:
    english, findings = publication.tables["findings"], publication.translated("findings")
    return findings.assign(in_english=findings["message"] == english["message"])


def _message(finding: pd.Series) -> Message:
    file, row = ("" if pd.isna(cell) else str(cell) for cell in finding.reindex(["file", "row"]))
    return Message(finding["message"], finding["in_english"], file, row)


def messages(findings: pd.DataFrame, severity: str, language: Language) -> list[Messages]:
    titles, checks = language.words["warnings"], []
    for check, rows in findings[findings["severity"] == severity].groupby("check", sort=False):
        shown = [_message(finding) for _, finding in rows.head(SHOWN_PER_CHECK).iterrows()]
        years, measure = rows.iloc[0].reindex(["e0_effect", "effect_measure"])
        effect = "" if pd.isna(years) else f"{years:.1f}"
        title = titles.get(check, titles["other"])
        checks.append(Messages(check, title, shown, len(rows) - len(shown), effect, measure))
    # The findings come ranked by their effect, where it was measured.
    measured = [each for each in checks if each.effect]
    others = [each for each in checks if not each.effect]
    return measured + sorted(others, key=lambda each: each.check not in PROMINENT_CHECKS)
